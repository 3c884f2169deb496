'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const vm = require('node:vm');
const { bundle } = require('..');
const { assertLikeNode, buildAndRun, inMode, project } = require('./support/project');

const packages = {
  'node_modules/alpha/index.js': `exports.name = 'alpha'; exports.marker = 'INSIDE_ALPHA';`,
  'node_modules/alpha/sub.js': `exports.name = 'sub'; exports.marker = 'INSIDE_SUB';`,
  'node_modules/@scope/beta/index.js': `exports.name = 'beta'; exports.marker = 'INSIDE_BETA';`,
};
const app = {
  'entry.mjs': `
    import alpha from 'alpha';
    import sub from 'alpha/sub.js';
    import beta from './local.cjs';
    console.log([alpha, sub, beta].map((pkg) => pkg.name + pkg.marker.length).join());`,
  'local.cjs': `module.exports = require('@scope/beta');`,
  ...packages,
};

const selections = [
  ['a string matches that request only', { externals: 'alpha' }, ['INSIDE_SUB', 'INSIDE_BETA']],
  ['a regex matches by pattern', { externals: /^alpha(\/|$)/ }, ['INSIDE_BETA']],
  ['a regex keeps its flags and look-ahead', { externals: /^ALPHA(?!\/)/i }, ['INSIDE_SUB', 'INSIDE_BETA']],
  ['an array mixes forms', { externals: ['alpha', /^@scope\//, { 'alpha/sub.js': 'alpha/sub.js' }] }, []],
  ['externalPackages takes every bare request', { externalPackages: true }, []],
];
for (const [title, config, bundled] of selections) {
  test(`externals: ${title}`, async (t) => {
    const dir = project(t, app);
    for (const mode of ['esm', 'cjs']) {
      const { stdout, result } = await buildAndRun(dir, inMode(mode, { entry: './entry.mjs', ...config }));
      assert.equal(stdout, 'alpha12,sub10,beta11\n');
      const markers = ['INSIDE_ALPHA', 'INSIDE_SUB', 'INSIDE_BETA'];
      assert.deepEqual(
        markers.filter((marker) => result.code.includes(marker)),
        bundled,
      );
    }
  });
}

test('an object redirects a request that need not exist on disk', async (t) => {
  const dir = project(t, { 'entry.mjs': `import { name } from 'absent'; console.log(name);`, ...packages });
  for (const [mode, target] of [
    ['esm', 'alpha'],
    ['cjs', 'alpha'],
    ['iife', 'commonjs alpha'],
  ]) {
    const { stdout } = await buildAndRun(dir, inMode(mode, { entry: './entry.mjs', externals: { absent: target } }));
    assert.equal(stdout, 'alpha\n', mode);
  }
});

test('in a script for the web, an external is a global', async (t) => {
  const context = project(t, {
    'src/index.js': `import $, { version } from 'jquery'; import tool from './tool.cjs'; report($(), version, tool);`,
    'src/tool.cjs': `module.exports = require('tool');`,
  });
  const { code } = await bundle({ context, externals: { jquery: 'jQuery', tool: 'Kit.tool' } });
  const seen = [];
  const jQuery = Object.assign(() => 'called', { version: 3 });
  vm.runInNewContext(code, { jQuery, Kit: { tool: 'tool' }, report: (...values) => seen.push(...values) });
  assert.deepEqual(seen, ['called', 3, 'tool']);
});

test('externalPackages still bundles "#" imports and aliases of local files', async (t) => {
  const dir = project(t, {
    'package.json': { imports: { '#own': './own.js' } },
    'entry.js': `import own from '#own'; import aliased from '@app/own.js'; console.log(own, aliased);`,
    'own.js': `export default 'own';`,
  });
  const config = { entry: './entry.js', externalPackages: true, resolve: { alias: { '@app': dir } } };
  assert.equal((await buildAndRun(dir, inMode('esm', config))).stdout, 'own own\n');
});

test('every form of import and re-export of an external behaves as unbundled', async (t) => {
  const files = {
    'entry.mjs': `
      import main, { count, bump, who } from 'modern';
      import * as ns from 'modern';
      import * as barrel from './barrel.mjs';
      import { count as starred, renamed, whole } from './barrel.mjs';
      bump();
      console.log(main, count, ns.count, starred, renamed, whole.count, who(), Object.keys(barrel).sort().join());
      import('modern').then((lazy) => console.log(lazy.count, lazy.default));`,
    'barrel.mjs': `export * from 'modern'; export * as whole from 'modern'; export { default as renamed } from 'modern';`,
    'node_modules/modern/package.json': { type: 'module', exports: './index.js' },
    'node_modules/modern/index.js': `
      export let count = 0;
      export const bump = () => count++;
      export function who() { return typeof this; }
      export default 'main';`,
  };
  await assertLikeNode(t, files, { modes: ['esm', 'min'], config: { externalPackages: true } });
});

test('CommonJS externals keep their interop, effects and laziness', async (t) => {
  const files = {
    'entry.mjs': `
      import 'effect';
      import whole, { named } from 'flagged';
      import { named as starred } from './barrel.mjs';
      import load from './lazy.cjs';
      console.log(whole.default, named, starred);
      console.log(load());`,
    'barrel.mjs': `export * from 'flagged';`,
    'lazy.cjs': `module.exports = () => require('late');`,
    'node_modules/effect/index.js': `console.log('effect');`,
    'node_modules/flagged/index.js': `exports.__esModule = true; exports.default = 'inner'; exports.named = 'named';`,
    'node_modules/late/index.js': `console.log('late runs'); module.exports = 'late';`,
  };
  await assertLikeNode(t, files, { modes: ['esm', 'cjs', 'dev'], config: { externalPackages: true } });
});

test('in CommonJS output an external runs at its place among the bundled modules', async (t) => {
  const files = {
    'entry.mjs': `import './before.mjs'; import 'middle'; import './after.mjs';`,
    'before.mjs': `console.log('before');`,
    'after.mjs': `console.log('after');`,
    'node_modules/middle/index.js': `console.log('middle');`,
  };
  await assertLikeNode(t, files, { modes: ['cjs', 'dev'], config: { externals: ['middle'] } });
});
