'use strict';

const assert = require('node:assert/strict');
const path = require('node:path');
const { test } = require('node:test');
const acorn = require('acorn');
const { runScript } = require('./support/chunks.js');
const { loadWith, outputFor } = require('./support/module-loaders.js');
const { build, project } = require('./support/project.js');

const sources = {
  'main.mjs': `
    export { count, bump } from './counter.mjs';
    export default { nested: { name: 'nested' } };`,
  'counter.mjs': `export let count = 0; export const bump = () => ++count;`,
};

async function runLibrary(t, output, globals, files = sources) {
  const { result } = await build(project(t, files), { entry: `./${Object.keys(files)[0]}`, target: 'web', output });
  return runScript(result.code, globals).realm;
}

function assertIsLibrary(library) {
  assert.equal(library.bump(), 1);
  assert.equal(library.default.nested.name, 'nested');
}

for (const type of ['var', 'assign', 'this', 'window', 'global', 'umd']) {
  test(`${type}: the library becomes one global, in either spelling of the config`, async (t) => {
    for (const output of [{ library: 'Lib', libraryTarget: type }, { library: { name: 'Lib', type } }]) {
      const realm = await runLibrary(t, output);
      assertIsLibrary(realm.Lib);
      assert.deepEqual(Object.keys(realm).sort(), ['Lib', 'console', 'global', 'self', 'window']);
    }
  });

  test(`${type}: a name of several parts adds to what is there`, async (t) => {
    const { Acme } = await runLibrary(t, { library: { name: ['Acme', 'tools', 'Lib'], type } }, { Acme: { kept: 1 } });
    assertIsLibrary(Acme.tools.Lib);
    assert.equal(Acme.kept, 1);
  });
}

test('a library name alone means var, and may hold [name]', async (t) => {
  assertIsLibrary((await runLibrary(t, { library: 'Lib_[name]' })).Lib_main);
});

test('with no name, the exports are copied onto the target', async (t) => {
  for (const type of ['this', 'window', 'global', 'umd']) assertIsLibrary(await runLibrary(t, { library: { type } }));
  assertIsLibrary((await runLibrary(t, { library: { type: 'commonjs' } }, { exports: {} })).exports);
});

test('commonjs sets a property of exports, and commonjs2 sets module.exports', async (t) => {
  assertIsLibrary((await runLibrary(t, { library: { name: 'Lib', type: 'commonjs' } }, { exports: {} })).exports.Lib);
  const exports = {};
  assertIsLibrary(
    (await runLibrary(t, { libraryTarget: 'commonjs2' }, { module: { exports }, exports })).module.exports,
  );
});

test('globalObject says what the global is', async (t) => {
  for (const type of ['global', 'umd']) {
    const realm = await runLibrary(
      t,
      { library: { name: 'Lib', type }, globalObject: 'host.scope' },
      { host: { scope: {} } },
    );
    assertIsLibrary(realm.host.scope.Lib);
    assert.equal(realm.Lib, undefined);
  }
});

test('library.export picks one export, or a path into it', async (t) => {
  assert.equal((await runLibrary(t, { library: { name: 'Lib', type: 'var', export: 'bump' } })).Lib(), 1);
  assert.equal((await runLibrary(t, { library: 'Lib', libraryExport: 'default' })).Lib.nested.name, 'nested');
  const library = { name: 'Lib', type: 'umd', export: ['default', 'nested'] };
  assert.equal((await runLibrary(t, { library })).Lib.name, 'nested');
});

test('a CommonJS entry exposes module.exports itself', async (t) => {
  const { Lib } = await runLibrary(t, { library: 'Lib' }, {}, { 'main.js': `module.exports = () => 'called';` });
  assert.equal(Lib(), 'called');
});

test('an async entry exposes a promise of its exports', async (t) => {
  const { Lib } = await runLibrary(t, { library: 'Lib' }, {}, { 'main.mjs': `export const value = await 'late';` });
  assert.equal((await Lib).value, 'late');
});

test('of an array entry, the last module is the library', async (t) => {
  const dir = project(t, { ...sources, 'first.mjs': `export const first = console.log('first');` });
  const { result } = await build(dir, {
    entry: ['./first.mjs', './main.mjs'],
    target: 'web',
    output: { library: 'Lib' },
  });
  const { realm, lines } = runScript(result.code);
  assertIsLibrary(realm.Lib);
  assert.deepEqual([lines, realm.Lib.first], [['first'], undefined]);
});

test('amd, and umd with umdNamedDefine, give define the name', async (t) => {
  const outputs = [
    [{ library: { name: 'lib', type: 'amd' } }, 'lib'],
    [{ library: 'lib', libraryTarget: 'umd', umdNamedDefine: true }, 'lib'],
    [{ library: 'lib', libraryTarget: 'umd' }, undefined],
  ];
  for (const [output, expected] of outputs) {
    const names = [];
    const define = (first) => names.push(typeof first === 'string' ? first : undefined);
    await runLibrary(t, output, { define: Object.assign(define, { amd: {} }) });
    assert.deepEqual(names, [expected]);
  }
});

