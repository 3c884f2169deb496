// Reads the configs, and hands them to a command.
'use strict';

const { BundleError } = require('../errors.js');
const { UsageError } = require('./arguments.js');
const { loadConfigs } = require('./configs.js');
const { EXIT_CODE } = require('./exit-code.js');
const { createJobs } = require('./job.js');
const { printFailure } = require('./summary.js');
const { print } = require('./terminal.js');

/** @typedef {import('./arguments.js').Arguments} Arguments */

/**
 * @param {import('./job.js').Job[] | BundleError} jobs
 * @param {Arguments} args
 * @param {import('./keep-running.js').Launch} launch
 */
async function watchUntilStopped(jobs, args, launch) {
  const code = await require('./keep-running.js').keepRunning(jobs, args, launch).catch(reportFailure);
  // A plugin or a loader may have left something open.
  for (const stream of [process.stdout, process.stderr]) await new Promise((resolve) => stream.write('', resolve));
  return process.exit(code);
}

/** @param {unknown} error */
function reportFailure(error) {
  if (!(error instanceof BundleError)) throw error;
  printFailure(error.errors);
  return EXIT_CODE.buildFailed;
}

/**
 * @param {Arguments} args
 * @returns {Promise<number>} The exit code.
 */
async function run(args) {
  const { command, flags, query = '' } = args;
  const launch = { cwd: process.cwd(), env: { ...process.env } };
  let jobs;
  try {
    jobs = createJobs(await loadConfigs(args), args);
  } catch (error) {
    const { isSuccessor } = require('./keep-running.js');
    // An edit may remove the file that --config names, or the name that --config-name does.
    const isPassing = isSuccessor && error instanceof UsageError;
    const failure = isPassing ? new BundleError([{ code: 'INVALID_CONFIG', message: error.message }]) : error;
    if (!(failure instanceof BundleError)) throw error;
    if (command === 'watch' || command === 'serve' || isSuccessor) return watchUntilStopped(failure, args, launch);
    printFailure(failure.errors);
    if (flags.json === true)
      print(JSON.stringify(require('./reports.js').problemsToJson({ ...failure, warnings: [] })));
    return EXIT_CODE.badUsage;
  }

  if (jobs[0].watches) return watchUntilStopped(jobs, args, launch);
  const done = command === 'why' ? require('./why.js').explain(jobs, query) : require('./build.js').build(jobs, flags);
  return done.then((isSuccess) => (isSuccess ? EXIT_CODE.success : EXIT_CODE.buildFailed), reportFailure);
}

module.exports = { run };
