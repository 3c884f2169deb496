'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { after, before, describe, test } = require('node:test');
const rsbundle = require('rsbundle/vite');
const { launch, open, skip } = require('./support/browser.js');
const { runScript } = require('./support/chunks.js');
const { eventually, originOf, packages, virtualModules } = require('./support/hosts.js');
const { project, runNode, writeFiles } = require('./support/project.js');

const example = path.join(__dirname, '../examples/vite-app');
const page = '<!doctype html><link rel="icon" href="data:,"><body><script type="module" src="/main.js"></script>';
const listening = { host: '127.0.0.1', port: 0 };
const nodeEnv = process.env.NODE_ENV;

/** Vite sets NODE_ENV for the whole process, and keeps a value that it finds there. */
function loadVite() {
  if (nodeEnv === undefined) delete process.env.NODE_ENV;
  return import('vite');
}

const configFor = (root, { options, plugins = [], ...config } = {}) => ({
  root,
  configFile: false,
  logLevel: 'silent',
  plugins: [...plugins, rsbundle(options)],
  ...config,
});

async function build(config) {
  const result = await (await loadVite()).build(config);
  return [result].flat()[0].output;
}

/** Each starts a server that lasts for the test, and resolves to its URL. */
const servers = {
  async dev(t, config) {
    const server = await (await loadVite()).createServer({ ...config, server: { ...listening, ...config.server } });
    t.after(() => server.close());
    await server.listen();
    return server.resolvedUrls.local[0];
  },
  async build(t, config) {
    await build(config);
    const server = await (await loadVite()).preview({ ...config, preview: listening });
    t.after(() => server.close());
    return server.resolvedUrls.local[0];
  },
};

const workerApp = {
  'index.html': page,
  'main.js': `
    import url from './worker.ts?bundle-url';
    import code from './inline.ts?bundle';
    (0, eval)(code);
    new Worker(url).onmessage = ({ data }) => lines.push(data);`,
  'worker.ts': `import('./lazy').then(({ word }) => postMessage('worker ' + word));`,
  'lazy.ts': `export const word: string = 'one';`,
  'inline.ts': `import { text } from './text'; lines.push(text);`,
  'text.ts': `export const text = 'inline';`,
};

