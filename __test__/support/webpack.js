'use strict';

const assert = require('node:assert/strict');
const path = require('node:path');
const { promisify } = require('node:util');
const { buildAndRun, inMode, project, runNode } = require('./project.js');

/** Builds with the installed webpack into `dir/webpack`, and resolves to the entry chunk's path. */
async function buildWithWebpack(dir, config) {
  const output = { path: path.join(dir, 'webpack'), filename: '[name].cjs', ...config.output };
  const stats = await promisify(require('webpack'))({ context: dir, target: 'node', mode: 'none', ...config, output });
  assert.ok(!stats.hasErrors(), `webpack refuses the fixture:\n${stats.toString('errors-only')}`);
  return path.join(output.path, 'main.cjs');
}

/**
 * For sources that Node cannot run: compares what webpack's bundle prints with ours in each named mode.
 * The first file is the entry. Resolves to what was printed and to the last build's result.
 */
async function assertLikeWebpack(t, files, { modes = ['cjs', 'dev', 'min'], config } = {}) {
  const dir = project(t, files);
  const shared = { entry: `./${Object.keys(files)[0]}`, ...config };
  const expected = await runNode([await buildWithWebpack(dir, shared)], { cwd: dir });
  assert.notEqual(expected, '', "webpack's bundle prints nothing, so there is nothing to compare");
  let built;
  for (const name of modes) {
    built = await buildAndRun(dir, inMode(name, shared));
    assert.equal(
      built.stdout,
      expected,
      `in mode ${name} the bundle printed\n${built.stdout}\nbut webpack's\n${expected}`,
    );
  }
  return built;
}

module.exports = { assertLikeWebpack };
