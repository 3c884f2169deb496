'use strict';

const assert = require('node:assert/strict');
const path = require('node:path');
const { test } = require('node:test');
const ts = require('typescript');
const { printed } = require('./support/outcome');
const { assertLikeNode, buildAndRun, inMode, project, runNode } = require('./support/project');

/** Compares the bundle with what TypeScript's own output prints. The first file is the entry. */
async function assertLikeTypeScript(t, files, compilerOptions = {}) {
  const tsconfig = { compilerOptions: { target: 'ES2022', ...compilerOptions } };
  const dir = project(t, { ...files, 'tsconfig.json': tsconfig });
  const forNode = { module: 'commonjs', esModuleInterop: true, allowJs: true, noLib: true, types: [], outDir: 'tsc' };
  const { options } = ts.convertCompilerOptionsFromJson({ ...tsconfig.compilerOptions, ...forNode }, dir);
  const names = Object.keys(files);
  ts.createProgram(
    names.map((name) => path.join(dir, name)),
    options,
  ).emit();
  const expected = await runNode([`tsc/${path.parse(names[0]).name}.js`], { cwd: dir });
  assert.notEqual(expected, '');
  for (const mode of ['esm', 'dev', 'min']) {
    assert.equal((await buildAndRun(dir, inMode(mode, { entry: `./${names[0]}` }))).stdout, expected);
  }
}

test('modern JavaScript passes through', (t) =>
  assertLikeNode(t, {
    'entry.mjs': String.raw`
      class Counter {
        static #made = 0;
        #n = 1_000n;
        static { Counter.#made++; }
        static has = (value) => #n in value;
        async *[Symbol.asyncIterator]() { yield this.#n ** 2n; }
      }
      const options = { depth: null };
      options.depth ??= 0b11;
      options.name ||= /(?<word>[\p{L}--[a-z]]+)/dv.exec('abcDEF')?.groups.word;
      try { JSON.parse('{'); } catch { console.log(options, Counter.has(new Counter()), Counter.has({})); }
      (async () => { for await (const value of new Counter()) console.log(value); })();`,
  }));

test('types of every kind are erased', (t) =>
  assertLikeTypeScript(t, {
    'entry.ts': `
      import type Default from './types';
      import { type Pair, Store, Options } from './index';
      import * as onlyTypes from './types';
      declare global { interface Window { extra: 1 } }
      declare module 'elsewhere' { export const x: number; }
      const pair: Pair<1> | onlyTypes.Options | Default = [1, 1] as const;
      const isText = (value: unknown): value is string => typeof value === 'string';
      const first = <const T,>(list: readonly T[], fallback?: T): T => list[0]! ?? fallback;
      let later!: Options;
      console.log(first<number>(pair as any), isText(<unknown>'a'), new Store<string>('item').get(), later, 1 < 2 == 3 > 2);`,
    'index.ts': `export type { Pair } from './types'; export { Options } from './types'; export * from './store';`,
    'types.ts': `export type Pair<T> = [T, T]; export interface Options {} export default interface Default {}`,
    'store.ts': `
      abstract class Base<T> { abstract get(): T; declare tag: string; [key: string]: unknown; }
      export class Store<in out T> extends Base<T> implements Object {
        constructor(protected readonly item: T) { super(); }
        override get(): T;
        override get(index?: number) { return this.item; }
        optional?(): void;
      }`,
  }));

test('enums and const enums work locally, across files and as objects', (t) =>
  assertLikeTypeScript(t, {
    'entry.ts': `
      import { Colour, Size } from './enums';
      import * as all from './enums';
      enum Derived { Next = Colour.Blue + 1, Twice = Size.Large * 2 }
      function local() { enum Colour { Red = 'shadow' } return Colour.Red; }
      console.log(Colour, Derived, Size.Small, all.Size.Large, Size['Label'], Colour[Colour.Green], local());`,
    'enums.ts': `
      export enum Colour { Red, Green = 5, Blue }
      export const enum Size { Small = 1 << 2, Large = ~Small >>> 28, Label = 'size' }`,
  }));

test('namespaces nest, alias and merge', (t) =>
  assertLikeTypeScript(t, {
    'entry.ts': `
      import { Shapes, Short } from './shapes';
      import Circle = Shapes.Round.Circle;
      console.log(new Circle().radius, Shapes.Round.Kind.Disc, Short.unit, Object.keys(Shapes).sort());`,
    'shapes.ts': `
      export namespace Shapes { const hidden = 2; export const unit = hidden * 2; }
      export namespace Shapes.Round { export class Circle { radius = unit; } export enum Kind { Ring, Disc } }
      export import Short = Shapes;`,
  }));

test('import = and export = meet ES imports', (t) =>
  assertLikeTypeScript(t, {
    'entry.ts': `
      import viaDefault from './legacy';
      import viaRequire = require('./legacy');
      import modern = require('./modern');
      import type Erased = require('./absent');
      console.log(viaDefault === viaRequire, viaRequire(), modern.default, modern.named);`,
    'legacy.ts': `import path = require('node:path'); export = () => path.posix.sep;`,
    'modern.ts': `export default 'default'; export const named = 'named';`,
  }));

