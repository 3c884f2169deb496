// Runs the same plugins in rsbundle and in Rollup.
'use strict';

const assert = require('node:assert/strict');
const path = require('node:path');
const { rollup } = require('rollup');
const { build, inMode, project, runNode } = require('./project');

/** Builds `dir/main.js` unminified, as CommonJS unless `config` says otherwise. */
function buildWith(dir, plugins, config) {
  return build(dir, inMode('cjs', { entry: './main.js', plugins, ...config }));
}

/** Builds the files with the plugins, and runs the entry. */
async function runWith(t, files, plugins, config) {
  const dir = project(t, files);
  const { result, file } = await buildWith(dir, plugins, config);
  return { dir, result, stdout: (await runNode([file])).trimEnd() };
}

async function buildWithRollup(dir, plugins) {
  const built = await rollup({ input: path.join(dir, 'main.js'), plugins, onLog() {} });
  const names = { entryFileNames: '[name].cjs', chunkFileNames: '[name]-[hash].cjs' };
  await built.write({ dir: path.join(dir, 'rollup'), format: 'cjs', ...names });
  await built.close();
  return path.join(dir, 'rollup/main.cjs');
}

/**
 * `makePlugins(log, dir)` is called for each bundler. What the plugins log, and what the bundles print, must agree.
 * Resolves to both, and to rsbundle's result.
 */
async function assertLikeRollup(t, files, makePlugins) {
  const dir = project(t, files);
  const observe = async (bundler) => {
    const logged = [];
    const relative = (_, value) => (typeof value === 'string' ? value.replaceAll(dir + path.sep, '') : value);
    const log = (value) => void logged.push(JSON.parse(JSON.stringify(value ?? null, relative)));
    const file = await bundler(makePlugins(log, dir));
    return { logged, stdout: (await runNode([file])).trimEnd() };
  };
  let result;
  const expected = await observe((plugins) => buildWithRollup(dir, plugins));
  const actual = await observe(async (plugins) => {
    const built = await buildWith(dir, plugins);
    result = built.result;
    return built.file;
  });
  assert.deepEqual(actual, expected);
  return { ...actual, result, dir };
}

module.exports = { assertLikeRollup, buildWith, runWith };
