'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { bundle } = require('..');
const { assertDropped, chunkWith } = require('./support/chunks.js');
const { loadWith, outputFor } = require('./support/module-loaders.js');
const { assertLikeNode, build, buildAndRun, inMode, project, runNode } = require('./support/project.js');
const { assertLikeWebpack } = require('./support/webpack.js');

const formats = ['esm', 'cjs', 'iife'];

const app = {
  'main.mjs': `
    import { count } from './store.mjs';
    console.log('MAIN');
    import('./home.mjs')
      .then((home) => console.log(home.render(), count))
      .then(() => import('./about.mjs'))
      .then((about) => console.log(about.render(), count));`,
  'store.mjs': `console.log('STORE'); export let count = 0; export const bump = () => ++count;`,
  'first.mjs': `console.log('FIRST');`,
  'widget.mjs': `import { bump } from './store.mjs'; console.log('WIDGET'); export const widget = () => bump();`,
  'home.mjs': `import './first.mjs'; import { widget } from './widget.mjs'; export const render = () => 'HOME' + widget();`,
  'about.mjs': `import { widget } from './widget.mjs'; export const render = () => 'ABOUT' + widget();`,
};
const appOutput = 'STORE\nMAIN\nFIRST\nWIDGET\nHOME1 1\nABOUT2 2\n';

for (const mode of [...formats, 'dev', 'min', 'max']) {
  test(`${mode}: each lazy page gets a chunk, shared modules exist once, and order is kept`, async (t) => {
    const { stdout, result } = await buildAndRun(project(t, app), inMode(mode, { entry: './main.mjs' }));
    assert.equal(stdout, appOutput);
    const chunks = ['MAIN', 'HOME', 'ABOUT', 'WIDGET'].map((text) => chunkWith(result, text));
    assert.equal(new Set(chunks.map((chunk) => chunk.fileName)).size, 4);
    assert.deepEqual(
      chunks.map((chunk) => chunk.isEntry),
      [true, false, false, false],
    );
    chunkWith(result, 'STORE');
  });
}

for (const format of ['umd', 'amd', 'system']) {
  test(`${format}: a library loads its chunks`, async (t) => {
    const dir = project(t, {
      ...app,
      'main.mjs': `export { count } from './store.mjs'; export const home = () => import('./home.mjs');`,
    });
    const { file, result } = await build(dir, { entry: './main.mjs', output: outputFor(format) });
    assert.equal(chunkWith(result, 'HOME').isEntry, false);
    const stdout = await loadWith(format, file, (library) => library.home().then((home) => console.log(home.render())));
    assert.equal(stdout, 'STORE\nFIRST\nWIDGET\nHOME1\n');
  });
}

test('two pages that import shared modules in opposite orders each keep their own', async (t) => {
  for (const page of ['ab', 'ba']) {
    const files = {
      'main.mjs': `const pages = { ab: () => import('./ab.mjs'), ba: () => import('./ba.mjs') }; pages[String('${page}')]();`,
      'ab.mjs': `import './a.mjs'; import './own.cjs'; import './b.mjs';`,
      'ba.mjs': `import './b.mjs'; import './a.mjs';`,
      'a.mjs': `console.log('a');`,
      'b.mjs': `console.log('b');`,
      'own.cjs': `console.log('own');`,
    };
    await assertLikeNode(t, files, { modes: formats });
  }
});

test('import() is asynchronous, gives one namespace, and keeps rejecting with the same error', (t) =>
  assertLikeNode(
    t,
    {
      'main.mjs': `
        import * as eager from './eager.mjs';
        (async () => {
          console.log((await import('./eager.mjs')) === eager);
          const [one, two] = await Promise.all([import('./lazy.mjs'), import('./lazy.mjs')]);
          console.log(one === two, await one.self() === one, (await import('./old.cjs')).default);
          const failure = () => import('./throws.mjs').catch((error) => error);
          console.log((await failure()) === (await failure()), (await failure()).message);
          console.log((await import('node:path')).posix.join('a', 'b'));
        })();
        console.log('sync');`,
      'eager.mjs': `export const value = 1;`,
      'lazy.mjs': `console.log('lazy'); export const self = () => import('./lazy.mjs');`,
      'old.cjs': `module.exports = { old: true };`,
      'throws.mjs': `console.log('throws'); throw new Error('broken');`,
    },
    { modes: [...formats, 'dev'] },
  ));

