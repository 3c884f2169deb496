'use strict';

const assert = require('node:assert/strict');
const path = require('node:path');
const { test } = require('node:test');
const acorn = require('acorn');
const { buildAndRun, inMode, project, runNode } = require('./support/project');

/**
 * Builds without minifying, so that what goes is the work of tree shaking, and checks that no text
 * starting with DROP_ is left. The first file is the entry. `read` holds the names of the files that the build read.
 */
async function shake(t, files, config = {}) {
  const dir = project(t, files);
  const { stdout, result } = await buildAndRun(dir, inMode('esm', { entry: `./${Object.keys(files)[0]}`, ...config }));
  assert.deepEqual(
    result.files.flatMap((file) => file.code.match(/DROP_\w+/g) ?? []),
    [],
  );
  return { dir, stdout, code: result.code, read: result.watchFiles.map((file) => path.basename(file)) };
}

test('ES modules are hoisted into one scope, with no wrappers or runtime', async (t) => {
  const { stdout, code } = await shake(t, {
    'entry.js': `import a, { value } from './a.js'; import * as b from './b.js'; console.log(a, value, b.value);`,
    'a.js': `export const value = process.argv.length; export default [value];`,
    'b.js': `import { value as other } from './a.js'; export const value = other + 1;`,
  });
  assert.equal(stdout, '[ 2 ] 2 3\n');
  // The sources have no functions, so any function would be the bundler's.
  assert.doesNotMatch(JSON.stringify(acorn.parse(code, { ecmaVersion: 'latest', sourceType: 'module' })), /Function/);
});

test('unused declarations go, along with what only they use, and effects stay', async (t) => {
  const { dir, stdout } = await shake(t, {
    'entry.mjs': `import { used, importedOnly } from './lib.mjs'; console.log(used());`,
    'lib.mjs': `
      import { helper } from './helper.mjs';
      export const used = () => 'used';
      export const importedOnly = 'DROP_IMPORTED';
      export function ping() { return pong('DROP_PING'); }
      function pong() { return ping(helper, 'DROP_PONG'); }
      export class Unused { method() { return 'DROP_CLASS'; } }
      export const table = { list: ['DROP_LITERAL', /x/, -1, \`text\`], get lazy() { return console.log(); } };
      export const noisy = console.log('effect');
      export default function () { return 'DROP_DEFAULT'; }`,
    'helper.mjs': `console.log('helper runs'); export const helper = 'DROP_HELPER';`,
  });
  assert.equal(stdout, await runNode(['entry.mjs'], { cwd: dir }));
});

test('a namespace that is only read by name is shaken, and one that escapes is not', async (t) => {
  const { stdout } = await shake(t, {
    'entry.js': `
      import * as read from './read.js';
      import * as escaped from './escaped.js';
      console.log(read.a, read['b'], Object.values(escaped).join());`,
    'read.js': `export const a = 'a'; export const b = 'b'; export const c = 'DROP_MEMBER';`,
    'escaped.js': `export const x = 'x'; export const y = 'y';`,
  });
  assert.equal(stdout, 'a b x,y\n');
});

test('a script drops the exports of its entry, and a library keeps them', async (t) => {
  const entry = (marker) => ({ 'entry.js': `export const api = '${marker}'; console.log('runs');` });
  assert.equal((await shake(t, entry('DROP_EXPORT'), { output: { format: 'iife' } })).stdout, 'runs\n');
  assert.match((await shake(t, entry('KEEP_EXPORT'))).code, /KEEP_EXPORT/);
});

test('calls marked pure go when their result is unused', async (t) => {
  const { stdout } = await shake(t, {
    'entry.js': `
      const make = (text) => (console.log(text), text);
      class Maker { constructor(text) { console.log(text); } }
      const a = /* #__PURE__ */ make('DROP_CALL');
      const b = /* @__PURE__ */ new Maker('DROP_NEW');
      const c = /*#__PURE__*/ (() => make('DROP_IIFE'))();
      /*#__PURE__*/ make('DROP_STATEMENT');
      const used = /*#__PURE__*/ make('used');
      const unmarked = make('unmarked');
      console.log(used);`,
  });
  assert.equal(stdout, 'used\nunmarked\nused\n');
});