const loaded = [
  ['esm', 'module', 'esm'],
  ['cjs', 'commonjs2', 'cjs'],
  ['umd', 'umd', 'cjs'],
  ['umd', 'umd', 'amd'],
  ['amd', 'amd', 'amd'],
  ['system', 'system', 'system'],
];
for (const [format, type, loader] of loaded) {
  test(`format ${format} and library type ${type} load as ${loader}, with live exports`, async (t) => {
    const dir = project(t, sources);
    const { filename } = outputFor(format);
    for (const config of [
      { output: { format, filename } },
      { mode: 'development', output: { library: { type }, filename } },
    ]) {
      const { file } = await build(dir, { entry: './main.mjs', ...config });
      const use = (lib) => console.log(lib.count, lib.bump(), lib.count, lib.default.nested.name);
      assert.equal(await loadWith(loader, file, use), '0 1 1 nested\n');
    }
  });
}

const commonJsEntries = {
  assignments: {
    'main.cjs': `exports.one = 1; module.exports.two = 2; Object.defineProperty(exports, 'a-b', { value: 3, enumerable: true });`,
  },
  'an object': { 'main.cjs': `const one = 1; module.exports = { one, two: 1 + one, 'a-b': 3 };` },
  'a re-export': {
    'main.cjs': `module.exports = require('./real.cjs');`,
    'real.cjs': `exports.one = 1; exports.two = 2; exports['a-b'] = 3;`,
  },
};
for (const [name, files] of Object.entries(commonJsEntries)) {
  test(`a CommonJS entry made of ${name} gets named exports as ESM`, async (t) => {
    const { file } = await build(project(t, files), { entry: './main.cjs', output: { format: 'esm' } });
    const stdout = await loadWith('esm', file, (lib) => console.log(lib.one, lib.two, lib['a-b'], lib.default.one));
    assert.equal(stdout, '1 2 3 1\n');
  });

  test(`a CommonJS entry made of ${name} keeps its names for Node's import as CommonJS`, async (t) => {
    const { file } = await build(project(t, files), { entry: './main.cjs', output: { format: 'cjs' } });
    assert.equal(await loadWith('esm', file, (lib) => console.log(lib.one, lib.default.two)), '1 2\n');
  });
}

for (const minimize of [false, true, 'max']) {
  test(`Node's import sees the exports of CommonJS output (minimize: ${minimize})`, async (t) => {
    const dir = project(t, {
      ...sources,
      'main.mjs': `export * from './counter.mjs'; export * from 'node:querystring'; const x = 1; export { x as 'a-b', x as class };`,
    });
    const { file } = await build(dir, { entry: './main.mjs', output: { format: 'cjs' }, optimization: { minimize } });
    const stdout = await loadWith('esm', file, (lib) =>
      console.log(lib.bump(), lib['a-b'], lib.class, lib.default.escape(' ')),
    );
    assert.equal(stdout, '1 1 1 %20\n');
  });
}

for (const minimize of [false, true]) {
  test(`a pure ESM library comes out as ESM that Rollup can shake (minimize: ${minimize})`, async (t) => {
    const dir = project(t, {
      'main.mjs': `export * from './shapes.mjs'; export { default as greet } from './greet.mjs'; export { sep } from 'node:path';`,
      'shapes.mjs': `
        import { prefix } from './prefix.mjs';
        export class Circle { describe() { return prefix('CIRCLE'); } }
        export const square = () => prefix('SQUARE');`,
      'greet.mjs': `import * as text from './prefix.mjs'; export default function () { return text.prefix('GREET'); }`,
      'prefix.mjs': `export const prefix = (text) => 'PREFIX ' + text;`,
      'user.mjs': `import { greet } from './dist/main.mjs'; console.log(greet());`,
    });
    const { result } = await build(dir, { entry: './main.mjs', output: { format: 'esm' }, optimization: { minimize } });
    assert.deepEqual(result.files[0].exports.toSorted(), ['Circle', 'greet', 'sep', 'square']);
    const { body } = acorn.parse(result.code, { ecmaVersion: 'latest', sourceType: 'module' });
    assert.deepEqual(
      body.filter(({ type }) => !/Declaration$|^EmptyStatement$/.test(type)),
      [],
    );

    const options = {
      input: path.join(dir, 'user.mjs'),
      external: ['node:path'],
      treeshake: { moduleSideEffects: 'no-external' },
    };
    const [{ code }] = (await (await require('rollup').rollup(options)).generate({ format: 'es' })).output;
    assert.doesNotMatch(code, /CIRCLE|SQUARE/);
    assert.deepEqual(runScript(code).lines, ['PREFIX GREET']);
  });
}
