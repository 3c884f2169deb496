'use strict';

const assert = require('node:assert/strict');
const path = require('node:path');
const { test } = require('node:test');
const { pathToFileURL } = require('node:url');
const { assertLikeNode, build, buildAndRun, inMode, project, runNode } = require('./support/project');

const unminified = ['esm', 'cjs', 'iife', 'dev'];

/** For programs that Node cannot run unbundled. The first file is the entry. */
async function assertPrints(t, files, expected) {
  const dir = project(t, files);
  for (const mode of [...unminified, 'min']) {
    const { stdout } = await buildAndRun(dir, inMode(mode, { entry: `./${Object.keys(files)[0]}` }));
    assert.deepEqual({ mode, stdout }, { mode, stdout: expected });
  }
}

test('a module runs once, by whatever syntax and spelling it is reached', (t) =>
  assertLikeNode(t, {
    'entry.mjs': `
      import a from './lib/once.cjs';
      import b from './lib/user.cjs';
      import('./lib/../lib/once.cjs').then((c) => console.log(a === b, a === c.default));`,
    'lib/user.cjs': `require('./once.cjs'); module.exports = require('../lib/once.cjs');`,
    'lib/once.cjs': `console.log('runs'); module.exports = {};`,
  }));

test('module.exports = wins over exports.x, before or after it', (t) =>
  assertLikeNode(
    t,
    {
      'entry.mjs': `import value from './lib.cjs'; console.log(value);`,
      'lib.cjs': `exports.before = 1; module.exports = { winner: true }; exports.after = 2;`,
    },
    { modes: unminified },
  ));

test('a throw through a chain of requires forgets every module that had not finished', (t) =>
  assertLikeNode(
    t,
    {
      'entry.cjs': `for (let i = 0; i < 3; i++) try { console.log(require('./outer.cjs')); } catch (e) { console.log(e.message); }`,
      'outer.cjs': `console.log('outer'); require('./state.cjs'); module.exports = require('./flaky.cjs');`,
      'state.cjs': `console.log('state'); exports.tries = 0;`,
      'flaky.cjs': `if (require('./state.cjs').tries++ === 0) throw new Error('first'); module.exports = 'second';`,
    },
    { modes: unminified },
  ));

test('assigning to an import throws when it is reached, in every form', (t) =>
  assertLikeNode(t, {
    'entry.mjs': `
      import { count, bump } from './counter.mjs';
      import old from './old.cjs';
      const writes = [() => (count = 5), () => count++, () => ([count] = [5]), () => ({ count } = { count: 5 }), () => (old = 5)];
      for (const write of writes) try { write(); console.log('quiet'); } catch (error) { console.log(error.name); }
      bump();
      console.log(count, old);`,
    'counter.mjs': 'export let count = 0; export const bump = () => count++;',
    'old.cjs': `module.exports = 'old';`,
  }));

test('one file may use import and require together, each running at its own time', (t) =>
  assertPrints(
    t,
    {
      'entry.js': `
        console.log('entry');
        const required = require('./required.js');
        import { imported } from './imported.js';
        console.log(imported, required.default, required.__esModule, Object.keys(required).join());`,
      'required.js': `console.log('required'); export default 'default';`,
      'imported.js': `console.log('imported'); exports.imported = 'named';`,
    },
    'imported\nentry\nrequired\nnamed default true default\n',
  ));

test('a file may import with ES syntax and export through module.exports or exports', (t) =>
  assertPrints(
    t,
    {
      'entry.js': `
        import whole from './whole.js';
        import { member } from './members.js';
        console.log(whole(), member, require('./whole.js') === whole);`,
      'whole.js': `import { word } from './word.js'; module.exports = () => word;`,
      'members.js': `import { word } from './word.js'; exports.member = word + '!';`,
      'word.js': `export const word = 'word';`,
    },
    'word word! true\n',
  ));

test('a file with ES exports may require, and stays live', (t) =>
  assertPrints(
    t,
    {
      'entry.js': `import { value, load } from './lazy.js'; console.log(value); load(); console.log(value);`,
      'lazy.js': `export let value = 'empty'; export function load() { value = require('./value.js'); }`,
      'value.js': `console.log('loading'); module.exports = 'loaded';`,
    },
    'empty\nloading\nloaded\n',
  ));

test('a cycle through both module systems sees hoisted functions and partial exports', (t) =>
  assertPrints(
    t,
    {
      'entry.js': `import { late } from './modern.js'; console.log(late);`,
      'modern.js': `import { read } from './old.js'; export function early() { return 'early'; } export var late = 'late'; read();`,
      'old.js': `
        const modern = require('./modern.js');
        console.log(modern.early(), modern.late);
        exports.read = () => console.log(modern.late);`,
    },
    'early undefined\nlate\nlate\n',
  ));

