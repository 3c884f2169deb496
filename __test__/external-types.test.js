'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { runScript } = require('./support/chunks.js');
const { loadWith, outputFor } = require('./support/module-loaders.js');
const { build, buildAndRun, project } = require('./support/project.js');

const user = { 'main.js': `import { name } from 'dep'; export const seen = name; console.log(name);` };
const dep = { name: 'from outside' };

async function runWithGlobals(t, config, globals) {
  const { result } = await build(project(t, user), { entry: './main.js', target: 'web', ...config });
  return runScript(result.code, globals).lines;
}

for (const type of ['var', 'assign', 'this', 'window', 'self', 'global']) {
  test(`a ${type} external reads a global`, async (t) => {
    for (const config of [{ externals: { dep: `${type} Dep` } }, { externals: { dep: 'Dep' }, externalsType: type }]) {
      assert.deepEqual(await runWithGlobals(t, config, { Dep: dep }), [dep.name]);
    }
  });
}

test('in a script an external is var by default: an expression, or a path', async (t) => {
  for (const value of ['Acme.dep', ['Acme', 'dep']]) {
    assert.deepEqual(await runWithGlobals(t, { externals: { dep: value } }, { Acme: { dep } }), [dep.name]);
  }
});

test('a top-level name does not capture the global that an external reads', async (t) => {
  const dir = project(t, { 'main.js': `import { name } from 'dep'; const Dep = [name]; console.log(Dep, Dep);` });
  const config = { entry: './main.js', target: 'web', externals: { dep: 'Dep' }, optimization: { minimize: false } };
  assert.deepEqual(runScript((await build(dir, config)).result.code, { Dep: dep }).lines, [`${dep.name} ${dep.name}`]);
});

const installed = {
  ...user,
  'node_modules/real/index.js': `exports.name = 'real'; exports.inner = { name: 'inner' };`,
};
const onNode = [
  ['cjs', 'commonjs real', 'real'],
  ['cjs', 'commonjs2 real', 'real'],
  ['cjs', ['commonjs real', 'inner'], 'inner'],
  ['cjs', 'import real', 'real'],
  ['cjs', `promise Promise.resolve({ name: 'promised' })`, 'promised'],
  ['esm', 'module real', 'real'],
  ['esm', 'import real', 'real'],
  ['esm', 'node-commonjs real', 'real'],
];
for (const [format, value, expected] of onNode) {
  test(`${format} output loads the external ${value}`, async (t) => {
    const config = { entry: './main.js', externals: { dep: value }, output: { format } };
    assert.equal((await buildAndRun(project(t, installed), config)).stdout, `${expected}\n`);
  });
}

for (const format of ['amd', 'system']) {
  test(`${format} output gets its externals from the loader`, async (t) => {
    const config = { entry: './main.js', externals: { dep: 'renamed' }, output: outputFor(format) };
    const { file } = await build(project(t, user), config);
    const stdout = await loadWith(format, file, (lib) => console.log(lib.seen), { renamed: dep });
    assert.equal(stdout, `${dep.name}\n${dep.name}\n`);
  });
}

test('a umd external has a name for each loader', async (t) => {
  const externals = { dep: { root: ['Acme', 'dep'], amd: 'for-amd', commonjs: 'real', commonjs2: 'real' } };
  const output = { library: { name: 'Lib', type: 'umd' }, filename: '[name].js', globalObject: 'this' };
  const { file, result } = await build(project(t, installed), { entry: './main.js', externals, output });
  const use = (lib) => console.log(lib.seen);
  assert.equal(await loadWith('cjs', file, use), 'real\nreal\n');
  assert.equal(await loadWith('amd', file, use, { 'for-amd': { name: 'amd' } }), 'amd\namd\n');
  assert.equal(runScript(result.code, { Acme: { dep } }).realm.Lib.seen, dep.name);
});

test('a per-format object also serves a single format', async (t) => {
  const externals = { dep: { root: 'Dep', commonjs: 'real', commonjs2: 'real' } };
  const config = { entry: './main.js', externals, output: { libraryTarget: 'commonjs2' } };
  assert.equal((await buildAndRun(project(t, installed), config)).stdout, 'real\n');
});

const functions = {
  'a callback': ({ request }, callback) => (request === 'dep' ? callback(null, 'commonjs real') : callback()),
  'a late callback with a type': ({ request }, callback) =>
    void setImmediate(() => (request === 'dep' ? callback(null, 'real', 'commonjs') : callback())),
  'a promise': async ({ request }) => (request === 'dep' ? 'commonjs real' : undefined),
};
for (const [name, decide] of Object.entries(functions)) {
  test(`an externals function may answer with ${name}`, async (t) => {
    const { stdout } = await buildAndRun(project(t, installed), {
      entry: './main.js',
      externals: [/^unrelated$/, decide],
    });
    assert.equal(stdout, 'real\n');
  });
}

test("an externals function is told the importer's folder, and its error fails the build", async (t) => {
  const dir = project(t, { 'main.js': `import './sub/user.js';`, 'sub/user.js': `import 'dep';` });
  const externals = ({ context, request }, callback) =>
    callback(request === 'dep' ? new Error(`asked from ${context}`) : null);
  await assert.rejects(build(dir, { entry: './main.js', externals }), /asked from .*[\\/]sub\b/);
});

test('a required external is loaded only when the call runs', async (t) => {
  const dir = project(t, { 'main.js': `try { require('absent'); } catch (error) { console.log(error.code); }` });
  for (const format of ['cjs', 'esm']) {
    const config = { entry: './main.js', externals: { absent: 'node-commonjs absent' }, output: { format } };
    assert.equal((await buildAndRun(dir, config)).stdout, 'MODULE_NOT_FOUND\n');
  }
});