for (const mode of formats) {
  test(`${mode}: a chunk that failed to load can be retried`, async (t) => {
    const dir = project(t, {
      'main.mjs': `
        import { renameSync } from 'node:fs';
        const file = 'dist/page.${mode === 'esm' ? 'mjs' : 'cjs'}';
        const load = () => import(/* webpackChunkName: "page" */ './page.mjs');
        renameSync(file, 'away');
        load()
          .catch((error) => {
            console.log('failed', error instanceof Error);
            renameSync('away', file);
            return load();
          })
          .then((page) => console.log(page.name));`,
      'page.mjs': `console.log('runs'); export const name = 'page';`,
    });
    const { stdout } = await buildAndRun(dir, inMode(mode, { entry: './main.mjs' }));
    assert.equal(stdout, 'failed true\nruns\npage\n');
  });

  test(`${mode}: entries work alone, and share modules when loaded together`, async (t) => {
    const entry = (name) => `import { bump } from './store.mjs'; console.log('${name}', bump());`;
    const dir = project(t, { ...app, 'one.mjs': entry('one'), 'two.mjs': entry('two') });
    const extension = mode === 'esm' ? 'mjs' : 'cjs';
    const run = (...names) =>
      runNode(
        ['--input-type=module', '-e', names.map((name) => `await import('./dist/${name}.${extension}');`).join('')],
        { cwd: dir },
      );
    const config = { entry: { one: './one.mjs', two: './two.mjs' } };

    chunkWith((await build(dir, inMode(mode, config))).result, 'STORE');
    assert.equal(await run('two'), 'STORE\ntwo 1\n');
    assert.equal(await run('one', 'two'), 'STORE\none 1\ntwo 2\n');

    const { result } = await build(dir, inMode(mode, { ...config, optimization: { splitChunks: false } }));
    assert.equal(result.files.length, 2);
    assert.equal(await run('one', 'two'), 'STORE\none 1\nSTORE\ntwo 1\n');
  });

  test(`${mode}: an entry that another entry imports runs once`, async (t) => {
    const dir = project(t, { ...app, 'user.mjs': `import { bump } from './store.mjs'; console.log(bump());` });
    const { file, result } = await build(dir, inMode(mode, { entry: { user: './user.mjs', store: './store.mjs' } }));
    chunkWith(result, 'STORE');
    const imports = ['store', 'user'].map((name) => `await import('./dist/${name}${path.extname(file)}');`);
    assert.equal(await runNode(['--input-type=module', '-e', imports.join('')], { cwd: dir }), 'STORE\n1\n');
  });

  test(`${mode}: asyncChunks: false gives one file, and pages still run late`, async (t) => {
    const config = inMode(mode, { entry: './main.mjs', output: { asyncChunks: false } });
    const { stdout, result } = await buildAndRun(project(t, app), config);
    assert.equal(stdout, appOutput);
    assert.equal(result.files.length, 1);
  });

  test(`${mode}: webpackMode "eager" makes no chunk, and webpackIgnore leaves the import to the host`, async (t) => {
    const dir = project(t, {
      'main.mjs': `
        const eager = () => import(/* webpackMode: "eager" */ './eager.mjs');
        console.log('main');
        eager().then(() => import(/* webpackIgnore: true */ './outside.mjs')).then((ns) => console.log(ns.default));`,
      'eager.mjs': `console.log('eager');`,
      'dist/outside.mjs': `export default 'outside';`,
    });
    const { stdout, result } = await buildAndRun(dir, inMode(mode, { entry: './main.mjs' }));
    assert.equal(stdout, 'main\neager\noutside\n');
    assert.equal(result.files.length, 1);
  });

  test(`${mode}: runtimeChunk adds a file for the runtime`, async (t) => {
    const names = [
      ['single', 'runtime'],
      [true, 'runtime~main'],
      [{ name: 'manifest' }, 'manifest'],
    ];
    for (const [runtimeChunk, name] of names) {
      const config = inMode(mode, { entry: './main.mjs', optimization: { runtimeChunk } });
      const { stdout, result } = await buildAndRun(project(t, app), config);
      assert.equal(stdout, appOutput);
      const runtime = result.files.find((file) => path.parse(file.fileName).name === name);
      assert.ok(runtime, `no ${name} among ${result.files.map((file) => file.fileName)}`);
      assert.doesNotMatch(runtime.code, /MAIN|STORE/);
    }
  });
}

const withPackages = {
  'main.mjs': `import './first.mjs'; import 'early'; import './second.mjs'; import('./page.mjs');`,
  'first.mjs': `console.log('FIRST');`,
  'second.mjs': `console.log('SECOND');`,
  'page.mjs': `import 'late'; console.log('PAGE');`,
  'node_modules/early/index.js': `console.log('EARLY');`,
  'node_modules/late/index.js': `console.log('LATE');`,
};

for (const [chunks, expected] of Object.entries({ all: ['EARLY', 'LATE'], initial: ['EARLY'], async: ['LATE'] })) {
  test(`a cache group with chunks: '${chunks}' takes ${expected}, without changing when they run`, async (t) => {
    const cacheGroups = { packages: { test: /[\\/]node_modules[\\/]/, name: 'vendor', chunks } };
    for (const mode of formats) {
      const config = inMode(mode, { entry: './main.mjs', optimization: { splitChunks: { cacheGroups } } });
      const { stdout, result } = await buildAndRun(project(t, withPackages), config);
      assert.equal(stdout, 'FIRST\nEARLY\nSECOND\nLATE\nPAGE\n');
      const moved = stdout.split('\n').filter((text) => text && chunkWith(result, text).fileName.startsWith('vendor.'));
      assert.deepEqual(moved, expected, mode);
    }
  });
}

