'use strict';

const assert = require('node:assert/strict');
const path = require('node:path');
const { test } = require('node:test');
const { bundle } = require('..');
const { project, runNode } = require('./support/project');

const count = 60;

/** A graph with what could make order matter: clashing names, cycles, both module systems, a lazy barrel and chunks. */
function tangledProject() {
  const files = {
    'src/index.js': `import { value } from './m0.js'; console.log(value(), __dirname, import.meta.url);`,
    'src/admin.js': `import * as all from './m7.js'; console.log(all);`,
    'node_modules/icons/package.json': { sideEffects: false },
    'node_modules/icons/index.js': '',
  };
  for (let i = 0; i < count; i++) {
    files['node_modules/icons/index.js'] += `export { default as icon${i} } from './icon${i}.js';\n`;
    files[`node_modules/icons/icon${i}.js`] = `export default ['icon ${i}'];`;
    files[`src/old${i % 7}.cjs`] = `exports.n = require('./data.json').n + ${i % 7};`;
    files[`src/m${i}.js`] = `
      import { value as next } from './m${(i + 1) % count}.js';
      import { value as far } from './m${(i * 7 + 3) % count}.js';
      import { icon${(i * 2) % count} as icon } from 'icons';
      import old from './old${i % 7}.cjs';
      import { sep } from 'node:path';
      const local = [icon, old, sep];
      export function value() { return [local, next, far${i % 20 ? '' : `, import('./page${i}.ts')`}]; }`;
    if (i % 20 === 0) files[`src/page${i}.ts`] = `export { icon${i + 1} } from 'icons'; export enum Page { Id = ${i} }`;
  }
  return { ...files, 'src/data.json': { n: 1 } };
}

const common = {
  entry: { main: './src/index.js', admin: './src/admin.js' },
  target: 'node',
  devtool: 'source-map',
  write: false,
};
const configs = [
  { ...common, mode: 'development', output: { format: 'cjs' } },
  { ...common, optimization: { minimize: false }, output: { format: 'esm' } },
  { ...common, output: { format: 'iife', filename: '[name].[contenthash:8].js' } },
];

const located = (config, context) => ({
  ...config,
  context,
  output: { ...config.output, path: path.join(context, 'dist') },
});
const outputs = ({ files }) => files.map(({ fileName, code, map }) => ({ fileName, code, map }));

test('output is the same on every run, whichever modules load first', async (t) => {
  const dir = project(t, tangledProject());
  for (const config of configs) {
    const first = await bundle(located(config, dir));
    for (const stride of [0, 3, 7]) {
      let calls = 0;
      const load = stride ? () => new Promise((resolve) => setTimeout(resolve, (calls++ * stride) % 5)) : undefined;
      const again = await bundle({ ...located(config, dir), load });
      assert.deepEqual(outputs(again), outputs(first));
      assert.deepEqual(again.warnings, first.warnings);
      assert.deepEqual(again.stats.modules, first.stats.modules);
    }
  }
});

test('output is the same with any number of threads', async (t) => {
  const dir = project(t, tangledProject());
  const script = `
    const { bundleSync } = require(${JSON.stringify(require.resolve('..'))});
    console.log(JSON.stringify(JSON.parse(process.argv[1]).map((config) => bundleSync(config).files)));`;
  const jobs = configs.map((config) => located(config, dir));
  const expected = (await Promise.all(jobs.map((job) => bundle(job)))).map(outputs);
  for (const threads of ['1', '2', '8']) {
    const stdout = await runNode(['-e', script, JSON.stringify(jobs)], { env: { RSBUNDLE_THREADS: threads } });
    assert.deepEqual(
      JSON.parse(stdout).map((files) => outputs({ files })),
      expected,
    );
  }
});

test('output is the same wherever the project is checked out', async (t) => {
  const files = Object.entries(tangledProject());
  const shallow = project(t, Object.fromEntries(files));
  // Written in the opposite order, since some file systems list a folder by age.
  const folder = 'some where/déeper';
  const deep = path.join(
    project(t, Object.fromEntries(files.toReversed().map(([name, text]) => [`${folder}/${name}`, text]))),
    folder,
  );
  for (const config of configs) {
    assert.deepEqual(outputs(await bundle(located(config, deep))), outputs(await bundle(located(config, shallow))));
  }
});
