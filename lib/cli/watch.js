// `rsbundle watch` and `rsbundle serve`: runs a watcher or a server for each config, and reports their builds.
'use strict';

const rsbundle = require('../../index.js');
const { BundleError } = require('../errors.js');
const { applyServerFlags } = require('./flags.js');
const { isAboutConfig, printFailure, printFiles, printProblems, printVerdict } = require('./summary.js');
const { paint, print } = require('./terminal.js');

/** @typedef {import('./job.js').Job} Job */
/** @typedef {import('./job.js').Outcome} Outcome */
/** @typedef {import('../../index.js').BundleResult} BundleResult */

class Watchers {
  /** @type {Array<{ close(): unknown }>} */
  #running = [];
  /** @type {Map<Job, Outcome>} */
  #latest = new Map();
  /** Reports wait for each other, so that their lines do not mix. */
  #reporting = Promise.resolve();
  #isClosed = false;

  /** @param {import('./arguments.js').Arguments} args */
  constructor({ command, flags }) {
    this.serves = command === 'serve';
    this.flags = flags;
  }

  /**
   * Resolves once every config has been built, well or not.
   * @param {Job[]} jobs
   * @param {boolean} mayOpen Whether `devServer.open` counts. A restart must not open another tab.
   */
  async start(jobs, mayOpen) {
    const servers = this.serves ? chooseServers(jobs, this.flags) : [];
    const urls = [];
    for (const job of jobs) {
      const server = servers.find((chosen) => chosen.job === job);
      if (server) job.config.devServer = { ...server.devServer, ...(!mayOpen && { open: false }) };
      const { url } = await this.#startOne(job, server !== undefined);
      if (this.#isClosed) return;
      if (url) urls.push(url);
    }
    if (this.flags.json === true) return;
    for (const url of urls) print(`Serving at ${paint(process.stdout, 'cyan', url)}`);
    print(paint(process.stdout, 'dim', 'Watching for changes. Press Ctrl+C to stop.'));
  }

  /**
   * @param {Job} job
   * @param {boolean} isServed
   * @returns {Promise<{ url?: string }>}
   */
  async #startOne(job, isServed) {
    const startedAt = performance.now();
    let onReported = () => {};
    const firstReport = new Promise((resolve) => (onReported = () => resolve(undefined)));
    let isFirst = true;
    let hasSucceeded = false;
    /** @type {(error: Error | null, result?: BundleResult) => void} */
    const onBuild = (error, result) => {
      const milliseconds = isFirst || !result ? performance.now() - startedAt : result.stats.time.total;
      const outcome = job.finish(error, result, milliseconds);
      if (hasSucceeded) outcome.warnings = outcome.warnings.filter((warning) => !isAboutConfig(warning));
      hasSucceeded ||= !error;
      const listsFiles = isFirst && !isServed;
      const action = isFirst ? 'Built' : 'Rebuilt';
      isFirst = false;
      this.#reporting = this.#reporting.then(() => this.#report(outcome, listsFiles, action)).then(onReported);
    };

    job.progress.start();
    const running = await (isServed ? rsbundle.serve : rsbundle.watch)(job.config, onBuild);
    this.#running.push(running);
    await (this.#isClosed ? running.close() : firstReport);
    return { url: 'url' in running ? String(running.url) : undefined };
  }

  /**
   * @param {Outcome} outcome
   * @param {boolean} listsFiles
   * @param {string} action
   */
  async #report(outcome, listsFiles, action) {
    const { json, analyze } = this.flags;
    printProblems(outcome);
    if (json !== true) await (listsFiles ? printFiles(outcome) : printVerdict(outcome, action));
    if (!json && !analyze) return;
    this.#latest.set(outcome.job, outcome);
    try {
      require('./reports.js').writeReports([...this.#latest.values()], this.flags);
    } catch (error) {
      if (!(error instanceof BundleError)) throw error;
      printFailure(error.errors);
    }
  }

  async close() {
    this.#isClosed = true;
    await Promise.all(this.#running.map((running) => running.close()));
    await this.#reporting;
  }
}

/**
 * Those with a `devServer` of their own, or else the first. The others are watched, and written to disk.
 * @param {Job[]} jobs
 * @param {import('./arguments.js').Flags} flags
 */
function chooseServers(jobs, flags) {
  const willing = jobs.filter(({ devServer }) => devServer !== false);
  const asking = willing.filter(({ devServer }) => devServer);
  const chosen = asking.length > 0 ? asking : willing.slice(0, 1);
  const servers = chosen.map((job) => ({ job, devServer: applyServerFlags(job.devServer, flags) }));
  // Two servers cannot share a port, and configs often share their `devServer`.
  return servers.filter(
    (server) => server === servers.find(({ devServer }) => devServer.port === server.devServer.port),
  );
}

module.exports = { Watchers };
