'use strict';

const assert = require('node:assert/strict');
const path = require('node:path');
const { test } = require('node:test');
const { setTimeout: sleep } = require('node:timers/promises');
const commonjs = require('@rollup/plugin-commonjs');
const inject = require('@rollup/plugin-inject');
const { nodeResolve } = require('@rollup/plugin-node-resolve');
const terser = require('@rollup/plugin-terser');
const { alias, buildWithRollup, originOf, packages, virtualModules } = require('./support/hosts.js');
const { linkPackages, project, runNode, writeFiles } = require('./support/project.js');

const prebundling = (dir, prebundle, settings) => buildWithRollup(dir, { options: { prebundle }, ...settings });
const count = (code, text) => code.split(text).length - 1;

/** Two packages over a third that is not listed. */
const sharing = packages({
  shared: { 'index.js': `console.log('shared runs'); module.exports = { uses: 0 };` },
  'kit-a': { 'index.js': `console.log('a starts'); exports.a = ++require('shared').uses;` },
  'kit-b': {
    'package.json': { type: 'module' },
    'index.js': `import shared from 'shared'; console.log('b runs'); export const b = ++shared.uses;`,
  },
});

function withRealPackages(t, files) {
  const dir = project(t, files);
  linkPackages(dir);
  return dir;
}

for (const format of ['es', 'cjs']) {
  test(`express, lodash, zod and React run from ${format} output with no other plugin`, async (t) => {
    const dir = withRealPackages(t, {
      'main.js': `
        import express, { Router } from 'express';
        import { chunk } from 'lodash';
        import fp from 'lodash/fp';
        import { createElement, useState } from 'react';
        import { renderToString } from 'react-dom/server';
        import { z } from 'zod';
        const Counter = () => createElement('p', null, useState(z.number().parse(fp.sum([1, 2])))[0]);
        const router = Router().get('/', (_, response) => response.send(renderToString(createElement(Counter))));
        const server = express().use(router).listen(0, '127.0.0.1', async () => {
          const response = await fetch('http://127.0.0.1:' + server.address().port);
          console.log(await response.text(), response.headers.get('content-type'), chunk([1, 2, 3], 2).length);
          server.close().closeAllConnections();
        });`,
    });
    const list = ['express', 'react', 'react-dom/server', 'zod', /^lodash/];
    const { run, warnings, code, files } = await prebundling(dir, list, { output: { format } });
    assert.equal(await run(), '<p>3</p> text/html; charset=utf-8 2');
    assert.deepEqual(warnings, []);
    assert.equal(count(code, 'exports.useState = '), 1);
    assert.ok(!code.includes('RSBUNDLE') && !code.includes(dir));
    assert.ok(files[0].moduleIds.length < 30);
  });
}

test('what packages share exists once, and runs in the order that importers ask', async (t) => {
  const dir = project(t, {
    ...sharing,
    'main.js': `import './first.js'; import { a } from 'kit-a'; import './between.js'; import { b } from 'kit-b'; console.log(a, b);`,
    'first.js': `console.log('first');`,
    'between.js': `console.log('between');`,
    'package.json': { type: 'module' },
  });
  const { run, code } = await prebundling(dir, [/^kit-/g]);
  assert.equal(await run(), (await runNode([path.join(dir, 'main.js')])).trimEnd());
  assert.equal(count(code, 'shared runs'), 1);
});

test('a package that is found late, or loaded on demand, still shares', async (t) => {
  const dir = project(t, {
    ...sharing,
    'main.js': `import { a } from 'kit-a'; console.log(a); import('./page.js');`,
    'page.js': `import { b } from 'kit-b'; console.log(b);`,
  });
  const slow = { name: 'slow', transform: (_, id) => (id.endsWith('page.js') ? sleep(400, null) : null) };
  const fast = await prebundling(dir, [/^kit-/]);
  const { run, code, files } = await prebundling(dir, [/^kit-/], { after: [slow], maxParallelFileOps: 1 });
  assert.equal(await run(), 'a starts\nshared runs\n1\nb runs\n2');
  assert.equal(count(code, 'shared runs'), 1);
  assert.ok(!files[0].code.includes('b runs'));
  assert.equal(code, fast.code);
});

test('an entry that is slow to resolve is waited for', async (t) => {
  const dir = project(t, { ...sharing, 'main.js': `import 'kit-a';`, 'other.js': `import 'kit-b';` });
  const slow = { name: 'slow', resolveId: (id) => (id === 'other' ? sleep(400, path.join(dir, 'other.js')) : null) };
  const { code } = await prebundling(dir, [/^kit-/], { before: [slow], input: [path.join(dir, 'main.js'), 'other'] });
  assert.equal(count(code, 'shared runs'), 1);
});

