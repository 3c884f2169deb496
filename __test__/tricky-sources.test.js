'use strict';

// Sources on which two features meet, each with what it must print.

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { assertLikeNode, buildAndRun, inMode, project, runNode } = require('./support/project.js');

const es5 = { target: ['node', 'es5'] };
const numbers = Array.from({ length: 300 }, (_, index) => index);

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
    'a JSX tag with a hyphen is an element, whatever its case',
    {
      'main.jsx': `import './classic.jsx'; console.log(<My-tag />, <_a-b></_a-b>);`,
      'classic.jsx': `/** @jsx h */ const h = (tag) => tag; console.log(<My-tag />);`,
      'node_modules/react/jsx-runtime.js': 'exports.jsx = (tag) => tag;',
    },
    'My-tag\nMy-tag _a-b',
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
  [
    'a variable outside an async function is read after the pause, not before',
    {
      'main.mjs': `main();
        const config = [1];
        function show(a, b) { console.log(a, b); }
        async function main() { const data = await 2; show(config, data); }
        (function () {
          for (var i = 0; i < 2; i++) { var last = i; (async () => { let zero = await 0; show(last, zero); })(); }
        })();`,
    },
    '[ 1 ] 2\n1 0\n1 0',
  ],
  [
    'a function in a dead block leaves a variable only where it would have made one',
    {
      'main.cjs': `function f() { return 'outer'; }
        function strict() { 'use strict'; const a = [1]; if (typeof module === 'undefined') { function f() {} g = f; } return [a, a, f()]; }
        function blocked() { let f = [2]; if (typeof module === 'undefined') { function f() {} } return [f, f]; }
        function sloppy() { if (typeof module === 'undefined') { function f() {} } return typeof f; }
        console.log(String([strict(), blocked(), sloppy()]));`,
    },
    '1,1,outer,2,2,undefined',
  ],
  [
    'a purity marker counts only at the start of a real comment',
    {
      'main.mjs': `const text = '// @__PURE__';
        console.log(text); // see /* @__PURE__ */
        console.log(2);
        // const x = /*#__PURE__*/
        console.log(3);`,
    },
    '// @__PURE__\n2\n3',
  ],
  [
    'a cast in an enum keeps the reverse mapping',
    { 'main.ts': `enum E { A = <any>'a', B = 'b' as any, C = 'c' } console.log(Object.keys(E).join());` },
    'A,a,B,b,C',
  ],
  [
    'define takes spread arguments',
    { 'main.js': `define(...[['exports'], function (exports) { console.log(typeof exports); }]);` },
    'object',
  ],
  [
    'a parameter that is declared again is not require',
    { 'main.js': `(function (load) { var load = console.log; load('nothing'); })(require);` },
    'nothing',
  ],
  [
    "a parameter called require does not capture an external's",
    { 'main.js': `((require) => import('ext'))(null).then((path) => console.log(path.basename('a/b')));` },
    'b',
    { externals: { ext: 'commonjs path' } },
  ],
  [
    'a method finds its siblings in a lazy barrel, even if its own module is needed whole',
    {
      'main.js': `import * as whole from 'p/f.js'; import './later.js'; console.log(Object.keys(whole));`,
      'later.js': `import './last.js';`,
      'last.js': `import * as ns from 'p'; console.log(ns.f());`,
      'node_modules/p/package.json': { sideEffects: false },
      'node_modules/p/index.js': `export { f } from './f.js'; export { g } from './g.js';`,
      'node_modules/p/f.js': `import './h.js'; export function f() { return this.g(); }`,
      'node_modules/p/g.js': `export const g = () => 'g';`,
      'node_modules/p/h.js': '',
    },
    "g\n[ 'f' ]",
  ],
  [
    'many names are found through many stars',
    {
      'main.js': `import * as ns from 'p'; console.log(ns.first() + ${numbers.map((n) => `ns.n${n}`).join(' + ')});`,
      'node_modules/p/package.json': { sideEffects: false },
      'node_modules/p/index.js': `export { extra } from './extra.js'; export * from './first.js';
        ${numbers.map((n) => `export * from './${n}.js';`).join('')}`,
      'node_modules/p/first.js': 'export function first() { return this.extra; }',
      'node_modules/p/extra.js': 'export const extra = 1000;',
      ...Object.fromEntries(numbers.map((n) => [`node_modules/p/${n}.js`, `export const n${n} = 1;`])),
    },
    '1300',
  ],
  [
    'a name that two stars offer at each of many levels is found',
    {
      'main.js': `import { x } from './0.js'; console.log(x);`,
      ...Object.fromEntries(
        numbers
          .slice(0, 40)
          .flatMap((n) => [
            [`${n}.js`, `export * from './a${n}.js'; export * from './b${n}.js';`],
            ...['a', 'b'].map((side) => [`${side}${n}.js`, `export { x } from './${n + 1}.js';`]),
          ]),
      ),
      '40.js': 'export const x = 1;',
    },
    '1',
  ],
  [
    "a module's own names do not clash with those that the bundler shares it under",
    {
      'main.js': `import a, * as ns from './foo.js'; import { foo_default, $namespace, $default } from './foo.js';
        import('./foo.js').then((again) => console.log(a, foo_default, $namespace, $default, again === ns));`,
      'foo.js': 'export default [1]; export const foo_default = [2], $namespace = [3], $default = [4];',
    },
    '[ 1 ] [ 2 ] [ 3 ] [ 4 ] true',
  ],
  [
    'two treatments of one file stay apart in a shared module',
    {
      'main.js': `import { text, url } from './both.js'; import('./both.js').then(() => console.log(text, url.slice(0, 5)));`,
      'both.js': `export { default as text } from '!!raw-loader!./a.svg'; export { default as url } from '!!url-loader!./a.svg';`,
      'a.svg': '<svg/>',
    },
    '<svg/> data:',
  ],
  [
    'export * passes on an awaited external',
    {
      'main.js': `import * as all from './star.js'; import { a } from './star.js'; console.log(a, Object.keys(all));`,
      'star.js': `export * from 'ext';`,
    },
    "1 [ 'a' ]",
    { externals: { ext: 'promise Promise.resolve({ a: 1 })' } },
  ],
  [
    'an awaited external keeps its attributes',
    { 'main.js': `import data from 'ext' with { type: 'json' }; console.log(data);`, 'data.json': '[1]' },
    '[ 1 ]',
    { externals: { ext: 'import ../data.json' } },
  ],
  [
    'a CommonJS module may import itself',
    {
      'main.js': `console.log(require('./self.js').read());`,
      'self.js': `import * as self from './self.js'; module.exports.a = 1; module.exports.read = () => self.a;`,
    },
    '1',
  ],
  [
    'an alias may lead to a built-in that ends in its name',
    { 'main.js': `console.log(typeof require('promises').readFile);` },
    'function',
    { resolve: { alias: { promises: 'fs/promises' } } },
  ],
  [
    'a package.json may have a key twice',
    {
      'main.js': `import value from './marked.cjs'; console.log(value.default);`,
      'marked.cjs': 'exports.__esModule = true; exports.default = 1;',
      'package.json': '{ "version": "1", "type": "module", "version": "2" }',
    },
    '1',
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

test('a string that is no directive does not become one', async (t) => {
  const main = String.raw`function a() { ; 'use strict'; return this; }
    function b() { if (typeof module === 'object') 'use strict'; return this; }
    function c() { 'use\x20strict'; return this; }
    function d() { 'use\x20strict'; 'use strict'; return this; }
    console.log([a, b, c, d].map((f) => typeof f()).join());`;
  for (const minimize of [false, true]) {
    await assertLikeNode(t, { 'main.cjs': main }, { modes: ['cjs'], config: { optimization: { minimize } } });
  }
});

test('a function may be the body of an if in sloppy code, and only there', async (t) => {
  const main = `if (process.pid) function f() { return 1; } else function g() {}
    console.log(f(), typeof g);`;
  await assertLikeNode(t, { 'main.cjs': main }, { modes: ['cjs', 'dev'] });
  for (const faulty of [`'use strict'; ${main}`, 'while (0) function f() {}', 'if (0) function* f() {}']) {
    const dir = project(t, { 'main.cjs': faulty });
    await assert.rejects(buildAndRun(dir, inMode('cjs', { entry: './main.cjs' })), /main\.cjs:1:\d+: .*SYNTAX_ERROR/);
  }
});

test('a function in a block makes no var where an enclosing block has its name', async (t) => {
  const blocks = [
    '{ let outer; { function outer() {} } }',
    '{ class outer {} if (process.pid) function outer() {} }',
    'for (const outer of [1]) { function outer() {} }',
    'for (let outer = 1; outer--; ) { function outer() {} }',
    'switch (1) { case 0: let outer; case 1: { function outer() {} } }',
    'try { throw {}; } catch ({ outer }) { { function outer() {} } }',
    'try { throw 1; } catch (outer) { { function outer() {} } }',
    '{ let outer; } { function outer() {} }',
  ];
  const functions = blocks.map((block) => `function () { ${block} return typeof outer; }`);
  const report = `console.log([${functions}].map((f) => f()).join());`;
  const main = `globalThis.outer = 1; ${report} (function (outer) { ${report} })('text');`;
  for (const minimize of [false, true]) {
    await assertLikeNode(t, { 'main.cjs': main }, { modes: ['cjs'], config: { optimization: { minimize } } });
  }
});

test('names and text of any length keep their value, up to the last byte of a file', async (t) => {
  const lengths = Array.from({ length: 35 }, (_, length) => length);
  const oddities = ['"', "'", '\\', '`', '${', '\n', '\x7f', '\x85', 'é', '\u2028', '\ufeff', '\ud800', '😀', 'null'];
  const texts = lengths.flatMap((length) => oddities.map((oddity) => 'x'.repeat(length) + oddity + oddity));
  const names = lengths.map((length) => `instanceof${'_'.repeat(length + 1)}`);
  const files = {
    'main.cjs': `const all = [require('./a.json'), require('./text.cjs'), ${names.map((name) => `require('./${name}.cjs')`)}];
      console.log(JSON.stringify(all));`,
    'a.json': texts,
    'text.cjs': `module.exports = [${JSON.stringify(texts)}, ${lengths.map((length) => `\`${'x'.repeat(length)}\${1}$\\\`\``)}]`,
    ...Object.fromEntries(
      names.map((name) => [`${name}.cjs`, `var ${name} = ${name.length}; module.exports = ${name}`]),
    ),
  };
  await assertLikeNode(t, files, { modes: ['cjs', 'min'] });
});

test('a long sum of strings is folded in pieces, and keeps its value', async (t) => {
  const main = `const text = ${Array.from({ length: 3000 }, (_, index) => `'${index},'`).join(' + ')}; console.log(text);`;
  const dir = project(t, { 'main.mjs': main });
  const { stdout, result } = await buildAndRun(dir, inMode('min', { entry: './main.mjs' }));
  assert.equal(stdout, await runNode(['main.mjs'], { cwd: dir }));
  const pieces = result.code.split('+').length;
  assert.ok(pieces > 1 && pieces < 30, `${pieces} pieces`);
});

test('import.meta works inside eval', async (t) => {
  const dir = project(t, { 'main.mjs': `console.log(import.meta.url.split('/').pop());` });
  assert.equal(
    (await buildAndRun(dir, inMode('esm', { entry: './main.mjs', mode: 'development', devtool: 'eval' }))).stdout,
    'main.mjs\n',
  );
});
