'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { loadWith, outputFor } = require('./support/module-loaders.js');
const { assertLikeNode, build, inMode, project, runNode } = require('./support/project.js');

const modes = ['esm', 'cjs', 'iife', 'dev'];

/** A module that imports the named ones, and logs around `middle`. */
function step(name, imports, middle = '') {
  const head = imports.map((other) => `import './${other}.mjs';`).join('');
  return { [`${name}.mjs`]: `${head} console.log('${name} starts'); ${middle}; console.log('${name} ends');` };
}
const nextTurn = 'await new Promise((resolve) => setImmediate(resolve))';

const programs = {
  'siblings start without waiting, and their importer waits for all': {
    ...step('main', ['slow', 'fast', 'sync']),
    ...step('slow', [], nextTurn),
    ...step('fast', [], 'await 0'),
    ...step('sync', []),
  },
  'importers of one async module resume in post-order, with no tick between them': {
    ...step('main', ['indirect', 'b', 'c']),
    ...step('indirect', ['a']),
    ...step('a', ['async'], `Promise.resolve().then(() => console.log('tick'))`),
    ...step('b', ['async'], 'await 0'),
    ...step('c', ['async']),
    ...step('async', [], 'await 0'),
  },
  'an importer of a cycle member waits for the whole cycle': {
    ...step('main', ['a', 'outside']),
    ...step('a', ['b'], nextTurn),
    ...step('b', ['c'], 'await 0'),
    ...step('c', ['a'], 'await 0'),
    ...step('outside', ['c']),
  },
  'hoisted functions work, and other bindings are in their dead zone, while a module waits': {
    'main.mjs': `import { value } from './async.mjs'; console.log(value);`,
    'async.mjs': `
      import { peek } from './early.mjs';
      peek(); await 0; peek();
      export const value = 1;
      peek();
      export function hoisted() { return 'hoisted'; }`,
    'early.mjs': `
      import { hoisted, value } from './async.mjs';
      console.log(hoisted());
      export function peek() { try { console.log(value); } catch (error) { console.log(error.name); } }`,
  },
  'await counts wherever it stands outside a function': {
    'main.mjs': `
      import a from './default.mjs'; import { b } from './loop.mjs'; import { C } from './class.mjs'; import { d } from './pattern.mjs';
      console.log(a, b, new C().key(), d);`,
    'default.mjs': `export default await Promise.resolve('a');`,
    'loop.mjs': `export let b = ''; for await (const part of ['b', Promise.resolve('b')]) b += part;`,
    'class.mjs': `export class C { [await 'key']() { return 'c'; } }`,
    'pattern.mjs': `export const { d = await 'd' } = {};`,
  },
  'a module is waited for even if none of its exports is used': {
    'main.mjs': `import { unused } from './async.mjs'; import './tick.mjs'; console.log('main');`,
    'async.mjs': `export const unused = await 0;`,
    'tick.mjs': `Promise.resolve().then(() => console.log('tick'));`,
  },
  'a rejection stops importers but not siblings, and is remembered': {
    'main.mjs': `
      const failure = (promise) => promise.then(() => 'no error', (error) => error);
      const first = await failure(import('./parent.mjs'));
      ${nextTurn}; ${nextTurn};
      console.log(first.message, first === (await failure(import('./late.mjs'))), await failure(import('./sibling.mjs')));`,
    ...step('parent', ['rejects', 'sibling']),
    ...step('late', ['rejects']),
    ...step('rejects', [], `await Promise.reject(new Error('broken'))`),
    ...step('sibling', [], nextTurn),
  },
  'a failure in a cycle fails every member': {
    'main.mjs': `
      await import('./a.mjs').catch((error) => console.log('a:', error.message));
      await import('./b.mjs').catch((error) => console.log('b:', error.message));`,
    ...step('a', ['b'], `await 0; throw new Error('broken')`),
    ...step('b', ['a'], 'await 0'),
  },
  'a synchronous module that throws after its async import rejects': {
    'main.mjs': `import('./sync.mjs').catch((error) => console.log(error.message));`,
    ...step('sync', ['async'], `throw new Error('broken')`),
    ...step('async', [], 'await 0'),
  },
  'CommonJS waits for an async module through import()': {
    'main.cjs': `import('./async.mjs').then(({ value }) => console.log(value));`,
    'async.mjs': `export const { value } = await import('./inner.mjs');`,
    'inner.mjs': `${nextTurn}; export const value = 'ready';`,
  },
};

for (const [name, files] of Object.entries(programs)) test(name, (t) => assertLikeNode(t, files, { modes }));

test('an entry that rejects fails the process', async (t) => {
  const dir = project(t, {
    ...step('main', ['rejects']),
    ...step('rejects', [], `await Promise.reject(new Error('broken'))`),
  });
  for (const mode of modes) {
    const { file } = await build(dir, inMode(mode, { entry: './main.mjs' }));
    await assert.rejects(runNode([file]), { stdout: 'rejects starts\n', stderr: /Error: broken/ }, mode);
  }
});

for (const format of ['esm', 'cjs', 'umd', 'amd', 'system']) {
  test(`${format}: the exports of an async entry arrive when it has finished`, async (t) => {
    const dir = project(t, {
      'main.mjs': `export { inner } from './inner.mjs'; export const outer = await 'outer';`,
      'inner.mjs': `${nextTurn}; export const inner = 'inner';`,
    });
    const { file } = await build(dir, { entry: './main.mjs', output: outputFor(format) });
    assert.equal(await loadWith(format, file, ({ inner, outer }) => console.log(inner, outer)), 'inner outer\n');
  });
}
