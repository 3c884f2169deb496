'use strict';

const assert = require('node:assert/strict');
const path = require('node:path');
const { test } = require('node:test');
const acorn = require('acorn');
const { runScript } = require('./support/chunks.js');
const { build, buildAndRun, project, runNode } = require('./support/project.js');

// Syntax of every edition, in a module, a CommonJS dependency and a lazy chunk, so the runtime is checked too.
const app = {
  'main.mjs': String.raw`
    import { Square, counter } from './shapes.mjs';
    import * as shapes from './shapes.mjs';
    import dependency from 'dependency';
    const print = (...values) => console.log(JSON.stringify(values));
    const [first, , third = 3, ...others] = new Set([1, 2]);
    const { side, ...rest } = { ...new Square(2), ['key' + first]: 0b11, counter };
    print(first, third, others, side, rest, Object.keys(shapes).sort(), dependency.power(2), 1_000);
    const later = [];
    for (let i = 0; i < 2; i++) later.push(() => i);
    for (const letter of 'a\u{1F600}') print(letter.length, later.map((run) => run()));
    print(new Square(3).describe(), Square.has(new Square(1)), Square.has({}), Square.made, [...counter(2)]);
    let settings = null;
    settings ??= { depth: 0 };
    settings.depth ||= 5;
    print(settings?.depth, settings.absent?.(), settings.absent?.deep.deeper ?? 'none');
    try { JSON.parse('{'); } catch { print('caught'); }
    import('./lazy.mjs').then(async ({ ticks }) => { for await (const tick of ticks()) print(tick); });`,
  'shapes.mjs': `
    class Shape { describe() { return 'shape'; } }
    export class Square extends Shape {
      static made = 0;
      static { this.made += 10; }
      #area;
      constructor(side = 1) { super(); this.side = side; this.#area = side ** 2; Square.made++; }
      get #label() { return \`square of \${this.#area}\`; }
      static has(value) { return #area in value; }
      describe() { return [super.describe(), (() => this.#label)()]; }
    }
    export function* counter(limit) { try { for (let i = 0; i < limit; i++) yield i; } finally { yield 'end'; } }`,
  'lazy.mjs': `
    import { counter } from './shapes.mjs';
    export async function* ticks() { yield await Promise.resolve('tick'); yield* counter(1); }`,
  'node_modules/dependency/index.js': `module.exports = { power: (base, { by = 3 } = {}) => base ** by };`,
};

function parses(code, ecmaVersion, sourceType = 'script') {
  try {
    return Boolean(acorn.parse(code, { ecmaVersion, sourceType }));
  } catch {
    return false;
  }
}

async function assertLowered(t, ecmaVersion, config, files = app) {
  const dir = project(t, files);
  const { stdout, result } = await buildAndRun(dir, { entry: './main.mjs', ...config });
  assert.equal(stdout, await runNode(['main.mjs'], { cwd: dir }));
  for (const { code } of result.files) acorn.parse(code, { ecmaVersion });
  return result;
}

for (const version of [5, 2015, 2016, 2017, 2018, 2019, 2020, 2021, 2022]) {
  test(`es${version} output parses as that edition, and behaves like its sources`, (t) =>
    assertLowered(t, version, { target: ['node', `es${version}`], optimization: { minimize: false } }));
}

const settings = {
  minified: { optimization: { minimize: true } },
  "minified with 'max'": { optimization: { minimize: 'max' } },
  'in development': { mode: 'development' },
  'with keepNames': { optimization: { keepNames: true } },
  'as a cjs library': { output: { format: 'cjs' } },
  'as a umd library': { output: { format: 'umd' } },
};
for (const [name, config] of Object.entries(settings)) {
  test(`es5 output is still es5 ${name}`, (t) => assertLowered(t, 5, { target: ['node', 'es5'], ...config }));
}

test('minifying brings in no newer syntax', (t) => {
  const main = String.raw`
    var a = process.argv[9], text = 'line\nbreak "both" \'quotes\' \u{1F600}\u2028';
    try { a.b; } catch (unused) { console.log(a == null ? text : a, a === null || a === void 0 ? void 0 : a.b, { a: a }); }
    a || (a = function () { return Math.pow(process.argv.length, 2); });
    console.log(a());`;
  const check = (minimize) =>
    assertLowered(t, 5, { target: ['node', 'es5'], optimization: { minimize } }, { 'main.mjs': main });
  return Promise.all([true, 'max'].map(check));
});

test('the es5 runtime for pages, workers and each library format is es5', async (t) => {
  const dir = project(t, { ...app, 'other.mjs': `export * from './shapes.mjs'; export * as all from 'dependency';` });
  const formats = ['iife', 'umd', 'amd', 'system'].map((format) => ['web', format]);
  for (const [platform, format] of [...formats, ['webworker', 'iife']]) {
    const config = {
      entry: { main: './main.mjs', other: './other.mjs' },
      target: [platform, 'es5'],
      output: { format },
    };
    for (const { code } of (await build(dir, config)).result.files) acorn.parse(code, { ecmaVersion: 5 });
  }
});

