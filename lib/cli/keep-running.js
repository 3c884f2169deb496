// The life of `watch` and `serve`: until a signal, with a fresh process after each change of the config.
// Node cannot forget an ES module, or undo what a config did to the process.
'use strict';

const { BundleError } = require('../errors.js');
const { watchConfig } = require('./config-watcher.js');
const { EXIT_CODE } = require('./exit-code.js');
const { formatPath } = require('./format.js');
const { printFailure } = require('./summary.js');
const { clearStatus, paint, printLabelled } = require('./terminal.js');
const { Watchers } = require('./watch.js');

/** @typedef {{ cwd: string, env: NodeJS.ProcessEnv }} Launch How the process was before the config ran. */

const SUCCESSOR_VARIABLE = 'RSBUNDLE_RESTARTED';

const isSuccessor = SUCCESSOR_VARIABLE in process.env;
delete process.env[SUCCESSOR_VARIABLE];

/**
 * Resolves at the first request to stop. A second signal kills the process.
 * @param {boolean} endsWithStdin
 * @returns {Promise<void>}
 */
function whenToldToStop(endsWithStdin) {
  return new Promise((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => resolve());
    if (endsWithStdin) process.stdin.once('end', resolve).resume();
    if (isSuccessor && !process.connected) resolve();
    else if (isSuccessor) process.once('disconnect', resolve);
  });
}

/**
 * @param {Launch} launch
 * @param {Promise<void>} stopped
 * @returns {Promise<number>} The exit code of the last one.
 */
async function runSuccessors({ cwd, env }, stopped) {
  /** @type {import('node:child_process').ChildProcess} */
  let child;
  let isStopped = false;
  stopped.then(() => {
    isStopped = true;
    if (child.connected) child.disconnect();
  });
  for (;;) {
    const options = { cwd, env: { ...env, [SUCCESSOR_VARIABLE]: '1' } };
    child = require('node:child_process').fork(process.argv[1], process.argv.slice(2), options);
    const [code] = await require('node:events').once(child, 'exit');
    if (isStopped) return EXIT_CODE.success;
    if (code !== EXIT_CODE.restart) return code ?? EXIT_CODE.buildFailed;
  }
}

/**
 * @param {import('./job.js').Job[] | BundleError} jobs Or why there are none.
 * @param {import('./arguments.js').Arguments} args
 * @param {Launch} launch
 * @returns {Promise<number>} The exit code.
 */
async function keepRunning(jobs, args, launch) {
  const isBroken = jobs instanceof BundleError;
  const stopped = whenToldToStop(isBroken ? args.flags.watchOptionsStdin : jobs.some((job) => job.endsWithStdin));
  /** @type {{ close(): void } | undefined} */
  let configWatcher;
  /** @type {Promise<string>} */
  const changed = new Promise((resolve) => {
    const polls = isBroken ? args.flags.watchOptionsPoll : jobs.some(({ config }) => config.watchOptions?.poll);
    configWatcher = watchConfig(args.flags.config, isBroken ? jobs.errors : [], Boolean(polls), resolve);
  });

  const watchers = new Watchers(args);
  const started = isBroken ? Promise.reject(jobs) : watchers.start(jobs, !isSuccessor);
  const stayAlive = started.catch((error) => {
    // A server that cannot start, say for its port, ends the command, unless an edit of the config is to blame.
    if (!(error instanceof BundleError) || !(isBroken || isSuccessor)) throw error;
    printFailure(error.errors);
    console.error(paint(process.stderr, 'dim', 'Waiting for the config to change.'));
  });
  let changedFile;
  try {
    changedFile = await Promise.race([stopped, changed, stayAlive.then(() => changed)]);
  } finally {
    configWatcher?.close();
    await watchers.close();
    clearStatus();
  }
  if (!changedFile) return EXIT_CODE.success;
  printLabelled('note', 'cyan', `${formatPath(changedFile)} changed, so rsbundle restarts.`);
  return isSuccessor ? EXIT_CODE.restart : runSuccessors(launch, stopped);
}

module.exports = { isSuccessor, keepRunning };