test('a plugin may load a package while it resolves or transforms', async (t) => {
  const dir = project(t, { ...sharing, 'main.js': `import 'kit-a'; import { b } from 'kit-b'; console.log(b);` });
  const curious = {
    name: 'curious',
    async transform(_, id) {
      if (id.endsWith('main.js')) await this.load({ ...(await this.resolve('kit-a', id)), resolveDependencies: true });
    },
  };
  assert.match(await (await prebundling(dir, [/^kit-/], { before: [curious] })).run(), /2$/);
});

test('a chunk emitted after the packages were bundled gets its own, unless that would copy a file', async (t) => {
  const dir = project(t, {
    ...sharing,
    ...packages({ 'kit-c': { 'index.js': `console.log('c runs');` } }),
    'main.js': `import 'kit-a';`,
    'late.js': `import 'kit-c';`,
  });
  const late = () => ({
    name: 'late',
    transform(code) {
      if (code.includes('a starts')) this.emitFile({ type: 'chunk', id: path.join(dir, 'late.js') });
    },
  });
  assert.equal(count((await prebundling(dir, [/^kit-/], { after: [late()] })).code, 'c runs'), 1);
  writeFiles(dir, { 'late.js': `import 'kit-b';` });
  await assert.rejects(prebundling(dir, [/^kit-/], { after: [late()] }), /"kit-b" cannot be prebundled.*shared/);
});

test("lodash's files share their internals, and lodash-es is shaken", async (t) => {
  const dir = withRealPackages(t, {
    'main.js': `
      import filter from 'lodash/filter';
      import map from 'lodash/map.js';
      import * as es from 'lodash-es';
      console.log(es.chunk(map(filter([1, 2, 3], (n) => n > 1), String), 1).join('|'));`,
  });
  const { run, code } = await prebundling(dir, [/^lodash/]);
  assert.equal(await run(), '2|3');
  assert.equal(count(code, 'function baseIteratee('), 1);
  assert.ok(!code.includes('debounce'));
});

test('CommonJS exports: named, default and namespace', async (t) => {
  const dir = project(t, {
    ...packages({
      branch: {
        'index.js': `if (process.env.NODE_ENV === 'production') module.exports = require('./prod'); else module.exports = require('./dev');`,
        'prod.js': `exports.mode = 'prod'; exports['a-b'] = 1;`,
        'dev.js': `exports.mode = 'dev';`,
      },
      flagged: { 'index.js': `exports.__esModule = true; exports.default = 'inner'; exports.named = 2;` },
      hidden: {
        'index.js': `const make = () => 'called'; for (const k of 'wxyz') make[k] = k; module.exports = make;`,
      },
      data: { 'index.js': `module.exports = require('./data.json').list;`, 'data.json': { list: [7] } },
    }),
    'main.js': `
      import * as branch from 'branch';
      import flagged, { named } from 'flagged';
      import make, { /* an import */ w as first } from 'hidden';
      import * as hidden from 'hidden';
      import data from 'data';
      import json from 'data/data.json';
      import { mode } from './relay.js';
      const { y } = await import('hidden');
      const later = await import('hidden');
      console.log(Object.keys(branch).sort().join(), mode, flagged, named, make(), first, hidden.x, y, later.z, data[0], json.list[0]);`,
    'relay.js': `export * from 'branch';`,
  });
  const { run } = await prebundling(dir, ['branch', 'flagged', 'hidden', 'data']);
  assert.equal(await run(), 'a-b,default,mode prod inner 2 called w x y z 7 7');
});

test('every way of writing an import gets its exports from a shaken package', async (t) => {
  const importers = [
    `import{a as value}from"kit"`,
    `import reimport from 'kit'; const value = reimport`,
    `import {\r\n  // import 'this'\r\n  b as value, /* export */\r\n} from 'kit'`,
    `import { 'c-d' as value } from 'kit'`,
    `import * as kit from 'kit'; const value = kit?.é`,
    `import * as $ from 'kit'; const value = $[['f'][0]]`,
    `import { kit } from './relay.js'; const value = kit.g`,
    `import {\n  h as value,\n  // import {\n  /* export { */ a\n} from 'kit'`,
  ];
  const kit = `export const a = 0, b = 2, é = 4, f = 5, g = 6, h = 7; const c = 3; export { c as 'c-d' }; export default 1;`;
  const dir = project(t, { ...packages({ kit: { 'index.js': kit } }), 'relay.js': `export * as kit from 'kit';` });
  for (const [index, code] of importers.entries()) {
    writeFiles(dir, { 'main.js': `${code}; console.log(value);` });
    assert.equal(await (await prebundling(dir, ['kit'])).run(), String(index), code);
  }
});