describe('in Chromium', { skip }, () => {
  let browser;
  before(async () => (browser = await launch()));
  after(() => browser?.close());

  /** `shows` waits for the page's lines to match, through any reloads. */
  async function visit(t, url) {
    const opened = await open(t, browser, url);
    const shows = (pattern) => eventually(() => opened.page.evaluate('lines.join()'), pattern);
    return { page: opened.page, shows };
  }

  for (const [name, mode] of Object.entries({ dev: 'development', build: 'production' })) {
    test(`${name}: the example runs React, a worker and an injected script`, async (t) => {
      const scratch = project(t);
      const config = {
        root: example,
        logLevel: 'silent',
        configLoader: 'native',
        cacheDir: path.join(scratch, 'cache'),
      };
      const url = await servers[name](t, { ...config, build: { outDir: path.join(scratch, 'dist') } });
      const { page: tab } = await visit(t, url);
      await eventually(() => tab.textContent('#primes'), /found 168, ending in 983, 991, 997/);
      await tab.click('button');
      await eventually(() => tab.textContent('#primes'), /found 303/);
      const frame = tab.frameLocator('iframe').locator('body');
      await eventually(() => frame.textContent(), new RegExp(`In ${mode}, an injected script found 2, 3, 5, 7`));
    });

    for (const base of name === 'dev' ? ['/my app/'] : ['/my app/', './']) {
      test(`${name}: a worker loads its chunks under the base ${base}`, async (t) => {
        const url = await servers[name](t, configFor(project(t, workerApp), { base }));
        await (await visit(t, url)).shows(/^inline,worker one$/);
      });
    }

    test(`${name}: a script inherits aliases, defines, env and virtual modules`, async (t) => {
      const dir = project(t, {
        ...packages({ cjs: { 'index.js': `exports.name = 'cjs';` } }),
        'index.html': page,
        '.env.staging': 'VITE_KEY=key',
        'main.js': `import code from '~/job?bundle'; (0, eval)(code);`,
        'src/note.txt': 'note',
        'src/job.ts': `
          import { name } from 'cjs';
          import note from '~/note.txt?raw';
          import virtual from 'virtual:word';
          const { MODE } = import.meta.env;
          lines.push(name, note, virtual, __SETTINGS__.size, MODE, import.meta.env.VITE_KEY, process.env.NODE_ENV);`,
      });
      const config = configFor(dir, {
        mode: 'staging',
        resolve: { alias: { '~': path.join(dir, 'src') } },
        define: { __SETTINGS__: { size: 3 } },
        plugins: [virtualModules({ 'virtual:word': `export default 'word'` })],
      });
      const { shows } = await visit(t, await servers[name](t, config));
      await shows(new RegExp(`^cjs,note,word,3,staging,key,${mode}$`));
    });

    test(`${name}: scripts and packages bring their styles and assets`, async (t) => {
      const styled = (property) => `lines.push(getComputedStyle(document.body).${property});`;
      const dir = project(t, {
        ...packages({
          kit: { 'index.js': `import './kit.css'; export const kit = 1;`, 'kit.css': 'body { top: 3px }' },
        }),
        'index.html': page,
        'main.js': `
          import 'kit';
          import code from './text.js?bundle';
          import src from './file.js?bundle-url';
          ${styled('top')}
          (0, eval)(code);
          document.head.append(Object.assign(document.createElement('script'), { src }));`,
        'text.js': `import './text.css'; import dot from './dot.svg'; ${styled('left')} lines.push(dot.slice(0, 14));`,
        'text.css': 'body { left: 1px }',
        'file.js': `
          import './file.css';
          ${styled('right')}
          fetch(new URL('./dot.svg', import.meta.url)).then((response) => response.text()).then((text) => lines.push(text.length));`,
        'file.css': 'body { right: 2px }',
        'dot.svg': `<svg xmlns="http://www.w3.org/2000/svg">${' '.repeat(9954)}</svg>`,
      });
      const { shows } = await visit(t, await servers[name](t, configFor(dir, { options: { prebundle: ['kit'] } })));
      await shows(/^3px,1px,data:image\/svg,2px,10000$/);
    });

    test(`${name}: a package starts its own worker, which fetches a file`, async (t) => {
      const dir = project(t, {
        ...packages({
          kit: {
            'index.js': `export const start = () => new Worker(new URL('./worker.js', import.meta.url), { type: 'module' });`,
            'worker.js': `fetch(new URL('./data.bin', import.meta.url)).then((response) => response.text()).then(postMessage);`,
            'data.bin': 'bytes',
          },
        }),
        'index.html': page,
        'main.js': `import { start } from 'kit'; start().onmessage = ({ data }) => lines.push(data);`,
      });
      const { shows } = await visit(t, await servers[name](t, configFor(dir, { options: { prebundle: ['kit'] } })));
      await shows(/^bytes$/);
    });

    test(`${name}: unlisted packages and lazy pages share a prebundled package`, async (t) => {
      const dir = project(t, {
        ...packages({
          core: { 'index.js': `let uses = 0; lines.push('core'); module.exports = () => ++uses;` },
          'kit-lazy': { 'index.js': `exports.use = require('core');` },
          'by-require': { 'index.js': `exports.viaRequire = require('core');` },
          'by-import': { 'index.js': `export { default as viaImport } from 'core';` },
        }),
        'index.html': page,
        'main.js': `
          import use from 'core';
          import { viaRequire } from 'by-require';
          import { viaImport } from 'by-import';
          lines.push(use(), viaRequire(), viaImport());
          import('./lazy.js');`,
        'lazy.js': `import { use } from 'kit-lazy'; lines.push(use());`,
      });
      const config = configFor(dir, { options: { prebundle: ['core', /^kit-/] } });
      await (await visit(t, await servers[name](t, config))).shows(/^core,1,2,3,4$/);
    });
  }

  test('dev: an edit to any bundled file rebuilds, also after a failure', async (t) => {
    const dir = project(t, workerApp);
    const { page: tab, shows } = await visit(t, await servers.dev(t, configFor(dir)));
    const overlay = () => tab.evaluate(`document.querySelector('vite-error-overlay')?.shadowRoot.textContent ?? ''`);
    await shows(/^inline,worker one$/);
    writeFiles(dir, { 'lazy.ts': `export const word = 'two';` });
    await shows(/^inline,worker two$/);
    writeFiles(dir, { 'text.ts': `\nexport const = 'broken';` });
    await eventually(overlay, /text\.ts:2:13[^]*export const = 'broken'/);
    writeFiles(dir, { 'text.ts': `export { text } from './new';` });
    await eventually(overlay, /\.\/new/);
    writeFiles(dir, { 'new.ts': `export const text = 'mended';` });
    await shows(/^mended,worker two$/);
  });

  test('dev: a package that is new to a running page, or is edited, reloads it', async (t) => {
    const dir = project(t, {
      'linked/core/index.js': `let uses = 0; module.exports = () => ++uses;`,
      ...packages({ kit: { 'index.js': `exports.use = require('core');` } }),
      'index.html': page,
      'main.js': `import use from 'core'; lines.push(use()); globalThis.visit = (name) => import(/* @vite-ignore */ name);`,
      'late.js': `import { use } from 'kit'; lines.push(use());`,
    });
    fs.symlinkSync(path.join(dir, 'linked/core'), path.join(dir, 'node_modules/core'), 'junction');
    const config = configFor(dir, { options: { prebundle: [/^(core|kit)$/] } });
    const { page: tab, shows } = await visit(t, await servers.dev(t, config));
    await shows(/^1$/);
    await Promise.all([tab.waitForEvent('load'), tab.evaluate(`void visit('/late.js').catch(() => {})`)]);
    await shows(/^1$/);
    await tab.evaluate(`void visit('/late.js')`);
    await shows(/^1,2$/);
    writeFiles(dir, { 'linked/core/index.js': `module.exports = () => 'edited';` });
    await shows(/^edited$/);
  });
});

