// `rsbundle why`.
'use strict';

const { hintForMiss, why } = require('../explain/why.js');
const { contextOf } = require('../paths.js');
const { buildOnce } = require('./build.js');
const { printFailure } = require('./summary.js');
const { paint, print, printLabelled } = require('./terminal.js');

/**
 * @param {import('./job.js').Job[]} jobs
 * @param {string} query
 * @returns {Promise<boolean>} Whether every config built, and some bundle has the module.
 */
async function explain(jobs, query) {
  let isFound = false;
  let hint = '';
  for (const job of jobs) {
    job.config.write = false;
    const { result, errors } = await buildOnce(job);
    if (!result) {
      printFailure(errors, job.label);
      return false;
    }
    const text = why(result.stats, query, contextOf(job.config));
    if (text === undefined) {
      hint ||= hintForMiss(result.stats, query);
      continue;
    }
    if (job.label) print(`${isFound ? '\n' : ''}${paint(process.stdout, 'bold', `${job.label}:`)}`);
    print(text.trimEnd());
    isFound = true;
  }
  if (!isFound) printLabelled('error', 'red', `No file or package in the bundle matches "${query}". ${hint}`.trim());
  return isFound;
}

module.exports = { explain };
