// Puts together what one config needs, and builds it: once, or again and again.
'use strict';

const { SOURCES, checkConfig, mentionsPage } = require('./config.js');
const { BundleError } = require('./errors.js');
const { Session } = require('./session.js');

/** @typedef {import('../index.js').Config} Config */
/** @typedef {import('../index.js').BundleResult} BundleResult */
/** @typedef {{ isSync: boolean, isWatching: boolean, isHot?: boolean, refreshesReact?: boolean }} Occasion */

/**
 * A config on its way to Rust. Each adapter takes out the keys that it reads, and adds what they turn into.
 * @typedef {object} Draft
 * @property {any} config A shallow copy. An adapter copies any nested object that it changes.
 * @property {Config} original
 * @property {import('./protocol.js').Extras} extras
 * @property {any[]} plugins Rollup plugins: the user's, and those that stand for webpack's.
 * @property {import('../index.js').Diagnostic[]} warnings
 * @property {(diagnostic: import('../index.js').Diagnostic) => boolean} [isIgnored] From `ignoreWarnings`.
 * @property {string[]} [configFiles] Files that went into the config, so that a watcher must start afresh if they change.
 * @property {Occasion} occasion
 * @property {(config: Config) => import('./steps.js').Steps<Builder>} createNested For one build within this one.
 */

const PROGRESS_INTERVAL = 50;

class Builder {
  /**
   * @param {Config} original
   * @param {Occasion} occasion
   * @returns {import('./steps.js').Steps<Builder>}
   */
  static *create(original, occasion) {
    checkConfig(original);
    /** @type {Draft['createNested']} */
    const createNested = (config) => Builder.create(config, { ...occasion, isWatching: false });
    /** @type {Draft} */
    const draft = { config: { ...original }, original, extras: {}, plugins: [], warnings: [], occasion, createNested };
    // Each part is loaded only for a config that needs it: start-up is most of a small build.
    if (needsAdapting(original)) yield* require('./webpack/adapt.js').adapt(draft);
    if (SOURCES in original || draft.configFiles) {
      draft.extras.configFiles = require('./draft.js').inputsOfConfig(draft).map(require('./disk.js').realPath);
    }
    const driver = draft.plugins.length > 0 ? yield* require('./plugins/driver.js').createDriver(draft) : undefined;
    const { module, resolveLoader, loader } = draft.config;
    const rules = module || resolveLoader || loader ? loadRules().readRules(draft) : undefined;
    return new Builder(draft, driver, rules);
  }

  /**
   * @param {Draft} draft
   * @param {import('./plugins/driver.js').Driver} [driver]
   * @param {import('./loaders/rules.js').Rules} [rules]
   */
  constructor(draft, driver, rules) {
    this.draft = draft;
    this.driver = driver;
    this.rules = rules;
    this.session = new Session(draft.config, { ...draft.extras, ...draft.occasion }, draft.occasion.isSync);
    // An inline request names loaders without any rule.
    const planner = () => (this.rules ??= loadRules().readRules(draft));
    this.session.handlers.plan = (question) => planner().plan(question, this.session);
    this.session.handlers.runLoaders = (question) => planner().runLoaders(question, this.session);
    driver?.attach(this.session);
  }

  /**
   * @param {import('./protocol.js').Changes} [changes] Since the last build.
   * @returns {import('./steps.js').Steps<BundleResult>}
   */
  *build(changes) {
    const { session, driver } = this;
    const stopObserving = this.#observe();
    try {
      this.rules?.startBuild();
      /** @type {BundleResult} */
      const result = yield* driver ? driver.build(changes) : this.#buildNatively(changes);
      const { warnings, isIgnored } = this.draft;
      result.warnings = [...warnings, ...result.warnings].filter((warning) => !isIgnored?.(warning));
      return result;
    } catch (error) {
      if (error instanceof BundleError) {
        error.watchFiles = [...new Set([...error.watchFiles, ...JSON.parse(session.native.watched()).files])].sort();
      }
      throw error;
    } finally {
      stopObserving();
    }
  }

  /**
   * @param {import('./protocol.js').Changes} [changes]
   * @returns {import('./steps.js').Steps<BundleResult>}
   */
  *#buildNatively(changes) {
    const summary = this.session.run('build', { changes });
    // This loads while Rust works.
    const { createResult } = require('./result.js');
    return createResult(yield summary, this.session.native.output());
  }

  /** Serves `signal` and `onProgress`. */
  #observe() {
    const { native, config, isSync } = this.session;
    const { signal, onProgress } = config;
    const abort = () => this.session.abort();
    signal?.addEventListener('abort', abort);
    const report = () => onProgress?.(JSON.parse(native.progress()));
    const timer = onProgress && !isSync ? setInterval(report, PROGRESS_INTERVAL).unref() : undefined;
    return () => {
      signal?.removeEventListener('abort', abort);
      clearInterval(timer);
    };
  }

  /** @returns {import('./steps.js').Steps<void>} */
  *close() {
    try {
      this.rules?.close();
      if (this.driver) yield* this.driver.close();
    } finally {
      this.session.native.close();
    }
  }
}

function loadRules() {
  return require('./loaders/rules.js');
}

/**
 * Whether it has anything that `webpack/adapt.js` reads.
 * @param {any} config
 */
function needsAdapting({ plugins, entry, output, optimization, resolve, ignoreWarnings }) {
  const hasPage = typeof entry === 'function' || mentionsPage(entry);
  return Boolean(plugins || hasPage || output?.clean || optimization?.minimizer || resolve?.plugins || ignoreWarnings);
}

module.exports = { Builder };
