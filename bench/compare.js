'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { gzipSync } = require('node:zlib');
const { measure } = require('./measure.js');
const { MODES, TOOLS } = require('./tools.js');
const { WORKLOADS, layOut } = require('./workloads.js');

/**
 * @typedef {object} Outcome
 * @property {string} tool
 * @property {import('./measure.js').Measurement[]} runs
 * @property {number} gzipBytes
 * @property {string} [failure] Why the tool has no figures.
 */

/** @typedef {{ workload: string, mode: string, outcomes: Outcome[] }} Comparison */

/**
 * @param {string[]} command
 * @param {import('./tools.js').Job} job
 */
function build(command, job) {
  fs.rmSync(path.dirname(job.outputFile), { recursive: true, force: true });
  return measure(command, job.root);
}

/**
 * A time counts only if the output works.
 * @param {import('./tools.js').Job} job
 * @param {string} expected
 */
function checkOutput({ root, outputFile, sourceMap }, expected) {
  if (sourceMap && !fs.existsSync(`${outputFile}.map`)) throw new Error('No source map was written');
  const actual = measure([process.execPath, path.join(__dirname, 'drivers/check.js'), outputFile], root).stdout.trim();
  if (actual !== expected) throw new Error(`check() gave ${actual}, not ${expected}`);
}

/**
 * @param {string} folder
 * @returns {number} The gzip size of all its chunks, without their maps.
 */
function gzipSize(folder) {
  return fs
    .readdirSync(folder)
    .filter((name) => !name.endsWith('.map'))
    .reduce((total, name) => total + gzipSync(fs.readFileSync(path.join(folder, name))).length, 0);
}

/**
 * The tools take turns, so that a slow spell of the machine falls on all of them.
 * @param {string} workload
 * @param {import('./tools.js').Mode} mode
 * @param {string} outputName Each tool writes to a folder in the one of this name.
 * @param {string[]} tools
 * @param {number} runs
 * @param {(tool: string, job: import('./tools.js').Job) => string[]} commandOf
 * @returns {Outcome[]}
 */
function race(workload, mode, outputName, tools, runs, commandOf) {
  const { entry, platform, format, expected } = WORKLOADS[workload];
  const root = layOut(workload);
  const fileName = format === 'esm' ? 'main.mjs' : 'main.cjs';
  /** @type {Outcome[]} */
  const outcomes = tools.map((tool) => ({ tool, runs: [], gzipBytes: 0 }));

  for (let round = 0; round <= runs; round++) {
    const isWarmUp = round === 0;
    for (const outcome of outcomes.filter(({ failure }) => !failure)) {
      const folder = path.join(__dirname, 'generated/output', outputName, outcome.tool);
      const job = { root, entry, platform, format, outputFile: path.join(folder, fileName), ...mode };
      try {
        const measurement = build(commandOf(outcome.tool, job), job);
        if (isWarmUp) {
          checkOutput(job, expected);
          outcome.gzipBytes = gzipSize(folder);
        } else {
          outcome.runs.push(measurement);
        }
      } catch (error) {
        outcome.failure = /** @type {Error} */ (error).message;
      }
    }
  }
  return outcomes;
}

/**
 * @param {string} workload
 * @param {string} mode
 * @param {string[]} tools
 * @param {number} runs
 * @returns {Comparison}
 */
function compare(workload, mode, tools, runs) {
  const outcomes = race(workload, MODES[mode], path.join(workload, mode), tools, runs, (tool, job) => TOOLS[tool](job));
  return { workload, mode, outcomes };
}

module.exports = { compare, race };