test('dev: a URL cannot ask for a file that server.fs keeps back', async (t) => {
  const dir = project(t, { 'app/index.html': page, 'app/open.json': '"OPEN"', 'private.json': '"PRIVATE"' });
  const root = path.join(dir, 'app');
  const url = await servers.dev(t, configFor(root, { server: { fs: { allow: [root] } } }));
  const read = async (file) => (await fetch(`${url}@fs${dir}/${file}?import&bundle`)).text();
  assert.match(await read('app/open.json'), /OPEN/);
  assert.doesNotMatch(await read('private.json'), /PRIVATE/);
});

test('dev: a server module gets a script, anew after an edit', async (t) => {
  const dir = project(t, { ...workerApp, 'server.js': `export { default as code } from './inline.ts?bundle';` });
  const server = await (await loadVite()).createServer(configFor(dir, { server: { middlewareMode: true, ws: false } }));
  t.after(() => server.close());
  const run = async () => runScript((await server.ssrLoadModule('/server.js')).code, { lines: [] }).realm.lines[0];
  assert.equal(await run(), 'inline');
  await eventually(() => (writeFiles(dir, { 'text.ts': `export const text = 'edited';` }), run()), /edited/);
});

test("build: scripts and packages follow Vite's sourcemap, minify and target", async (t) => {
  const dir = project(t, {
    ...packages({ kit: { 'index.js': `\nexports.kit = 'IN KIT';` } }),
    'index.html': page,
    'main.js': `import { kit } from 'kit'; import url from './job.ts?bundle-url'; console.log(kit, url);`,
    'job.ts': `const longName: any = self;\nconsole.log(longName.absent?.x ?? 'IN JOB');`,
  });
  const buildWith = async (settings) => {
    const files = await build(
      configFor(dir, { options: { prebundle: ['kit'] }, build: { write: false, ...settings } }),
    );
    const textOf = (pattern) =>
      files.filter(({ fileName }) => pattern.test(fileName)).map((file) => file.code ?? file.source)[0];
    return {
      job: textOf(/job.*js$/),
      jobMap: textOf(/job.*map$/),
      main: textOf(/index.*js$/),
      map: textOf(/index.*map$/),
    };
  };
  const plain = await buildWith({ minify: false });
  assert.equal(plain.jobMap, undefined);
  assert.match(plain.job, /longName.*\?\?/);

  const { job, jobMap, main, map } = await buildWith({ sourcemap: true, target: 'es2017' });
  assert.ok(!/longName|\?\?/.test(job));
  assert.deepEqual(runScript(job).lines, ['IN JOB']);
  assert.match(originOf('console', job, jobMap), /job\.ts:2:0$/);
  assert.equal(originOf(main.match(/.IN KIT/)[0], main, map), 'kit/index.js:2:14');
  assert.ok(JSON.parse(map).sources.includes('../../node_modules/kit/index.js'));
});

test('build: errors have a position and a frame', async (t) => {
  const dir = project(t, { ...workerApp, 'lazy.ts': `\nexport const = 1;` });
  await assert.rejects(build(configFor(dir)), ({ message, errors: [error] }) => {
    assert.deepEqual(error.loc, { file: path.join(dir, 'lazy.ts'), line: 2, column: 13 });
    assert.match(message, /lazy\.ts:2:13[^]*export const = 1/);
    return true;
  });
});

test('build: a server bundle prebundles what Vite does not leave external', async (t) => {
  const dir = project(t, {
    ...packages({
      inside: { 'index.js': `exports.a = require('path').sep + 'INSIDE';` },
      outside: { 'index.js': `exports.b = 'OUTSIDE';` },
    }),
    'main.js': `import { a } from 'inside'; import { b } from 'outside'; console.log(a, b);`,
  });
  const settings = { options: { prebundle: [/side$/] }, ssr: { noExternal: ['inside'] }, build: { ssr: 'main.js' } };
  const [{ fileName, code }] = await build(configFor(dir, settings));
  assert.equal(await runNode([path.join(dir, 'dist', fileName)]), `${path.sep}INSIDE OUTSIDE\n`);
  assert.ok(code.includes('INSIDE') && !code.includes('OUTSIDE'));
});

test('build --watch: an edit to a bundled file rebuilds, also after a failure', async (t) => {
  const dir = project(t, { ...workerApp, 'main.js': `import code from './inline.ts?bundle'; console.log(code);` });
  const lib = { entry: 'main.js', formats: ['es'], fileName: () => 'main.js' };
  const watcher = await (await loadVite()).build(configFor(dir, { build: { lib, watch: {} } }));
  t.after(() => watcher.close());
  let state = '';
  watcher.on('event', ({ code, error }) => {
    if (code === 'ERROR') state = error.message;
    if (code === 'BUNDLE_END') state = fs.readFileSync(path.join(dir, 'dist/main.js'), 'utf8');
  });
  await eventually(() => state, /inline/);
  writeFiles(dir, { 'text.ts': 'export const =' });
  await eventually(() => state, /text\.ts:1/);
  writeFiles(dir, { 'text.ts': `export const text = 'mended';` });
  await eventually(() => state, /mended/);
});
