// One config of a run: what goes to the library, and the keys that only the command line reads.
'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { SOURCES, SPARES } = require('../config.js');
const { Progress } = require('./progress.js');

/** @typedef {import('../../index.js').BundleResult} BundleResult */
/** @typedef {import('../../index.js').Diagnostic} Diagnostic */

/**
 * @typedef {object} Outcome
 * @property {Job} job
 * @property {BundleResult} [result] Absent if the build failed.
 * @property {Diagnostic[]} errors
 * @property {Diagnostic[]} warnings
 * @property {number} milliseconds
 */

const CONFIG_CODES = /^(INVALID_CONFIG|UNSUPPORTED_OPTION|UNSUPPORTED_PLUGIN|IGNORED_OPTION)$/;

class Job {
  /**
   * The absolute paths of what the last good build wrote.
   * @type {Set<string> | undefined}
   */
  #written;

  /**
   * @param {import('./configs.js').Loaded} loaded
   * @param {string} label Tells it from the others of the run. Empty if it is alone.
   * @param {import('./arguments.js').Arguments} args
   */
  constructor({ config: original, file, sources }, label, { command, flags }) {
    const { watch, dependencies, stats, performance: budget, devServer, watchOptions, ...config } = original;
    const { stdin, ...forWatcher } = watchOptions ?? {};
    this.configFile = file;
    this.sources = sources ?? [];
    this.label = label;
    /** @type {string[]} */
    this.dependencies = [dependencies ?? []].flat();
    this.stats = stats;
    this.budget = budget;
    this.devServer = devServer;
    this.watches = command === 'watch' || command === 'serve' || (command === 'build' && (flags.watch ?? watch));
    this.endsWithStdin = Boolean(stdin);
    this.progress = new Progress(label && `${label}: `, flags.progress);

    this.config = config;
    if (this.sources.length > 0) config[SOURCES] = this.sources;
    if (this.watches && watchOptions) config.watchOptions = forWatcher;
    if (command === 'why' || flags.analyze || (flags.json && stats?.reasons)) config.stats = { reasons: true };
    // `why` is how to learn what has broken the budget.
    if (budget?.hints === 'error' && command !== 'why') {
      config.plugins = [config.plugins, require('./budget.js').budgetPlugin(budget)].flat();
    }
    if (this.progress.isWanted) {
      config.onProgress = (/** @type {any} */ state) => {
        this.progress.update(state);
        original.onProgress?.(state);
      };
    }
  }

  /** The output folder. Only a config that has built is sure to have one. */
  get folder() {
    return path.resolve(this.config.context ?? '', this.config.output.path);
  }

  /**
   * Keeps cleaning from removing what the other configs of the run write.
   * @param {Job[]} others
   */
  spare(others) {
    this.config[SPARES] = (/** @type {string} */ file) =>
      others.some((other) => other.#written?.has(file)) ||
      // In a rebuild, a file that is new to this config is from another whose build has yet to report.
      (this.#written !== undefined && !this.#written.has(file));
  }

  /**
   * @param {any} error
   * @param {BundleResult | undefined} result
   * @param {number} milliseconds
   * @returns {Outcome}
   */
  finish(error, result, milliseconds) {
    this.progress.stop();
    if (error && !error.errors) throw error;
    /** @param {Diagnostic} diagnostic */
    const placed = (diagnostic) =>
      CONFIG_CODES.test(diagnostic.code) && this.configFile ? { file: this.configFile, ...diagnostic } : diagnostic;
    if (error || !result) return { job: this, errors: error.errors.map(placed), warnings: [], milliseconds };

    if (SPARES in this.config) this.#remember(result);
    const warnings = result.warnings.map(placed);
    if (this.budget) warnings.push(...require('./budget.js').budgetWarnings(this.budget, result, this.config));
    return { job: this, result, errors: [], warnings, milliseconds };
  }

  /** @param {BundleResult} result */
  #remember({ files }) {
    const names = files.flatMap(({ fileName }) => [fileName, `${fileName}.map`]);
    const folders = fs.existsSync(this.folder) ? [this.folder, fs.realpathSync(this.folder)] : [];
    this.#written = new Set(folders.flatMap((folder) => names.map((name) => path.join(folder, name))));
  }
}

/**
 * @param {import('./configs.js').Loaded[]} configs
 * @param {import('./arguments.js').Arguments} args
 */
function createJobs(configs, args) {
  if (configs.length === 1) return [new Job(configs[0], '', args)];
  // webpack reads `watch` from any config of an array as being for all.
  const watch = configs.some(({ config }) => config.watch);
  const jobs = configs.map(
    ({ config, ...origin }, index) =>
      new Job({ ...origin, config: { ...config, watch } }, String(config.name ?? `config ${index + 1}`), args),
  );
  for (const job of jobs) job.spare(jobs.filter((other) => other !== job));
  return jobs;
}

module.exports = { Job, createJobs };