test('calls of a function marked #__NO_SIDE_EFFECTS__ go, in other modules too, but not their arguments', async (t) => {
  const { stdout } = await shake(t, {
    'entry.js': `
      import { declared, arrow } from './barrel.js';
      declared('DROP_DECLARED');
      const unused = arrow('DROP_ARROW');
      arrow(console.log('argument'));
      console.log(declared('used'));`,
    'barrel.js': `export * from './lib.js';`,
    'lib.js': `
      /* #__NO_SIDE_EFFECTS__ */ export function declared(text) { globalThis.last = text; return text; }
      export const arrow = /* @__NO_SIDE_EFFECTS__ */ (text) => { globalThis.last = text; };
      declared('DROP_LOCAL');`,
  });
  assert.equal(stdout, 'argument\nused\n');
});

test('unused TypeScript enums and JSX elements go', async (t) => {
  const { stdout } = await shake(t, {
    'entry.ts': `import { Used } from './lib'; console.log(Used.A);`,
    'lib.tsx': `export enum Used { A = 'a' } export enum Unused { A = 'DROP_ENUM' } export const view = <p>DROP_JSX</p>;`,
    'node_modules/react/jsx-runtime.js': 'exports.jsx = () => {};',
  });
  assert.equal(stdout, 'a\n');
});

const quietPackage = {
  'entry.js': `import 'quiet/bare.js'; import { unused } from 'quiet/old.cjs'; console.log('entry');`,
  'node_modules/quiet/package.json': { sideEffects: false },
};

test('"sideEffects": false drops modules that nothing is taken from', async (t) => {
  const { stdout } = await shake(t, {
    ...quietPackage,
    'node_modules/quiet/bare.js': `console.log('DROP_BARE'); export {};`,
    'node_modules/quiet/old.cjs': `console.log('DROP_COMMONJS'); exports.unused = 1;`,
  });
  assert.equal(stdout, 'entry\n');
});

test('optimization.sideEffects: false ignores the flag', async (t) => {
  const files = {
    ...quietPackage,
    'node_modules/quiet/bare.js': `console.log('bare'); export {};`,
    'node_modules/quiet/old.cjs': `console.log('old'); exports.unused = 1;`,
  };
  assert.equal((await shake(t, files, { optimization: { sideEffects: false } })).stdout, 'bare\nold\nentry\n');
});

test('dead branches go with the requests in them, which are never resolved or read', async (t) => {
  const files = {
    'entry.js': `
      if (process.env.NODE_ENV !== 'production') require('./dev.js');
      else console.log(require('./prod.js'));
      if (DEBUG) { import('./absent-1.js'); console.log('DROP_IF'); }
      DEBUG && require('./absent-2.js');
      !DEBUG || require('./absent-3.js');
      console.log(PLATFORM === 'web' ? 'web' : require('./absent-4.js'));
      function nested() { if (typeof DEBUG === 'undefined' || (DEBUG && process.argv)) return require('./absent-5.js'); }
      console.log(nested());`,
    'dev.js': `console.log('DROP_DEV');`,
    'prod.js': `module.exports = 'prod';`,
  };
  const { stdout, read } = await shake(t, files, { define: { DEBUG: 'false', PLATFORM: '"web"' } });
  assert.equal(stdout, 'prod\nweb\nundefined\n');
  assert.deepEqual([read.includes('prod.js'), read.includes('dev.js')], [true, false]);
});