for (const size of ['small', 'large']) {
  test(`a ${size} ES package keeps live bindings, top-level await and import()`, async (t) => {
    const padding = 'x'.repeat(size === 'large' ? 200_000 : 1);
    const dir = project(t, {
      ...packages({
        live: {
          'package.json': { type: 'module', exports: './index.js' },
          'index.js': `import { sep } from 'node:path'; export let n = await 1; export const add = () => { n++; }; export const pad = '${padding}' + sep; export const lazy = () => import('./lazy.js');`,
          'lazy.js': `export default 'lazy';`,
        },
      }),
      'main.js': `import * as live from 'live'; live.add(); console.log(live.n, (await live.lazy()).default, Object.keys(live).join(), live.pad.length);`,
    });
    assert.equal(await (await prebundling(dir, ['live'])).run(), `2 lazy add,lazy,n,pad ${padding.length + 1}`);
  });
}

test("a package's globals are not captured by the importer's variables", async (t) => {
  const dir = project(t, {
    ...packages({
      maps: { 'index.js': `exports.size = new Map([[1, 2]]).size; //${'\n'}exports.pad = '${'x'.repeat(200_000)}';` },
    }),
    'main.js': `import { size, pad } from 'maps'; class Map {} console.log(size, pad.length, new Map());`,
  });
  assert.equal(await (await prebundling(dir, ['maps'])).run(), '1 200000 Map {}');
});

test("packages use the host's externals, aliases and virtual modules", async (t) => {
  const dir = project(t, {
    ...packages({
      user: {
        'index.js': `exports.all = [require('outside')(), require('old').name, require('virtual:v').v, require('events').name];`,
      },
      outside: { 'index.js': `module.exports = () => 'OUTSIDE';` },
      modern: { 'index.js': `exports.name = 'modern';` },
    }),
    'main.js': `import { all } from 'user'; import { name } from 'old'; import outside from 'outside'; console.log(...all, name, outside());`,
  });
  const before = [await alias({ entries: { old: 'modern' } }), virtualModules({ 'virtual:v': 'export const v = 1;' })];
  const { run, code } = await prebundling(dir, ['user', 'old', 'outside'], { before, external: ['outside'] });
  assert.equal(await run(), 'OUTSIDE modern 1 EventEmitter modern OUTSIDE');
  assert.equal(count(code, 'OUTSIDE'), 0);
  assert.equal(count(code, '"modern"'), 1);
});

test('a module may import one package by its name and by an alias', async (t) => {
  const kit = packages({ kit: { 'index.js': 'export const a = 1, b = 2;' } });
  for (const aliased of [`import { b } from 'old';`, `const { b } = await import('old');`]) {
    const dir = project(t, { ...kit, 'main.js': `import { a } from 'kit'; ${aliased} console.log(a, b);` });
    const { run } = await prebundling(dir, ['kit'], { before: [await alias({ entries: { old: 'kit' } })] });
    assert.equal(await run(), '1 2');
  }
});

test('a global that the host injects reaches a package, and a rule for externals spares it', async (t) => {
  const dir = project(t, {
    ...packages({ user: { 'index.js': `exports.name = platform.name; exports.pad = '${'x'.repeat(200_000)}';` } }),
    'platform.js': `const value = { name: 'injected' }; export default value;`,
    'main.js': `import { name, pad } from 'user'; console.log(name, pad.length);`,
  });
  const after = [inject({ platform: path.join(dir, 'platform.js') })];
  const external = (id) => id !== 'user' && (id.includes('node_modules') || !(id[0] === '.' || path.isAbsolute(id)));
  assert.equal(await (await prebundling(dir, ['user'], { after, external })).run(), 'injected 200000');
});

test('two versions of a package stay apart', async (t) => {
  const dir = project(t, {
    ...packages({ dual: { 'index.js': `exports.version = 1;` } }),
    'old/node_modules/dual/index.js': `exports.version = 2;`,
    'old/index.js': `export { version } from 'dual';`,
    'main.js': `import { version } from 'dual'; import * as old from './old/index.js'; console.log(version, old.version);`,
  });
  assert.equal(await (await prebundling(dir, ['dual'])).run(), '1 2');
});

