// Runs one native build, serving its questions until it has an outcome.
'use strict';

const { encodeConfig } = require('./config.js');
const { BundleError, toDiagnostic } = require('./errors.js');
const { loadAddon } = require('./native.js');
const { createResult } = require('./result.js');

/** @typedef {import('../index.js').Config} Config */
/** @typedef {import('../index.js').BundleResult} BundleResult */

class Build {
  /**
   * What callbacks have thrown.
   * @type {unknown[]}
   */
  causes = [];

  /**
   * @param {Config} config
   * @param {() => void} [onNews] Without it, the build is synchronous.
   */
  constructor(config, onNews) {
    const { json, functions } = encodeConfig(config);
    if (config.signal?.aborted) throw abortError(config.signal);
    this.config = config;
    this.functions = functions;
    this.isSync = !onNews;
    this.native = new (loadAddon().Build)(json, process.cwd(), onNews);
  }

  /**
   * Deals with the news. Throws if the build has failed.
   * @returns {BundleResult | undefined} Nothing while it is still running.
   */
  step() {
    const { questions, errors, summary } = JSON.parse(this.native.news());
    if (summary) return createResult(this.native, summary);
    if (errors) throw this.failure(errors);
    for (const [ticket, question] of questions) {
      const { answer, callFor } = require('./hooks.js');
      answer(callFor(question, this.config, this.functions), this, (json) => this.native.answer(ticket, json));
      if (this.config.signal?.aborted) this.native.abort();
    }
    return undefined;
  }

  /** @param {Array<{ cause: number | null }>} errors */
  failure(errors) {
    if (this.config.signal?.aborted) return abortError(this.config.signal);
    const index = errors.find((error) => error.cause !== null)?.cause;
    return new BundleError(errors.map(toDiagnostic), typeof index === 'number' ? { cause: this.causes[index] } : {});
  }
}

/** @param {AbortSignal} signal */
function abortError(signal) {
  return new BundleError([{ code: 'ABORTED', message: 'The build was aborted' }], { cause: signal.reason });
}

/**
 * @param {Config} [config]
 * @returns {Promise<BundleResult>}
 */
function bundle(config = {}) {
  let stopListening = () => {};
  const outcome = new Promise((resolve, reject) => {
    const build = new Build(config, () => {
      try {
        const result = build.step();
        if (result) resolve(result);
      } catch (error) {
        build.native.abort();
        reject(error);
      }
    });
    const abort = () => build.native.abort();
    config.signal?.addEventListener('abort', abort);
    stopListening = () => config.signal?.removeEventListener('abort', abort);
  });
  return outcome.finally(stopListening);
}

/**
 * @param {Config} [config]
 * @returns {BundleResult}
 */
function bundleSync(config = {}) {
  const build = new Build(config);
  for (;;) {
    build.native.wait();
    const result = build.step();
    if (result) return result;
  }
}

module.exports = { bundle, bundleSync };