test('es5 output runs where newer built-ins are missing', async (t) => {
  const dir = project(t, {
    'main.js': `import * as ns from './lib.js'; console.log(new ns.Child().name(), Object.keys(ns), require('./lib.js').__esModule);`,
    'lib.js': `class Parent { name() { return 'parent'; } } export class Child extends Parent {}`,
  });
  const { result } = await build(dir, { entry: './main.js', target: ['web', 'es5'] });
  const removed = 'Symbol Map Set WeakMap Promise Reflect Proxy Object.assign Object.entries globalThis'.split(' ');
  const { lines } = runScript(`${removed.map((name) => `delete ${name};`).join('')}\n${result.code}`);
  assert.deepEqual(lines, ['parent Child true']);
});

for (const target of ['node', 'node18', ['node', 'esnext'], ['node', 'es2022']]) {
  test(`target ${target} leaves syntax that it has alone`, async (t) => {
    const result = await assertLowered(t, 2022, { target, optimization: { minimize: false } });
    const code = result.files.map((file) => file.code).join('\n');
    for (const syntax of [/#area in/, /static\s*\{/, /\?\?=/, /for await/]) assert.match(code, syntax);
  });
}

test('node12 loses optional chains', async (t) => {
  const files = { 'main.mjs': `console.log(process.absent?.name ?? 'none');` };
  await assertLowered(t, 2019, { target: 'node12' }, files);
});

const browserslists = {
  'a query': ['browserslist:ie 11', {}],
  '.browserslistrc': ['browserslist', { '.browserslistrc': '# old\nchrome 120\nie 11\n' }],
  'package.json': ['browserslist', { 'package.json': { browserslist: ['ie 11'] } }],
  'an environment': ['browserslist:legacy', { '.browserslistrc': '[modern]\nchrome 120\n\n[legacy]\nie 11\n' }],
};
const small = {
  'main.js': `class A { x = 1; } const read = (a) => a?.x ?? 0; console.log(read(new A()), read(null));`,
};

for (const [name, [target, files]] of Object.entries(browserslists)) {
  test(`browserslist from ${name} lowers for the oldest browser`, async (t) => {
    const { result } = await build(project(t, { ...small, ...files }), { entry: './main.js', target });
    acorn.parse(result.code, { ecmaVersion: 5 });
    assert.deepEqual(runScript(result.code).lines, ['1 0']);
  });
}

test('a browserslist query lowers no further than it must', async (t) => {
  const editionOf = async (query) => {
    const config = { entry: './main.js', target: `browserslist:${query}`, optimization: { minimize: false } };
    const { code } = (await build(project(t, small), config)).result;
    return [5, 2017, 2022].find((edition) => parses(code, edition));
  };
  assert.deepEqual([await editionOf('chrome 60'), await editionOf('chrome >= 120')], [2017, 2022]);
});

test('a target that makes no sense is a config error', async (t) => {
  for (const target of ['es4', 'browserslist:no such browser 1']) {
    await assert.rejects(
      build(project(t, small), { entry: './main.js', target }),
      ({ errors }) => errors[0].code === 'INVALID_CONFIG',
    );
  }
});

for (const mode of ['production', 'development']) {
  test(`${mode}: each helper is in the bundle once, however many modules need it`, async (t) => {
    const body = `class A {} class B extends A { async run() { const { a, ...b } = { ...this }; return [...b]; } }`;
    async function helperMarks(count) {
      const names = Array.from({ length: count }, (_, index) => `m${index}.${index % 2 ? 'cjs' : 'mjs'}`);
      const files = Object.fromEntries(names.map((name) => [name, `${body} console.log(new B() instanceof A);`]));
      const dir = project(t, { ...files, 'main.js': names.map((name) => `import './${name}';`).join('') });
      const { stdout, result } = await buildAndRun(dir, { entry: './main.js', mode, target: ['node', 'es5'] });
      assert.equal(stdout, 'true\n'.repeat(count));
      // The sources use none of these, so each comes from a helper.
      return result.code.match(/TypeError|setPrototypeOf|getOwnPropertySymbols|Promise/g).length;
    }
    assert.equal(await helperMarks(8), await helperMarks(2));
  });
}

test('helpers are not disturbed by top-level names of the sources', (t) => {
  const main = `
    const Object = 1, Symbol = 2, TypeError = 3, _class_call_check = 4, _inherits = 5;
    class A {} class B extends A {}
    console.log(Object, Symbol, TypeError, _class_call_check, _inherits, new B() instanceof A, { ...{ a: 1 } });`;
  return assertLowered(t, 5, { target: ['node', 'es5'], optimization: { minimize: false } }, { 'main.mjs': main });
});

const unsupported = {
  'top-level await': ['es5', 'await 0'],
  'a BigInt literal': ['es2019', '10n'],
};
for (const [name, [edition, syntax]] of Object.entries(unsupported)) {
  test(`${name} cannot be lowered to ${edition}: an error with its position`, async (t) => {
    const dir = project(t, { 'main.mjs': `import './lib.mjs';`, 'lib.mjs': `\nconsole.log(${syntax});` });
    await assert.rejects(build(dir, { entry: './main.mjs', target: ['node', edition] }), ({ errors }) => {
      const places = errors.map(({ code, file, line, column }) => [code, file, line, column]);
      assert.deepEqual(places, [['UNSUPPORTED_SYNTAX', path.join(dir, 'lib.mjs'), 2, 'console.log('.length]]);
      return true;
    });
  });
}

test('top-level await is lowered for an edition with no async functions', (t) =>
  assertLowered(
    t,
    2015,
    { target: ['node', 'es2015'] },
    {
      'main.mjs': `import { value } from './lib.mjs'; console.log(value);`,
      'lib.mjs': `export const value = await Promise.resolve('late');`,
    },
  ));
