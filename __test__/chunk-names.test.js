'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { chunkWith } = require('./support/chunks.js');
const { build, buildAndRun, inMode, project, writeFiles } = require('./support/project.js');

const app = {
  'main.mjs': `
    console.log('MAIN');
    import(/* webpackChunkName: "home" */ './home.mjs').then(() => import('./about.mjs')).then(() => import('./help.mjs'));`,
  'home.mjs': `import { widget } from './widget.mjs'; console.log('HOME', widget());`,
  'about.mjs': `import { widget } from './widget.mjs'; console.log('ABOUT', widget());`,
  'help.mjs': `console.log('HELP');`,
  'widget.mjs': `export const widget = () => 'WIDGET';`,
};
const appOutput = 'MAIN\nHOME WIDGET\nABOUT WIDGET\nHELP\n';

for (const mode of ['esm', 'cjs', 'iife']) {
  const extension = mode === 'esm' ? 'mjs' : 'cjs';

  test(`${mode}: templates fill [name], [id] and [contenthash:N], and may hold folders`, async (t) => {
    const dir = project(t, app);
    const output = {
      filename: `entry/js/[name].[contenthash:6].${extension}`,
      chunkFilename: `lazy/[name]~[id]~[contenthash:12].${extension}`,
    };
    const { stdout, result } = await buildAndRun(dir, inMode(mode, { entry: './main.mjs', output }));
    assert.equal(stdout, appOutput);
    assert.match(result.files[0].fileName, /^entry\/js\/main\.[\w-]{6}\.[cm]js$/);
    assert.match(chunkWith(result, 'HOME').fileName, /^lazy\/home~[^~[\]]+~[\w-]{12}\.[cm]js$/);
    assert.match(chunkWith(result, 'ABOUT').fileName, /^lazy\/[^[\]]+~[^[\]]+~[\w-]{12}\.[cm]js$/);
    for (const { fileName, code } of result.files) {
      assert.equal(fs.readFileSync(path.join(dir, 'dist', fileName), 'utf8'), code);
    }
  });

  test(`${mode}: editing a lazy page renames only what changed`, async (t) => {
    const dir = project(t, app);
    const output = { filename: `[name].[contenthash:8].${extension}`, chunkFilename: `[contenthash:8].${extension}` };
    const config = inMode(mode, { entry: './main.mjs', output, optimization: { minimize: true } });
    const { result: before } = await build(dir, config);
    writeFiles(dir, {
      'home.mjs': `import './added.mjs'; ${app['home.mjs']}`,
      'added.mjs': `const widget = String('added'); console.log(widget);`,
    });
    const { result: after, stdout } = await buildAndRun(dir, config);
    assert.equal(stdout, appOutput.replace('HOME', 'added\nHOME'));

    const isRenamed = (text) => chunkWith(before, text).fileName !== chunkWith(after, text).fileName;
    assert.deepEqual(['MAIN', 'HOME', 'ABOUT', 'HELP', 'WIDGET'].filter(isRenamed), ['MAIN', 'HOME']);
    // Caches rely on this: a name is never reused for other content.
    for (const { fileName, code } of after.files) {
      assert.equal(before.files.find((file) => file.fileName === fileName)?.code ?? code, code);
    }
  });

  test(`${mode}: hashed chunks may import each other`, async (t) => {
    const dir = project(t, {
      'main.mjs': `import('./ping.mjs').then((ping) => ping.next()).then((pong) => pong.next()).then((ping) => console.log(ping.name));`,
      'ping.mjs': `export const name = 'ping', next = () => import('./pong.mjs');`,
      'pong.mjs': `export const next = () => import('./ping.mjs');`,
    });
    const output = { chunkFilename: `[contenthash].${extension}` };
    assert.equal((await buildAndRun(dir, inMode(mode, { entry: './main.mjs', output }))).stdout, 'ping\n');
  });
}

test('chunkFilename defaults to something like filename', async (t) => {
  const config = { entry: './main.mjs', output: { filename: 'js/bundle.cjs' } };
  const { stdout, result } = await buildAndRun(project(t, app), config);
  assert.equal(stdout, appOutput);
  assert.match(chunkWith(result, 'HELP').fileName, /^js\/.+\.bundle\.cjs$/);
});

test('imports with one webpackChunkName share a chunk, and each runs only when asked for', async (t) => {
  const dir = project(t, {
    ...app,
    'main.mjs': `
      globalThis.never = () => import(/* webpackChunkName: 'pages/all', webpackPrefetch: true */ './home.mjs');
      import(
        // webpackChunkName: "pages/all"
        './help.mjs'
      );`,
  });
  const { stdout, result } = await buildAndRun(dir, { entry: './main.mjs' });
  assert.equal(stdout, 'HELP\n');
  for (const text of ['HOME', 'HELP']) assert.equal(chunkWith(result, text).fileName, 'pages/all.cjs');
});

test('pages with the same base name get different files', async (t) => {
  const dir = project(t, {
    'main.mjs': `import('./a/index.mjs').then(() => import('./b/index.mjs')).then(() => import('./b/main.mjs'));`,
    'a/index.mjs': `console.log('a');`,
    'b/index.mjs': `console.log('b');`,
    'b/main.mjs': `console.log('c');`,
  });
  for (const mode of ['cjs', 'dev']) {
    const config = inMode(mode, { entry: './main.mjs', output: { chunkFilename: '[name].cjs' } });
    assert.equal((await buildAndRun(dir, config)).stdout, 'a\nb\nc\n');
  }
});

test('chunk ids differ in more than letter case, which some disks ignore', async (t) => {
  const pages = ['a-B', 'A_b', 'a.b', 'A-B_2'];
  const dir = project(t, {
    'main.mjs': `Promise.resolve()${pages.map((page) => `.then(() => import('./${page}.mjs'))`).join('')};`,
    ...Object.fromEntries(pages.map((page) => [`${page}.mjs`, `console.log('${page}');`])),
  });
  const config = inMode('dev', { entry: './main.mjs', output: { chunkFilename: '[id].cjs' } });
  const { stdout, result } = await buildAndRun(dir, config);
  assert.equal(stdout, `${pages.join('\n')}\n`);
  const names = result.files.slice(1).map(({ fileName }) => fileName.toLowerCase());
  assert.equal(new Set(names).size, pages.length, String(names));
});

test('a template that gives two chunks one name is an error', async (t) => {
  const config = { entry: { one: './home.mjs', two: './help.mjs' }, output: { filename: 'same.cjs' } };
  await assert.rejects(build(project(t, app), config), ({ errors }) => errors[0].code === 'OUTPUT_CONFLICT');
});

test('__webpack_public_path__ reads output.publicPath, and a write is seen by every module', async (t) => {
  const dir = project(t, {
    'main.js': `console.log(__webpack_public_path__); require('./set.js'); console.log(__webpack_public_path__);`,
    'set.js': `__webpack_public_path__ += 'v2/';`,
  });
  const { stdout } = await buildAndRun(dir, { entry: './main.js', target: 'web', output: { publicPath: '/static/' } });
  assert.equal(stdout, '/static/\n/static/v2/\n');
});
