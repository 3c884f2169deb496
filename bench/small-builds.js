// What one small build costs in a running process, as when a plugin calls a bundler from its hooks.
'use strict';

const assert = require('node:assert/strict');
const vm = require('node:vm');
const { formatTable, median } = require('./report.js');
const { WORKLOADS, layOut } = require('./workloads.js');

const WORKLOAD = 'tiny';
const BUILDS = 300;

/** @typedef {() => Promise<string>} Build */

/** @type {Record<string, (build: Build) => Promise<unknown>>} */
const PATTERNS = {
  async 'One at a time'(build) {
    for (let count = 0; count < BUILDS; count++) await build();
  },
  [`${BUILDS} at once`]: (build) => Promise.all(Array.from({ length: BUILDS }, build)),
};

/**
 * @param {any} esbuild
 * @returns {Build[]} Ours, then esbuild's.
 */
function createBuilds(esbuild) {
  const { bundle } = require('../index.js');
  const { entry } = WORKLOADS[WORKLOAD];
  const root = layOut(WORKLOAD);
  /** @type {import('../index.js').Config} */
  const ours = { context: root, entry, output: { format: 'cjs' }, optimization: { minimize: false } };
  const theirs = { absWorkingDir: root, entryPoints: [entry], bundle: true, format: 'cjs', write: false };
  return [async () => (await bundle(ours)).code, async () => (await esbuild.build(theirs)).outputFiles[0].text];
}

/**
 * A time counts only if the output works.
 * @param {Build} build
 */
async function checkOutput(build) {
  /** @type {{ exports: any }} */
  const module = { exports: {} };
  vm.runInNewContext(await build(), { module, exports: module.exports });
  assert.equal(String(module.exports.check()), WORKLOADS[WORKLOAD].expected);
}

/**
 * The tools take turns, and the first round is a warm-up.
 * @param {Build[]} builds
 * @param {(build: Build) => Promise<unknown>} pattern
 * @param {number} runs
 * @returns {Promise<number[]>} Milliseconds per build, for each tool.
 */
async function time(builds, pattern, runs) {
  /** @type {number[][]} */
  const times = builds.map(() => []);
  for (let round = 0; round <= runs; round++) {
    for (const [index, build] of builds.entries()) {
      const startedAt = performance.now();
      await pattern(build);
      if (round > 0) times[index].push((performance.now() - startedAt) / BUILDS);
    }
  }
  return times.map(median);
}

/** @param {{ runs: number }} options */
async function benchSmallBuilds({ runs }) {
  console.error('Timing small builds');
  // It is installed only with the benchmark, so its types may be absent.
  const esbuild = require(require.resolve('esbuild'));
  const builds = createBuilds(esbuild);
  const rows = [];
  try {
    for (const build of builds) await checkOutput(build);
    for (const [label, pattern] of Object.entries(PATTERNS)) {
      const [ours, theirs] = await time(builds, pattern, runs);
      rows.push([label, ours.toFixed(2), theirs.toFixed(2), (ours / theirs).toFixed(2)]);
    }
  } finally {
    await esbuild.stop();
  }
  console.log(formatTable([`Builds of ${WORKLOAD}`, 'bundle() (ms)', "esbuild's build() (ms)", 'Ratio'], rows, 1));
  console.log(
    `\n- Time is per build: the median of ${runs} rounds of ${BUILDS}, after one warm-up. The aim is under 0.5.`,
  );
}

module.exports = benchSmallBuilds;
