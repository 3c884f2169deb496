'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const vm = require('node:vm');
const { bundle, bundleSync } = require('..');
const { assertMentions, onlyError, printed } = require('./support/outcome');
const { build, project, runNode } = require('./support/project');

const minimal = { entry: './entry.js', virtual: { './entry.js': 'console.log(1);' } };

// Each row: the config, then what the error must name: the key's path, what was given, and something accepted.
const invalid = [
  [{ mode: 'prod' }, 'mode', 'prod', 'development'],
  [{ output: { format: 'module-ish' } }, 'output.format', 'module-ish', 'iife'],
  [{ output: { filename: 42 } }, 'output.filename', '42', 'string'],
  [{ output: 'dist' }, 'output', 'dist', 'object'],
  [{ target: 'toaster' }, 'target', 'toaster', 'node'],
  [{ devtool: 'sauce-map' }, 'devtool', 'sauce-map', 'source-map'],
  [{ optimization: { minimize: 'most' } }, 'optimization.minimize', 'most', 'max'],
  [{ resolve: { extensions: '.js' } }, 'resolve.extensions', '.js', 'array'],
  [{ resolve: { extensions: ['.js', 77] } }, 'resolve.extensions', '77', 'string'],
  [{ entry: 42 }, 'entry', '42', 'string'],
  [{ entry: { app: 42 } }, 'entry.app', '42', 'string'],
  [{ entry: [] }, 'entry'],
  [{ externals: 42 }, 'externals', '42'],
  [{ externalPackages: 'yes' }, 'externalPackages', 'yes'],
  [{ virtual: { './a.js': 42 } }, 'virtual', './a.js', 'string'],
  [{ define: { BROKEN: '1 +' } }, 'define', 'BROKEN'],
  [{ jsx: { runtime: 'modern' } }, 'jsx.runtime', 'modern', 'automatic'],
  [{ load: 'please' }, 'load', 'please', 'function'],
  [{ resolveId: { filter: { id: /x/ } } }, 'resolveId', 'handler'],
];
for (const [config, ...words] of invalid) {
  test(`${JSON.stringify(config)} is refused`, async () => {
    assertMentions(await onlyError(bundle({ ...minimal, ...config }), 'INVALID_CONFIG'), ...words);
  });
}

test('a misspelt key is an error that suggests the right one', async () => {
  const misspelt = [
    [{ devtools: false }, 'devtools', /devtool\b/],
    [{ ouput: {} }, 'ouput', /output/],
    [{ output: { fileName: 'a.js' } }, 'output.fileName', /filename/],
    [{ resolve: { alais: {} } }, 'resolve.alais', /alias/],
    [{ optimization: { minimise: true } }, 'optimization.minimise', /minimize/],
  ];
  for (const [config, given, suggestion] of misspelt) {
    const error = await onlyError(bundle({ ...minimal, ...config }), 'INVALID_CONFIG');
    assertMentions(error, given);
    assert.match(`${error.message} ${error.hint}`, suggestion);
  }
});

test('a config that is not an object rejects, or throws from bundleSync', async () => {
  for (const config of [null, 42, './entry.js']) {
    await onlyError(bundle(config), 'INVALID_CONFIG');
    assert.throws(() => bundleSync(config), { name: 'BundleError' });
  }
});

test('a key set to undefined is the same as a missing one', async () => {
  const unset = {
    mode: undefined,
    output: { path: undefined, format: undefined },
    resolve: undefined,
    load: undefined,
  };
  assert.equal((await bundle({ ...minimal, ...unset })).code, (await bundle(minimal)).code);
});

test('an unimplemented webpack key is a warning when harmless, and otherwise an error', async () => {
  const { warnings } = await bundle({ ...minimal, performance: { maxAssetSize: 1 } });
  assert.deepEqual(
    warnings.map((warning) => warning.code),
    ['IGNORED_OPTION'],
  );
  assertMentions(warnings[0], 'performance');
  const harmful = bundle({ ...minimal, output: { trustedTypes: true } });
  assertMentions(await onlyError(harmful, 'UNSUPPORTED_OPTION'), 'output.trustedTypes');
});

test('an array entry runs each file in order and exposes the last', async (t) => {
  const dir = project(t, {
    'polyfill.cjs': `console.log('polyfill'); exports.hidden = 1;`,
    'app.mjs': `console.log('app'); export const shown = 1;`,
  });
  const { file } = await build(dir, { entry: ['./polyfill.cjs', './app.mjs'], output: { format: 'cjs' } });
  assert.equal(path.basename(file), 'main.cjs');
  const stdout = await runNode(['-p', 'Object.keys(require(process.argv[1])).join()', file]);
  assert.equal(stdout, 'polyfill\napp\nshown\n');
});

test('an object entry gives one chunk for each name, the first of them first', async (t) => {
  const dir = project(t, { 'a.js': `console.log('a');`, 'b.js': `console.log('b');`, 'c.js': `console.log('c');` });
  const entry = { zebra: './a.js', 'nested/list': ['./b.js'], named: { import: './c.js', filename: 'own.cjs' } };
  const { result } = await build(dir, { entry });
  const chunks = result.files.filter((file) => file.isEntry).map((file) => file.fileName);
  assert.equal(chunks[0], 'zebra.cjs');
  assert.equal(chunks.length, 3);
  for (const [file, text] of Object.entries({ 'zebra.cjs': 'a\n', 'nested/list.cjs': 'b\n', 'own.cjs': 'c\n' })) {
    assert.equal(await runNode([path.join(dir, 'dist', file)]), text);
  }
});

