'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { bundle } = require('..');
const { project } = require('./support/project.js');

/** Builds with the first file as the entry. `of(id)` gives a module's reasons, with ids in place of indexes. */
async function analyse(t, files, config = {}) {
  const context = project(t, files);
  const result = await bundle({ context, entry: `./${Object.keys(files)[0]}`, stats: { reasons: true }, ...config });
  const { reasons } = result.stats;
  const idOf = (index) => reasons.modules[index].id.replace(/^\.\//, '');
  const named = (key, value) => (key === 'module' ? idOf(value) : key === 'usedBy' ? value.map(idOf) : value);
  const of = (id) => {
    const module = reasons.modules.find((_, index) => idOf(index) === id);
    assert.ok(module, `${id} is not among ${reasons.modules.map((_, index) => idOf(index))}`);
    return JSON.parse(JSON.stringify(module, named));
  };
  const keepers = (id, reason) => of(id).keptBy.filter((keeper) => keeper.reason === reason);
  const exportsOf = (id) => Object.fromEntries(of(id).exports.map(({ name, ...use }) => [name, use]));
  return { context, result, reasons, idOf, of, keepers, exportsOf };
}

const UNUSED = { isUsed: false, usedBy: [] };
const usedBy = (...ids) => ({ isUsed: true, usedBy: ids });
const placeOf = ({ module, line }) => `${module}:${line}`;

test('reasons are computed only when asked for, change no output, and hold no absolute path', async (t) => {
  const { context, result } = await analyse(t, { 'main.js': `import './a.js';`, 'a.js': 'console.log(1);' });
  const plain = await bundle({ context, entry: './main.js' });
  assert.equal(plain.stats.reasons, undefined);
  assert.equal(plain.code, result.code);
  assert.ok(!JSON.stringify(result.stats).includes(context));
});

test('imports have their kind, specifier and line, and are dead if their code is dropped', async (t) => {
  const { of } = await analyse(t, {
    'main.js': [
      `import { a } from './a.js';`,
      `import('./lazy.js').then(a);`,
      `console.log(require('./c.cjs'), new URL('./logo.png', import.meta.url));`,
      `new Worker(new URL('./worker.js', import.meta.url));`,
      `function unused() { return require('./dead.cjs'); }`,
    ].join('\r\n'),
    'a.js': 'export const a = () => 1;',
    'lazy.js': 'console.log(1);',
    'c.cjs': 'exports.c = 1;',
    'dead.cjs': 'exports.dead = 1;',
    'worker.js': 'postMessage(1);',
    'logo.png': 'x'.repeat(20_000),
  });
  assert.deepEqual(of('main.js').imports.map(Object.values), [
    ['a.js', 'import', './a.js', 1, true],
    ['lazy.js', 'dynamic-import', './lazy.js', 2, true],
    ['c.cjs', 'require', './c.cjs', 3, true],
    ['logo.png', 'url', './logo.png', 3, true],
    ['worker.js', 'worker', './worker.js', 4, true],
    ['dead.cjs', 'require', './dead.cjs', 5, false],
  ]);
  const facts = (id) => [of(id).type, of(id).isEntry, of(id).isIncluded];
  assert.deepEqual(facts('main.js'), ['esm', true, true]);
  assert.deepEqual(facts('logo.png'), ['asset', false, true]);
  assert.deepEqual(facts('dead.cjs'), ['commonjs', false, false]);
  assert.deepEqual(facts('worker.js').slice(1), [false, true]);
});

test('an export is used by the modules whose remaining code reads it, through barrels and namespaces', async (t) => {
  const { exportsOf } = await analyse(t, {
    'main.js': `import { add, LIMIT } from './barrel.js'; import './other.js'; console.log(add(), LIMIT);`,
    'other.js': `import * as math from './math.js'; console.log(math.add(), math.mul()); const f = () => math.sub();`,
    'barrel.js': `export * from './math.js';`,
    'math.js': `export const add = () => 1, sub = () => 2, LIMIT = 3; export function mul() {} export default class {}`,
  });
  const found = exportsOf('math.js');
  found.add.usedBy.sort();
  assert.deepEqual(found, {
    add: usedBy('main.js', 'other.js'),
    LIMIT: usedBy('main.js'),
    mul: usedBy('other.js'),
    sub: UNUSED,
    default: UNUSED,
  });
});

test('exports that are read by name from require() and import() are told from the others', async (t) => {
  const { exportsOf, of } = await analyse(t, {
    'main.js': `const { a } = require('./lib.cjs'); import('./lazy.js').then(({ b }) => console.log(a, b));`,
    'lib.cjs': 'exports.a = () => 1;\nexports.z = () => 2;',
    'lazy.js': 'export const b = () => 1, z = () => 2;',
  });
  assert.deepEqual(exportsOf('lib.cjs'), { a: usedBy('main.js'), z: UNUSED });
  assert.deepEqual(exportsOf('lazy.js'), { b: usedBy('main.js'), z: UNUSED });
  assert.deepEqual([of('lib.cjs').keptBy, of('lazy.js').keptBy], [[], []]);
});

test('a statement with a side effect is placed in the source as written', async (t) => {
  const { keepers } = await analyse(t, {
    'main.js': `import './setup.ts';`,
    'setup.ts': [
      '\uFEFFinterface Gone {',
      '  é: string;',
      '}',
      'const pure: number[] = /* #__PURE__ */ Array.from([1]);',
      '  globalThis.ready = true as boolean;',
      'export const started = start();',
    ].join('\n'),
  });
  const effects = keepers('setup.ts', 'side-effect');
  assert.deepEqual(effects.map(placeOf), ['setup.ts:5', 'setup.ts:6']);
  assert.equal(effects[0].column, 2);
  assert.match(effects[0].text, /^globalThis\.ready = true/);
  assert.match(effects[1].text, /started = start\(\)/);
});

test('an escape is placed where the object is handed on', async (t) => {
  const { keepers, exportsOf } = await analyse(t, {
    'main.js': [
      `import * as all from './all.js';`,
      `const lib = require('./lib.cjs');`,
      `console.log(all);`,
      `console.log(lib);`,
      `console.log(require('./leaky.cjs').a);`,
      `import('./lazy.js').then(console.log);`,
    ].join('\n'),
    'all.js': 'export const a = () => 1;',
    'lazy.js': 'export const a = () => 1;',
    'lib.cjs': 'exports.a = () => 1;',
    'leaky.cjs': 'exports.a = () => 1;\nexports.b = () => 2;\nregister(exports);',
  });
  assert.deepEqual(keepers('all.js', 'namespace-escapes').map(placeOf), ['main.js:3']);
  assert.deepEqual(keepers('lazy.js', 'namespace-escapes').map(placeOf), ['main.js:6']);
  assert.match(keepers('lib.cjs', 'exports-escape').map(placeOf).join(), /^main\.js:[24]$/);
  assert.deepEqual(keepers('leaky.cjs', 'exports-escape').map(placeOf), ['leaky.cjs:3']);
  assert.equal(exportsOf('all.js').a.isUsed, true);
});

test('what is harmless is not blamed', async (t) => {
  const { of, keepers } = await analyse(t, {
    'main.js': [
      `import made from './made.cjs';`,
      `console.log(made.a(), require('./front.cjs').a);`,
      `new Worker(new URL('./worker.js', import.meta.url));`,
    ].join('\n'),
    'package.json': { name: 'app' },
    'made.cjs': 'module.exports = make();',
    'front.cjs': `module.exports = require('./back.cjs');`,
    'back.cjs': `/** A licence. */\n'use strict';\nexports.a = 1;`,
    'worker.js': 'postMessage(1);',
  });
  assert.deepEqual(keepers('made.cjs', 'exports-escape').map(placeOf), ['made.cjs:1']);
  assert.deepEqual(keepers('front.cjs', 'exports-escape'), []);
  assert.deepEqual(of('back.cjs').keptBy, []);
  assert.deepEqual(keepers('worker.js', 'no-side-effects-field'), []);
});

test('the sideEffects field is blamed only where it is missing', async (t) => {
  const fields = { silent: undefined, pure: false, listed: ['./index.js'] };
  const files = {
    'main.js': Object.keys(fields)
      .map((name) => `import { ${name} } from '${name}';`)
      .join('\n'),
  };
  for (const [name, sideEffects] of Object.entries(fields)) {
    files[`node_modules/${name}/package.json`] = { name, version: '1.2.3', sideEffects };
    files[`node_modules/${name}/index.js`] = `export const ${name} = register();`;
  }
  const { of, keepers } = await analyse(t, files);
  const blamed = (name) => keepers(`node_modules/${name}/index.js`, 'no-side-effects-field').length;
  assert.deepEqual([blamed('silent'), blamed('listed')], [1, 0]);
  assert.deepEqual(
    of('main.js')
      .imports.filter(({ isLive }) => isLive)
      .map(({ specifier }) => specifier),
    ['silent', 'listed'],
  );
  const { name, version, folder } = of('node_modules/silent/index.js').package;
  assert.deepEqual([name, version], ['silent', '1.2.3']);
  assert.match(folder, /^(\.\/)?node_modules\/silent$/);
});

test('eval, the exports of a library, externals and development mode are reported', async (t) => {
  const files = {
    'main.js': `import './eval.js'; import fs from 'node:fs'; export const api = () => fs;`,
    'eval.js': `const hidden = 1; eval('hidden');`,
  };
  const { of, keepers, reasons } = await analyse(t, files, { target: 'node', output: { format: 'esm' } });
  assert.equal(keepers('eval.js', 'eval').length, 1);
  assert.equal(keepers('main.js', 'entry-exports').length, 1);
  assert.equal(of('node:fs').type, 'external');
  assert.equal(reasons.isTreeShaken, true);
  assert.equal((await analyse(t, files, { target: 'node', mode: 'development' })).reasons.isTreeShaken, false);
});

for (const minimize of [false, true, 'max']) {
  test(`files are shared out among their modules, with minimize: ${minimize}`, async (t) => {
    const files = {
      'main.js': `import './a.css'; import logo from './logo.png'; import('./lazy.js'); console.log(logo, '${'é'.repeat(1000)}');`,
      'lazy.js': `console.log('${'x'.repeat(3000)}');`,
      'a.css': `a::after { content: '${'y'.repeat(500)}' }`,
      'logo.png': 'x'.repeat(20_000),
    };
    const { result, reasons, idOf } = await analyse(t, files, { devtool: 'source-map', optimization: { minimize } });
    const outputs = result.files.filter(({ fileName }) => !fileName.endsWith('.map'));
    assert.deepEqual(
      Object.fromEntries(reasons.files.map(({ fileName, size }) => [fileName, size])),
      Object.fromEntries(outputs.map(({ fileName, code, source }) => [fileName, Buffer.byteLength(code ?? source)])),
    );
    const written = {};
    for (const { size: whole, modules } of reasons.files) {
      assert.ok(modules.reduce((sum, { size }) => sum + size, 0) <= whole);
      for (const { module, size } of modules) written[idOf(module)] = (written[idOf(module)] ?? 0) + size;
    }
    for (const [id, size] of Object.entries({ 'main.js': 2000, 'lazy.js': 3000, 'a.css': 500, 'logo.png': 20_000 })) {
      assert.ok(Math.abs(written[id] - size) < size * 0.3, `${id} wrote ${written[id]} bytes, not about ${size}`);
    }
  });
}

test('cycles follow import and require(), but not import()', async (t) => {
  const { reasons, idOf } = await analyse(t, {
    'main.js': `import './a.js'; import './x.cjs'; import './self.js'; import('./lazy.js');`,
    'a.js': `import './b.js'; console.log(1);`,
    'b.js': `import './c.js';`,
    'c.js': `import './a.js';`,
    'x.cjs': `require('./y.cjs');`,
    'y.cjs': `require('./x.cjs');`,
    'self.js': `import './self.js'; console.log(2);`,
    'lazy.js': `import './main.js';`,
  });
  const cycles = reasons.cycles.map((cycle) => cycle.map(idOf).sort().join(' '));
  assert.deepEqual(cycles.sort(), ['a.js b.js c.js', 'self.js', 'x.cjs y.cjs']);
});