test('an import that only a dead branch uses is shaken out', async (t) => {
  const { stdout } = await shake(t, {
    'entry.js': `import { warn } from './warn.js'; if (process.env.NODE_ENV === 'development') warn(); console.log('end');`,
    'warn.js': `export function warn() { console.log('DROP_WARNING'); }`,
  });
  assert.equal(stdout, 'end\n');
});

test('dropping a branch keeps its hoisted variables and the effects of its test', async (t) => {
  const files = {
    'entry.js': `
      globalThis.hoisted = 'global';
      function read() { if (DEBUG) { var hoisted = 'DROP_VALUE'; } return hoisted; }
      if (console.log('test runs') && DEBUG) console.log('never');
      if (!DEBUG) { const scoped = 'inner'; console.log(scoped); }
      const scoped = 'outer';
      if (read()) if (DEBUG) console.log('DROP_INNER'); else console.log('wrong else');
      console.log(read(), scoped, DEBUG ?? 'nullish');`,
  };
  const { stdout } = await shake(t, files, { define: { DEBUG: 'false' } });
  assert.equal(stdout, 'test runs\ninner\nundefined outer false\n');
});

const barrel = {
  'node_modules/icons/index.js': `
    export { default as Home } from './home.js';
    export { default as Star } from './star.js';
    export * as shapes from './shapes.js';
    export { Arrow, Cross } from './nested.js';`,
  'node_modules/icons/nested.js': `export { Arrow } from './arrow.js'; export { Cross } from './cross.js';`,
  'node_modules/icons/home.js': `export default 'home';`,
  'node_modules/icons/star.js': `export default 'star';`,
  'node_modules/icons/shapes.js': `export const square = 'square';`,
  'node_modules/icons/arrow.js': `export const Arrow = 'arrow';`,
  'node_modules/icons/cross.js': `export const Cross = 'cross';`,
  'node_modules/icons/package.json': { sideEffects: false },
};
const leaves = ['home.js', 'star.js', 'shapes.js', 'arrow.js', 'cross.js'];
const twoIcons = { 'entry.js': `import { Home, Arrow } from 'icons'; console.log(Home, Arrow);` };

test('unused re-exports of a side-effect-free barrel are never loaded', async (t) => {
  const { stdout, read } = await shake(t, { ...twoIcons, ...barrel, 'node_modules/icons/star.js': 'not ) JavaScript' });
  assert.equal(stdout, 'home arrow\n');
  assert.deepEqual(
    leaves.filter((file) => read.includes(file)),
    ['home.js', 'arrow.js'],
  );
});

test('a barrel is loaded whole when it may have effects', async (t) => {
  const { read } = await shake(t, { ...twoIcons, ...barrel, 'node_modules/icons/package.json': {} });
  assert.deepEqual(
    leaves.filter((file) => read.includes(file)),
    leaves,
  );
});

test('a barrel is complete when it escapes as a namespace, is required or is imported lazily', async (t) => {
  for (const source of [
    `import * as all from 'icons'; show(all);`,
    `show(require('icons'));`,
    `import('icons').then(show);`,
  ]) {
    const entry = `const show = (all) => console.log(JSON.stringify(Object.keys(all).sort().map((key) => all[key])));\n${source}`;
    const { stdout } = await shake(t, { 'entry.js': entry, ...barrel });
    assert.deepEqual(JSON.parse(stdout), ['arrow', 'cross', 'home', 'star', { square: 'square' }], source);
  }
});

test('development output keeps every module readable under its path', async (t) => {
  const dir = project(t, {
    'src/index.js': `import { describeWeather } from './lib/weather.js'; console.log(describeWeather.name);`,
    'src/lib/weather.js':
      'export function describeWeather(temperature) { return temperature; } export const unusedExport = 1;',
  });
  const { stdout, result } = await buildAndRun(dir, { mode: 'development' });
  assert.equal(stdout, 'describeWeather\n');
  for (const text of ['./src/index.js', './src/lib/weather.js', 'temperature', 'unusedExport']) {
    assert.ok(result.code.includes(text), text);
  }
});