const fields = {
  'entry.ts': `
    class Base { set watched(value: number) { console.log('setter', value); } }
    class Child extends Base { watched = 1; bare?: number; static count = 2; }
    console.log(Object.keys(new Child()), Child.count);`,
};
for (const options of [
  { target: 'ESNext' },
  { target: 'ES2020' },
  { target: 'ES2020', useDefineForClassFields: true },
  { target: 'ESNext', useDefineForClassFields: false },
]) {
  test(`class fields follow ${JSON.stringify(options)}`, (t) => assertLikeTypeScript(t, fields, options));
}

test('JSX children, spreads and entities compile as TypeScript compiles them', (t) =>
  assertLikeTypeScript(
    t,
    {
      'entry.jsx': `
        import * as React from './react';
        const ui = { Row: 'row' }, rest = { b: 2 };
        console.log(JSON.stringify(
          <ui.Row a="1" {...rest} c={<></>} d='&lt;&#x41;&nbsp;'>
            text {1}{' '}
            {[1, 2].map((n) => <li key={n}>{n > 1 && <b />}</li>)}
            &copy; &unknown; "quoted"
          </ui.Row>
        ));`,
      'react.js': `export const Fragment = 'fragment'; export const createElement = (...args) => args;`,
    },
    { jsx: 'react' },
  ));

/** A JSX library whose elements say which package and runtime made them. */
function jsxPackage(name) {
  const runtime = `exports.jsx = exports.jsxs = exports.jsxDEV = (tag) => '${name} ' + tag; exports.Fragment = 'fragment';`;
  return { [`node_modules/${name}/jsx-runtime.js`]: runtime, [`node_modules/${name}/jsx-dev-runtime.js`]: runtime };
}
const jsxPackages = { ...jsxPackage('react'), ...jsxPackage('preact'), ...jsxPackage('other') };

test('JSX uses the automatic runtime by default, in .jsx, .tsx and CommonJS files', async (t) => {
  const files = {
    'entry.jsx': `import b from './b.tsx'; import c from './c.jsx'; console.log(<a />, b, c);`,
    'b.tsx': 'export default <></> as string;',
    'c.jsx': 'module.exports = <c />;',
    ...jsxPackages,
  };
  for (const mode of ['production', 'development']) {
    assert.equal(await printed(t, files, { mode }), 'react a react fragment react c');
  }
});

test('the JSX source comes from a comment, else the config, else tsconfig', async (t) => {
  const files = {
    'entry.tsx': `import b from './b'; console.log(<a />, b);`,
    'b.tsx': '/** @jsxImportSource react */\nexport default <b />;',
    'tsconfig.json': { compilerOptions: { jsx: 'react-jsx', jsxImportSource: 'preact' } },
    ...jsxPackages,
  };
  assert.equal(await printed(t, files), 'preact a react b');
  assert.equal(await printed(t, files, { jsx: { importSource: 'other' } }), 'other a react b');
});

test('the classic runtime calls the configured pragmas', async (t) => {
  const files = {
    'entry.tsx': `import { h, Group } from './h'; console.log(JSON.stringify(<><a id="1" /></>));`,
    'h.ts': `export const h = (...args: unknown[]) => args, Group = 'group';`,
  };
  const jsx = { runtime: 'classic', pragma: 'h', pragmaFrag: 'Group' };
  assert.deepEqual(JSON.parse(await printed(t, files, { jsx })), ['group', null, ['a', { id: '1' }]]);
});

test('.mts imports CommonJS as Node does, and .cts may use either syntax', async (t) => {
  const files = {
    'entry.mts': `import a from './a.cts'; import { b } from './b.cts'; console.log(a.default as string, b);`,
    'a.cts': `exports.__esModule = true; exports.default = 'inner' as string;`,
    'b.cts': `export const b: string = 'b';`,
  };
  assert.equal(await printed(t, files), 'inner b');
});

test('JSON is imported whole, by key, as a namespace, lazily and by require', async (t) => {
  const files = {
    'entry.js': `
      import data, { version } from './data.json';
      import * as ns from './data.json';
      import required from './required.cjs';
      console.log(data.list[1], version, ns.default === data, required === data);
      import('./data.json').then((lazy) => console.log(lazy.default === data));`,
    'required.cjs': `module.exports = require('./data.json');`,
    'data.json': { version: '1.2.3', list: [1, 2] },
  };
  for (const mode of ['production', 'development']) {
    assert.equal(await printed(t, files, { mode }), '2 1.2.3 true true\ntrue');
  }
});

test('files that are empty, or hold only comments or types, are modules', async (t) => {
  const files = {
    'entry.js': `import './empty.js'; import './comment.mjs'; import * as ns from './types.ts'; console.log(Object.keys(ns), require('./empty.js'));`,
    'empty.js': '',
    'comment.mjs': '// nothing',
    'types.ts': 'export type Nothing = never;',
  };
  assert.equal(await printed(t, files), '[] {}');
});