test('of two cache groups that match, the higher priority wins', async (t) => {
  const cacheGroups = {
    vendor: { test: /node_modules/, name: 'vendor', chunks: 'all', priority: 1 },
    early: { test: /early/, name: 'early', chunks: 'all', priority: 2 },
  };
  const config = { entry: './main.mjs', optimization: { splitChunks: { cacheGroups } } };
  const { result } = await build(project(t, withPackages), config);
  assert.equal(chunkWith(result, 'EARLY').fileName, 'early.cjs');
  assert.equal(chunkWith(result, 'LATE').fileName, 'vendor.cjs');
});

test('require.ensure loads its dependencies without running them', async (t) => {
  const { result } = await assertLikeWebpack(t, {
    'main.js': `
      require.ensure(['./listed'], function (require) {
        console.log('loaded');
        console.log(require('./inner'), require('./listed'));
        require.ensure([], (require) => require('./throws'), (error) => console.log('caught', error.message));
      }, 'extra');
      console.log('sync');`,
    'listed.js': `console.log('LISTED'); module.exports = 1;`,
    'inner.js': `console.log('INNER'); module.exports = 2;`,
    'throws.js': `throw new Error('broken');`,
  });
  assert.match(chunkWith(result, 'LISTED').fileName, /^extra\./);
  assert.match(chunkWith(result, 'INNER').fileName, /^extra\./);
});

const library = `
  export const used = () => 'USED';
  export const unused = () => 'SPARE';
  export default () => 'FALLBACK';`;

const shaken = {
  destructuring: `const { used } = await import('./library.mjs'); console.log(used());`,
  'a renaming pattern': `const { used: run = null } = await import('./library.mjs'); console.log(run());`,
  'a member': `console.log((await import('./library.mjs')).used());`,
  'a pattern in then': `import('./library.mjs').then(({ used }) => console.log(used()));`,
  'export * as': `import { ns } from './barrel.mjs'; console.log(ns.used());`,
  'export * as, through a namespace': `import * as barrel from './barrel.mjs'; console.log(barrel.ns.used());`,
};
for (const [name, main] of Object.entries(shaken)) {
  test(`exports that ${name} does not read are dropped`, async (t) => {
    const files = { 'main.mjs': main, 'library.mjs': library, 'barrel.mjs': `export * as ns from './library.mjs';` };
    const { stdout, result } = await buildAndRun(project(t, files), inMode('esm', { entry: './main.mjs' }));
    assert.equal(stdout, 'USED\n');
    assertDropped(result, 'SPARE');
    assertDropped(result, 'FALLBACK');
  });
}

test('exports that import() may reach in other ways are kept', (t) => {
  const uses = [
    (from) => `{ const { used, ...rest } = await import('${from}'); console.log(Object.keys(rest).sort()); }`,
    (from) => `{ const { ['un' + 'used']: run } = await import('${from}'); console.log(run()); }`,
    (from) => `await import('${from}').then(function ({ used }) { console.log(arguments[0].unused()); });`,
    (from) =>
      `{ const { used } = await import('${from}'), { unused } = await import('${from}'); console.log(unused()); }`,
  ];
  return assertLikeNode(
    t,
    {
      'main.mjs': `
        ${uses.map((use, index) => use(`./library${index}.mjs`)).join('\n')}
        const { answer } = await import('./thenable.mjs');
        console.log(answer, (await import('./this.mjs')).viaThis());`,
      ...Object.fromEntries(uses.map((_, index) => [`library${index}.mjs`, library])),
      'thenable.mjs': `export function then(resolve) { resolve({ answer: 42 }); }`,
      'this.mjs': `export const other = 'other'; export function viaThis() { return this.other; }`,
    },
    { modes: ['esm', 'cjs'] },
  );
});

test('outputs that have one name and the same content are one file', async (t) => {
  const dir = project(t, { 'a.js': `import './a.css'; console.log('same');`, 'a.css': 'a { color: red }' });
  await bundle({
    context: dir,
    entry: { one: './a.js', two: './a.js' },
    optimization: { splitChunks: false },
    output: { path: path.join(dir, 'dist'), filename: '[contenthash].js', cssFilename: '[contenthash].css' },
  });
  const names = fs.readdirSync(path.join(dir, 'dist'));
  assert.deepEqual(names.map(path.extname).sort(), ['.css', '.js']);
  assert.equal(await runNode([names.find((name) => name.endsWith('.js'))], { cwd: path.join(dir, 'dist') }), 'same\n');
});
