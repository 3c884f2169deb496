'use strict';

// Sources on which two features meet, each with what it must print.

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { buildAndRun, inMode, project } = require('./support/project.js');

const es5 = { target: ['node', 'es5'] };

/** Each is [name, files with the entry first, output, config]. */
const programs = [
  [
    'top-level await in TypeScript is not a call or an index',
    {
      'main.ts': `import { a } from './a'; import { b } from './b'; console.log(a, b);`,
      'a.ts': 'export const a = await (Promise.resolve(1));',
      'b.ts': 'export const b = await [2];',
    },
    '1 [ 2 ]',
  ],
  [
    'a type as the default export is erased',
    {
      'main.ts': `import './own'; import './imported'; import './plain'; console.log('ran');`,
      'own.ts': 'export interface I { a: 1 } export default I;',
      'imported.ts': `import type { I } from './own'; export default I;`,
      'plain.ts': `import { I } from './own'; export default I;`,
    },
    'ran',
  ],
  [
    'an empty import clause in TypeScript loads nothing',
    { 'main.ts': `import {} from './b'; console.log('main');`, 'b.ts': `console.log('b');` },
    'main',
  ],
  [
    'an ambient const enum has its values',
    {
      'main.ts': `import { E } from './e'; declare const enum D { A = 3 } console.log(D.A, E.B);`,
      'e.ts': 'export declare const enum E { B = 4 }',
    },
    '3 4',
  ],
  [
    'the AMD branch of a UMD wrapper that tests exports first is dead',
    { 'main.js': `if (typeof exports === 'object') console.log('commonjs'); else define(['absent'], function () {});` },
    'commonjs',
  ],
  [
    'exports escape through the value of an assignment or a definition',
    {
      'main.js': `console.log(require('./a').read(), require('./b').read());`,
      'a.js': 'var api = module.exports = {}; module.exports.g = 2; module.exports.read = () => api.g;',
      'b.js': `var api = Object.defineProperty(exports, 'x', { value: 1 }); exports.g = 3; exports.read = () => api.g;`,
    },
    '2 3',
  ],
  [
    'define sees optional chains that are lowered, and its values are lowered too',
    { 'main.js': 'console.log(process.env?.API, PICK());' },
    'x 1',
    { ...es5, define: { 'process.env.API': '"x"', PICK: '() => 1' } },
  ],
  [
    'an inner variable does not capture a name in a defined value',
    { 'main.js': `console.log((function (process) { return typeof PID + process; })('!'));` },
    'number!',
    { define: { PID: 'process.pid' } },
  ],
  [
    'dead branches and optional requests survive lowering to a state machine',
    {
      'main.js': `(async () => {
        if (process.env.NODE_ENV === 'test') await import('absent');
        try { await 0; require('absent'); } catch (error) { console.log(error.code); }
      })();`,
    },
    'MODULE_NOT_FOUND',
    es5,
  ],
  [
    'an operand is read before the await that follows it',
    {
      'main.js':
        'var n = 0; (async () => { var a = n + await (n = 5, 1); n += await (n = 9, 1); console.log(a, n); })();',
    },
    '1 6',
    es5,
  ],
  [
    'a context takes a regular expression that is lowered',
    { 'main.js': String.raw`console.log(require.context('./l', false, /\.js$/u).keys().join());`, 'l/a.js': '' },
    './a.js',
    es5,
  ],
  [
    'lowered code uses the real built-ins, whatever the source calls its own variables',
    {
      'main.mjs': `import { Symbol, WeakMap } from './own.mjs';
        class A { #a = 1; a() { return this.#a; } }
        for (const x of new Set([2])) console.log(x, new A().a(), Symbol, WeakMap);`,
      'own.mjs': 'export const Symbol = 3, WeakMap = 4;',
    },
    '2 1 3 4',
    es5,
  ],
  [
    'only a real pragma picks the classic JSX runtime',
    {
      'main.jsx': `// see the @jsx docs\nconsole.log(<b />, 'an @jsx pragma');`,
      'node_modules/react/jsx-runtime.js': 'exports.jsx = (tag) => tag;',
    },
    'b an @jsx pragma',
  ],
  [
    'a classic JSX factory may be a local variable',
    {
      'main.tsx': `/** @jsx h */\nenum E { A } function f(h: any) { return <b />; } console.log(f((tag: string) => tag), E.A);`,
    },
    'b 0',
  ],
  [
    'a standard decorator learns the name of its class',
    { 'main.js': 'function d(value, context) { console.log(context.name); } @d class Widget {}' },
    'Widget',
  ],
  [
    'an expression request into a built-in is left to Node',
    { 'main.js': `console.log(typeof require('fs/' + ['promises'][0]).readFile);` },
    'function',
  ],
  [
    'a call through an identity function passes no this',
    { 'main.mjs': 'function id(x) { return x; } const o = { m() { return this === o; } }; console.log(id(o.m)());' },
    'false',
  ],
];

for (const [name, files, printed, config] of programs) {
  test(name, async (t) => {
    const dir = project(t, files);
    for (const mode of ['cjs', 'dev', 'min', 'max']) {
      const { stdout } = await buildAndRun(dir, inMode(mode, { entry: `./${Object.keys(files)[0]}`, ...config }));
      assert.equal(stdout, `${printed}\n`, mode);
    }
  });
}

test('sloppy variables that are not what they seem survive minifying', async (t) => {
  const main = `console.log((function () { var arguments; return arguments.length; })(1),
    (function f() { f = 0; if (f) return 1; return 2; })());`;
  const config = { entry: './main.js', optimization: { minimize: true } };
  assert.equal((await buildAndRun(project(t, { 'main.js': main }), inMode('cjs', config))).stdout, '1 1\n');
});

test('import.meta works inside eval', async (t) => {
  const dir = project(t, { 'main.mjs': `console.log(import.meta.url.split('/').pop());` });
  assert.equal(
    (await buildAndRun(dir, inMode('esm', { entry: './main.mjs', mode: 'development', devtool: 'eval' }))).stdout,
    'main.mjs\n',
  );
});
