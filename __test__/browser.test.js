'use strict';

const assert = require('node:assert/strict');
const path = require('node:path');
const { after, before, describe, test } = require('node:test');
const { bundle } = require('..');
const { launch, open, serve, skip } = require('./support/browser.js');
const { chunkWith } = require('./support/chunks.js');
const { project, writeFiles } = require('./support/project.js');

const app = {
  'main.js': `
    import { count } from './store.js';
    const report = (page) => lines.push(page.render() + ', count ' + count);
    globalThis.home = () => import('./home.js').then(report);
    globalThis.about = () => import('./about.js').then(report);
    lines.push('ready');`,
  'store.js': `lines.push('store'); export let count = 0; export const bump = () => ++count;`,
  'widget.js': `import { bump } from './store.js'; lines.push('widget'); export const widget = () => 'WIDGET ' + bump();`,
  'home.js': `import { widget } from './widget.js'; lines.push('home'); export const render = () => 'HOME ' + widget();`,
  'about.js': `import { widget } from './widget.js'; await 0; export const render = () => 'ABOUT ' + widget();`,
};
const afterHome = ['store', 'ready', 'widget', 'home', 'HOME WIDGET 1, count 1'];

describe('in Chromium', { skip }, () => {
  let browser;
  before(async () => (browser = await launch()));
  after(() => browser?.close());

  // The page is in another folder than the scripts, so chunks must be found relative to the script.
  const buildInto = (dir, folder, config) =>
    bundle({ context: dir, entry: './main.js', ...config, output: { path: path.join(dir, folder), ...config.output } });

  async function visit(t, dir, format, scripts, intercept) {
    const tags = scripts.map((src) => `<script ${format === 'esm' ? 'type="module"' : ''} src="${src}"></script>`);
    writeFiles(dir, { 'index.html': `<!doctype html><link rel="icon" href="data:,"><body>${tags.join('')}</body>` });
    const { origin, requests } = await serve(t, dir, intercept);
    return { requests, ...(await open(t, browser, `${origin}/index.html`)) };
  }

  test('an entry waits for what the entry that it depends on shares with a third', async (t) => {
    const using = (name) => `import { bump } from './store.js'; lines.push('${name} ' + bump());`;
    const dir = project(t, {
      ...app,
      'vendor.js': using('vendor'),
      'app.js': using('app'),
      'admin.js': using('admin'),
    });
    const entry = { vendor: './vendor.js', app: { import: './app.js', dependOn: 'vendor' }, admin: './admin.js' };
    await buildInto(dir, 'assets', { entry });
    const { linesUntil } = await visit(t, dir, 'iife', ['assets/vendor.js', 'assets/app.js']);
    assert.deepEqual(await linesUntil('app 2'), ['store', 'vendor 1', 'app 2']);
  });

  for (const format of ['iife', 'esm']) {
    for (const mode of ['production', 'development']) {
      test(`${format}, ${mode}: pages load on demand, and each chunk once`, async (t) => {
        const dir = project(t, app);
        await buildInto(dir, 'assets', { mode, output: { format, chunkFilename: 'lazy/[id].[contenthash:8].js' } });
        const { page, linesUntil, requests } = await visit(t, dir, format, ['assets/main.js']);
        assert.deepEqual(await linesUntil('ready'), ['store', 'ready']);
        assert.deepEqual(
          requests.filter((url) => url.includes('/lazy/')),
          [],
        );

        await page.evaluate('Promise.all([home(), home()]).then(about)');
        assert.deepEqual(await page.evaluate('lines'), [
          ...afterHome,
          'HOME WIDGET 2, count 2',
          'ABOUT WIDGET 3, count 3',
        ]);
        assert.deepEqual(requests, [...new Set(requests)]);
      });
    }

    test(`${format}: a page and its shared chunk are requested in parallel`, { timeout: 60_000 }, async (t) => {
      const dir = project(t, app);
      const result = await buildInto(dir, 'assets', { output: { format } });
      const awaited = new Set(['HOME', 'WIDGET'].map((text) => `/assets/${chunkWith(result, text).fileName}`));
      assert.equal(awaited.size, 2);
      // Neither is answered until both are asked for, so loading one after the other never ends.
      let release;
      const bothAsked = new Promise((resolve) => (release = resolve));
      const { page } = await visit(t, dir, format, ['assets/main.js'], (url) => {
        if (!awaited.delete(url)) return undefined;
        if (awaited.size === 0) release();
        return bothAsked;
      });
      await page.evaluate('home()');
      assert.deepEqual(await page.evaluate('lines'), afterHome);
    });

    for (const failing of ['HOME', 'WIDGET']) {
      test(`${format}: a failed load of the ${failing} chunk rejects, and can be retried`, async (t) => {
        const dir = project(t, app);
        const { fileName } = chunkWith(await buildInto(dir, 'assets', { output: { format } }), failing);
        let isDown = true;
        const intercept = (url) => (isDown && url === `/assets/${fileName}` ? 503 : undefined);
        const { page } = await visit(t, dir, format, ['assets/main.js'], intercept);
        assert.equal(await page.evaluate('home().catch((error) => error instanceof Error)'), true);
        isDown = false;
        await page.evaluate('home()');
        assert.deepEqual(await page.evaluate('lines'), afterHome);
      });
    }

    test(`${format}: two bundles with the same file names do not collide`, async (t) => {
      const filesOf = (name) => ({
        [`${name}/main.js`]: `globalThis.${name} = () => import('./page.js').then((page) => page.name());`,
        [`${name}/page.js`]: `export const name = () => 'page of ${name}';`,
      });
      const dir = project(t, { ...filesOf('first'), ...filesOf('second') });
      for (const name of ['first', 'second']) await buildInto(path.join(dir, name), 'dist', { output: { format } });
      const { page } = await visit(t, dir, format, ['first/dist/main.js', 'second/dist/main.js']);
      assert.deepEqual(await page.evaluate('Promise.all([first(), second()])'), ['page of first', 'page of second']);
    });

    for (const runtimeChunk of [false, 'single']) {
      test(`${format}: two entries share one instance of a module (runtimeChunk: ${runtimeChunk})`, async (t) => {
        const entry = (name) => `import { bump } from './store.js'; lines.push('${name}'); globalThis.${name} = bump;`;
        const dir = project(t, { ...app, 'one.js': entry('one'), 'two.js': entry('two') });
        const config = {
          entry: { one: './one.js', two: './two.js' },
          output: { format },
          optimization: { runtimeChunk },
        };
        await buildInto(dir, 'assets', config);
        const scripts = [...(runtimeChunk ? ['assets/runtime.js'] : []), 'assets/one.js', 'assets/two.js'];
        const { page, linesUntil } = await visit(t, dir, format, scripts);
        await linesUntil('one');
        assert.deepEqual(await linesUntil('two'), ['store', 'one', 'two']);
        assert.deepEqual(await page.evaluate('[one(), two(), one()]'), [1, 2, 3]);
      });
    }
  }

  const publicPaths = {
    'output.publicPath': { publicPath: '/cdn/' },
    __webpack_public_path__: { publicPath: '/wrong/', setUp: `__webpack_public_path__ = '/c' + 'dn/';` },
  };
  for (const [name, { publicPath, setUp = '' }] of Object.entries(publicPaths)) {
    test(`${name} says where chunks come from`, async (t) => {
      const dir = project(t, { ...app, 'set-up.js': setUp });
      const { code } = await buildInto(dir, 'cdn', { entry: ['./set-up.js', './main.js'], output: { publicPath } });
      writeFiles(dir, { 'elsewhere/main.js': code });
      const { page } = await visit(t, dir, 'iife', ['elsewhere/main.js']);
      await page.evaluate('home()');
      assert.deepEqual(await page.evaluate('lines'), afterHome);
    });
  }

  for (const format of ['iife', 'esm']) {
    test(`${format}: a relative publicPath starts at the page's base`, async (t) => {
      const dir = project(t, app);
      await buildInto(dir, 'site/assets', { output: { format, publicPath: 'assets/' } });
      const script = `<script ${format === 'esm' ? 'type="module"' : ''} src="assets/main.js"></script>`;
      writeFiles(dir, { 'index.html': `<!doctype html><base href="/site/"><link rel="icon" href="data:,">${script}` });
      const { page, linesUntil } = await open(t, browser, `${(await serve(t, dir)).origin}/index.html`);
      await linesUntil('ready');
      await page.evaluate('home()');
      assert.deepEqual(await page.evaluate('lines'), afterHome);
    });
  }

  test("publicPath 'auto' is the output folder, even from an entry in a subfolder", async (t) => {
    const dir = project(t, { ...app, 'show.js': 'globalThis.publicPath = __webpack_public_path__;' });
    const output = { publicPath: 'auto', filename: 'js/[name].js', chunkFilename: 'lazy/[id].js' };
    await buildInto(dir, 'assets', { entry: ['./show.js', './main.js'], output });
    const { page } = await visit(t, dir, 'iife', ['assets/js/main.js?v=1/2']);
    await page.evaluate('home()');
    assert.deepEqual(await page.evaluate('lines'), afterHome);
    assert.equal(await page.evaluate('new URL(publicPath).pathname'), '/assets/');
  });

  for (const [format, type] of [
    ['iife', 'classic'],
    ['esm', 'module'],
  ]) {
    test(`a ${type} worker loads its chunks`, async (t) => {
      const dir = project(t, {
        ...app,
        'set-up.js': 'globalThis.lines = [];',
        'finish.js': 'home().then(() => postMessage(lines), (error) => postMessage(String(error)));',
      });
      const entry = ['./set-up.js', './main.js', './finish.js'];
      await buildInto(dir, 'assets', { entry, target: 'webworker', output: { format } });
      const { page } = await visit(t, dir, format, []);
      const reply = await page.evaluate(`new Promise((resolve) => {
        const worker = new Worker('assets/main.js', { type: '${type}' });
        worker.onmessage = worker.onerror = (event) => resolve(event.data ?? event.message);
      })`);
      assert.deepEqual(reply, afterHome);
    });
  }
});