test('an entry may be an absolute path, lack its extension, or name a folder or a package', async (t) => {
  const dir = project(t, {
    'app/index.ts': `console.log('found');`,
    'node_modules/pkg/index.js': `require('../../app');`,
  });
  for (const entry of [path.join(dir, 'app/index.ts'), './app/index', './app', 'pkg']) {
    assert.equal(await runNode(['-e', (await bundle({ context: dir, entry })).code]), 'found\n', entry);
  }
});

test('two entries that want one file name are refused', async (t) => {
  const dir = project(t, { 'a.js': 'console.log(1);', 'b.js': 'console.log(2);' });
  const building = build(dir, { entry: { a: './a.js', b: './b.js' }, output: { filename: 'same.js' } });
  assertMentions(await onlyError(building, 'OUTPUT_CONFLICT'), 'same.js');
});

test('mode sets process.env.NODE_ENV, except none; nodeEnv and define override it', async (t) => {
  const dir = project(t, { 'src/index.js': 'console.log(process.env.NODE_ENV, process.env.OTHER);' });
  const rows = [
    [{}, 'production'],
    [{ mode: 'production' }, 'production'],
    [{ mode: 'development' }, 'development'],
    [{ mode: 'none' }, 'at run time'],
    [{ optimization: { nodeEnv: false } }, 'at run time'],
    [{ optimization: { nodeEnv: 'staging' } }, 'staging'],
    [{ define: { 'process.env.NODE_ENV': '"test"' } }, 'test'],
  ];
  for (const [config, expected] of rows) {
    const { file } = await build(dir, config);
    assert.equal(await runNode([file], { env: { NODE_ENV: 'at run time', OTHER: 'other' } }), `${expected} other\n`);
  }
});

test('default output runs where there is no Node, and leaks no globals', async (t) => {
  const context = project(t, {
    'src/index.js': `import old from './old.cjs'; export var top = 1; function helper() {} report(old, typeof helper);`,
    'src/old.cjs': 'var local = process.env.NODE_ENV; module.exports = local;',
  });
  for (const mode of ['production', 'development']) {
    const seen = [];
    const page = { report: (...values) => seen.push(...values) };
    vm.runInNewContext((await bundle({ context, mode })).code, page);
    assert.deepEqual(seen, [mode, 'function']);
    assert.deepEqual(Object.keys(page), ['report']);
  }
});

test('define replaces names and member chains with expressions, keeping precedence', async (t) => {
  const files = {
    'entry.js': `
      import { fromCjs } from './dep.cjs';
      const start = () => SETTINGS;
      SETTINGS.depth;
      console.log(SUM * 2, FIVE.toFixed(1), -MINUS, MINUS ** 2, typeof FIVE, JSON.stringify({ FIVE }), start().depth);
      console.log(process.env.API, process.env['API'], process.env.API.length, import.meta.env.MODE, fromCjs);
      LOG('through an alias');`,
    'dep.cjs': 'exports.fromCjs = FIVE;',
  };
  const define = {
    SUM: '1 + 2',
    FIVE: '5',
    MINUS: '-1',
    SETTINGS: '{ "depth": 2 }',
    LOG: 'console.log',
    'process.env.API': '"/v2"',
    'import.meta.env.MODE': '"test"',
  };
  const expected = '6 5.0 1 1 number {"FIVE":5} 2\n/v2 /v2 3 test 5\nthrough an alias';
  assert.equal(await printed(t, files, { define }), expected);
  assert.equal(await printed(t, files, { define, optimization: { minimize: true } }), expected);
});

test('define leaves locals, imports, keys, strings and assignment targets alone', async (t) => {
  const files = {
    'entry.js': `
      import { FLAG as imported } from './own.js';
      const shadow = (FLAG, process) => [FLAG, process.env.API];
      process.env.API = 'written';
      console.log(...shadow('parameter', { env: { API: 'local' } }), { FLAG: 'key' }.FLAG, 'FLAG', imported, FLAG);`,
    'own.js': `export const FLAG = 'own';`,
  };
  const define = { FLAG: '"defined"', 'process.env.API': '"defined"' };
  assert.equal(await printed(t, files, { define }), 'parameter local key FLAG own defined');
});

test('virtual files shadow the disk, and resolve to and from it like real ones', async (t) => {
  const files = {
    'real.js': `import { deep } from './memory/deep'; export const real = 'real ' + deep;`,
    'shadowed.js': `export default 'disk';`,
    'node_modules/pkg/index.js': `module.exports = 'package';`,
  };
  const virtual = {
    './entry.ts': `
      import { real } from './real.js';
      import shadowed from './shadowed.js';
      import folder from './memory';
      import data from './data.json';
      console.log(real as string, shadowed, folder, data.n);`,
    './shadowed.js': `export default 'memory';`,
    './memory/deep.ts': `export const deep: string = 'deep';`,
    './memory/index.js': `export { default } from 'pkg';`,
    './data.json': '{ "n": 1 }',
  };
  assert.equal(await printed(t, files, { entry: './entry', virtual }), 'real deep memory package 1');
});

test('a project can be wholly virtual', async (t) => {
  const context = project(t);
  const { code } = await bundle({ context, ...minimal });
  assert.equal(await runNode(['-e', code]), '1\n');
  assert.deepEqual(fs.readdirSync(context), []);
});

test('a value that holds itself, or that JSON cannot, is an error of the config', async () => {
  const circle = {};
  Object.assign(circle, { a: circle, b: circle });
  for (const config of [{ entry: circle }, { entry: 1n }, { define: circle }, { entry: circle, plugins: [] }]) {
    await assert.rejects(bundle(config), { name: 'BundleError', message: /INVALID_CONFIG/ });
  }
});