test('beside the commonjs and node-resolve plugins, require() gets the same instance', async (t) => {
  const dir = project(t, {
    ...sharing,
    ...packages({
      callable: { 'index.js': `module.exports = () => ++require('shared').uses;` },
      unlisted: { 'index.js': `exports.call = require('callable');` },
    }),
    'main.js': `import { b } from 'kit-b'; import callable from 'callable'; import { call } from 'unlisted'; console.log(b, call(), call === callable);`,
  });
  const { run, code } = await prebundling(dir, ['kit-b', 'callable'], { before: [nodeResolve(), commonjs()] });
  assert.equal(await run(), 'shared runs\nb runs\n1 2 true');
  assert.equal(count(code, 'shared runs'), 1);
});

for (const [label, output] of Object.entries({
  plain: {},
  indented: { format: 'iife' },
  minified: { plugins: [terser({ maxWorkers: 1 })] },
})) {
  test(`the map of ${label} output leads to the token in each package`, async (t) => {
    const dir = project(t, {
      ...packages({
        shared: { 'index.js': `\n\nexports.one = 1; exports.fail = () => { throw new Error('IN SHARED'); };` },
        a: { 'index.js': `exports.a = [require('shared').fail, 'IN A'];` },
        b: { 'index.js': `exports.b = require('shared').one;` },
      }),
      'src/main.js': `import { a } from 'a'; import { b } from 'b';\nconsole.log(a, b, 'IN MAIN');`,
    });
    const settings = { input: path.join(dir, 'src/main.js'), output: { sourcemap: true, ...output } };
    const { files, warnings } = await prebundling(dir, ['a', 'b'], settings);
    const [{ code, map }] = files;
    const find = (text) => originOf(code.match(new RegExp(`["']${text}`))[0], code, map);
    assert.equal(find('IN SHARED'), 'shared/index.js:3:56');
    assert.equal(find('IN A'), 'a/index.js:1:37');
    assert.equal(find('IN MAIN'), 'src/main.js:2:18');
    assert.ok(map.sources.includes('../node_modules/shared/index.js'));
    assert.deepEqual(warnings, []);
  });
}

for (const [label, settings] of Object.entries({
  preserveModules: { output: { preserveModules: true } },
  compact: { output: { format: 'cjs', compact: true, sourcemap: true } },
  'no tree shaking': { treeshake: false },
  'no side effects': { treeshake: 'smallest' },
})) {
  test(`it works with ${label}`, async (t) => {
    const dir = project(t, {
      ...sharing,
      'main.js': `import { a } from 'kit-a'; import { b } from 'kit-b'; console.log(a, b);`,
    });
    assert.equal(await (await prebundling(dir, [/^kit-/], settings)).run(), 'a starts\nshared runs\nb runs\n1 2');
  });
}

test('the files that a package finds by URL are emitted', async (t) => {
  const dir = project(t, {
    ...packages({
      located: {
        'index.js': `export const urls = [new URL('./a.svg', import.meta.url), new URL('./b.bin', import.meta.url)];`,
        'a.svg': '<svg/>',
        'b.bin': 'bytes',
      },
    }),
    'main.js': `import fs from 'node:fs'; import { urls } from 'located'; for (const url of urls) console.log(fs.readFileSync(url, 'utf8'));`,
  });
  assert.equal(await (await prebundling(dir, ['located'], { external: ['node:fs'] })).run(), '<svg/>\nbytes');
});

test("a rebuild from Rollup's cache sees new imports", async (t) => {
  const dir = project(t, { ...sharing, 'main.js': `import './a.js';`, 'a.js': `import 'kit-a';` });
  const { cache } = await prebundling(dir, [/^kit-/]);
  writeFiles(dir, { 'main.js': `import './a.js'; import { b } from 'kit-b'; console.log(b);` });
  assert.equal(await (await prebundling(dir, [/^kit-/], { cache })).run(), 'a starts\nshared runs\nb runs\n2');
});

test('failures name their place', async (t) => {
  const dir = project(t, { ...sharing, 'main.js': `\nimport { nothing } from 'kit-b'; console.log(nothing);` });
  await assert.rejects(prebundling(dir, [/^kit-/]), { code: 'MISSING_EXPORT', id: path.join(dir, 'main.js') });

  writeFiles(dir, { 'main.js': `import 'kit-a'; import './bad.js';`, 'bad.js': 'let let' });
  await assert.rejects(prebundling(dir, [/^kit-/]), { code: 'PARSE_ERROR' });

  const file = path.join(dir, 'node_modules/shared/index.js');
  writeFiles(dir, { 'bad.js': '', 'node_modules/shared/index.js': `\nrequire('./gone.js');` });
  await assert.rejects(prebundling(dir, [/^kit-/]), (error) => {
    assert.deepEqual([error.pluginCode, error.loc.file, error.loc.line], ['UNRESOLVED_IMPORT', file, 2]);
    assert.match(error.frame, /gone\.js/);
    return true;
  });
});
