// `rsbundle build`.
'use strict';

const path = require('node:path');
const { bundle } = require('../bundle.js');
const { listOutputs } = require('./outputs.js');
const { isAboutConfig, printFiles, printProblems } = require('./summary.js');
const { print, printLabelled } = require('./terminal.js');

/** @typedef {import('./job.js').Job} Job */
/** @typedef {import('./job.js').Outcome} Outcome */

/**
 * @param {Job} job
 * @returns {Promise<Outcome>}
 */
function buildOnce(job) {
  const startedAt = performance.now();
  job.progress.start();
  return bundle(job.config).then(
    (result) => job.finish(null, result, performance.now() - startedAt),
    (error) => job.finish(error, undefined, performance.now() - startedAt),
  );
}

/** @param {Outcome} outcome */
function contentsByPath({ job, result }) {
  const outputs = result ? listOutputs(result, job.config).filter(({ isMap }) => !isMap) : [];
  return new Map(outputs.map(({ name, content }) => [path.join(job.folder, name), content]));
}

/**
 * Configs may share a file, such as an image, as long as they agree on what it holds.
 * @param {Outcome} outcome
 * @param {Outcome[]} earlier
 * @returns {import('../../index.js').Diagnostic[]}
 */
function findOverwritten(outcome, earlier) {
  const own = contentsByPath(outcome);
  return earlier.flatMap((other) =>
    [...contentsByPath(other)]
      .filter(([file, content]) => own.has(file) && !Buffer.from(own.get(file) ?? '').equals(Buffer.from(content)))
      .map(([file]) => ({ code: 'OUTPUT_CONFLICT', message: `This replaces the file from ${other.job.label}`, file })),
  );
}

/**
 * One after another, since each build uses every core.
 * @param {Job[]} jobs
 * @param {import('./arguments.js').Flags} flags
 * @returns {Promise<boolean>} Whether all succeeded.
 */
async function build(jobs, flags) {
  /** @type {Outcome[]} */
  const outcomes = [];
  /** @type {Array<string | undefined>} */
  const failed = [];
  for (const job of jobs) {
    const missing = job.dependencies.find((name) => failed.includes(name));
    if (missing) {
      printLabelled('note', 'cyan', `${job.label} is not built, because it depends on ${missing}.`);
      failed.push(job.config.name);
      continue;
    }
    if (outcomes.length > 0 && flags.json !== true) print('');
    const outcome = await buildOnce(job);
    if (outcomes.length > 0) outcome.warnings.push(...findOverwritten(outcome, outcomes));
    outcomes.push(outcome);
    if (outcome.errors.length > 0) failed.push(job.config.name);
    printProblems(outcome);
    if (flags.json !== true) await printFiles(outcome);
  }
  if (flags.analyze || flags.json) require('./reports.js').writeReports(outcomes, flags);
  const isWarned = outcomes.some(({ warnings }) => !warnings.every(isAboutConfig));
  return failed.length === 0 && !(flags.failOnWarnings && isWarned);
}

module.exports = { build, buildOnce };
