// How much faster Rollup builds with `prebundle` than with its commonjs and node-resolve plugins.
'use strict';

const path = require('node:path');
const { race } = require('./compare.js');
const { formatTable, medianTime, whole } = require('./report.js');
const { MODES, driverCommand } = require('./tools.js');

const WORKLOAD = 'server';

/**
 * @param {string} mode
 * @param {number} runs
 */
function rowFor(mode, runs) {
  console.error(`Timing Rollup on ${WORKLOAD}, ${mode}`);
  const folder = path.join(WORKLOAD, `rollup-${mode}`);
  const outcomes = race(WORKLOAD, MODES[mode], folder, ['commonjs', 'prebundle'], runs, (tool, job) =>
    driverCommand('rollup.js', { tool, ...job }),
  );
  const failed = outcomes.find(({ failure }) => failure);
  if (failed) throw new Error(`Rollup failed with ${failed.tool}: ${failed.failure}`);
  const [usual, prebundled] = outcomes.map(medianTime);
  return [mode, whole(usual), whole(prebundled), (usual / prebundled).toFixed(1)];
}

/** @param {{ runs: number }} options */
async function benchPrebundle({ runs }) {
  const rows = ['plain', 'maps'].map((mode) => rowFor(mode, runs));
  const headings = [`Rollup, on ${WORKLOAD}`, 'commonjs and node-resolve (ms)', 'prebundle (ms)', 'Times faster'];
  console.log(formatTable(headings, rows, 1));
  console.log(`\n- Time is that of the whole process: the median of ${runs}, after one warm-up. The aim is 5 times.`);
}

module.exports = benchPrebundle;