test('a default import of flagged CommonJS follows Node under "type": "module" only', (t) =>
  assertPrints(
    t,
    {
      'entry.js': `
        import value, * as ns from './flagged.cjs';
        import strict from './strict/index.js';
        import('./flagged.cjs').then((lazy) => console.log(value, ns.default, lazy.default, strict));`,
      'strict/package.json': { type: 'module' },
      'strict/index.js': `import value, * as ns from '../flagged.cjs'; export default [value.default, ns.default.default].join();`,
      'flagged.cjs': `exports.__esModule = true; exports.default = 'inner';`,
    },
    'inner inner inner inner,inner\n',
  ));

const library = {
  'entry.mjs': `
    export let own = 0;
    export function bump() { own++; bumpOther(); }
    import { bumpOther } from './other.mjs';
    export { other, other as 'other name' } from './other.mjs';
    export * from './starred.mjs';
    export * from './old.cjs';
    export * from 'node:querystring';
    export * as space from './other.mjs';
    export default 'default';`,
  'other.mjs': 'export let other = 10; export function bumpOther() { other++; }',
  'starred.mjs': `export { other as starred } from './other.mjs';`,
  'old.cjs': `exports.old = 'old';`,
};
const useLibrary = `
  lib.bump();
  console.log(lib.own, lib.other, lib['other name'], lib.starred, lib.space.other, lib.old, typeof lib.escape, lib.default);`;

for (const format of ['esm', 'cjs']) {
  for (const mode of ['production', 'development']) {
    test(`the entry's exports are complete and live in ${format} output, in ${mode}`, async (t) => {
      const dir = project(t, {
        ...library,
        'sources.mjs': `import * as lib from './entry.mjs'; ${useLibrary}`,
        'esm.mjs': `import * as lib from './dist/main.mjs'; ${useLibrary}`,
        'cjs.cjs': `const lib = require('./dist/main.cjs'); ${useLibrary}`,
      });
      await build(dir, { entry: './entry.mjs', mode, output: { format } });
      const user = format === 'esm' ? 'esm.mjs' : 'cjs.cjs';
      assert.equal(await runNode([user], { cwd: dir }), await runNode(['sources.mjs'], { cwd: dir }));
    });
  }
}

test('a CommonJS entry is module.exports of cjs output, and the default export of esm output', async (t) => {
  const dir = project(t, { 'entry.cjs': `module.exports = () => 'called';` });
  for (const mode of ['esm', 'cjs', 'dev']) {
    const { file } = await build(dir, inMode(mode, { entry: './entry.cjs' }));
    const script = `import(${JSON.stringify(pathToFileURL(file))}).then((lib) => console.log(lib.default()))`;
    assert.equal(await runNode(['-e', script]), 'called\n', mode);
  }
});

test('built-ins can be imported, required and loaded lazily in every format', (t) =>
  assertLikeNode(t, {
    'entry.mjs': `
      import path, { posix } from 'path';
      import * as promises from 'node:fs/promises';
      import required from './required.cjs';
      console.log(posix.join('a', 'b'), required.path === path, required.readFile === promises.readFile, required.later());
      import('node:util').then((util) => console.log(util.format('%d', 1), typeof util.default));`,
    'required.cjs': `
      exports.path = require('node:path');
      exports.readFile = require('fs/promises').readFile;
      exports.later = () => typeof require('os').EOL;`,
  }));

for (const mode of [...unminified, 'min']) {
  test(`__dirname, __filename and import.meta.url are those of the output file in mode ${mode}`, async (t) => {
    const dir = project(t, {
      'src/index.js': `
        import old from './deep/old.cjs';
        import { createRequire } from 'node:module';
        const require = createRequire(import.meta.url);
        console.log(JSON.stringify([...old, __dirname, import.meta.url, typeof require.resolve]));`,
      'src/deep/old.cjs': `module.exports = [__dirname, { __filename }.__filename, ((__dirname) => __dirname)('local')];`,
    });
    // These characters must be escaped in a URL, and only there.
    const output = { path: path.join(dir, 'out 100% é') };
    const { stdout, file } = await buildAndRun(dir, inMode(mode, { output }));
    assert.deepEqual(JSON.parse(stdout), [
      output.path,
      file,
      'local',
      output.path,
      pathToFileURL(file).href,
      'function',
    ]);
  });
}

test('a chain of thousands of modules is bundled', async (t) => {
  const virtual = {
    './m3000.js': 'export const depth = 0;',
    './entry.js': `import { depth } from './m0.js'; console.log(depth);`,
  };
  for (let i = 0; i < 3000; i++) {
    virtual[`./m${i}.js`] = `import { depth as below } from './m${i + 1}.js'; export const depth = below + 1;`;
  }
  assert.equal((await buildAndRun(project(t), inMode('esm', { entry: './entry.js', virtual }))).stdout, '3000\n');
});
