// Builds a config, and again after each change: one build at a time, until it is closed.
'use strict';

const path = require('node:path');
const { setTimeout: sleep } = require('node:timers/promises');
const { Builder } = require('../builder.js');
const { checkConfig } = require('../config.js');
const { BundleError } = require('../errors.js');
const { isThenable, perform } = require('../steps.js');
const { InputList } = require('./inputs.js');
const { readOptions } = require('./options.js');
const { OutputList } = require('./outputs.js');
const { CLOCK_STEP } = require('./state.js');
const { Tracker } = require('./tracker.js');

/** @typedef {import('../protocol.js').Changes} Changes */

/**
 * @typedef {object} Host
 * @property {Partial<import('../builder.js').Occasion>} [occasion]
 * @property {(builder: Builder) => void} [onBuilder] For each new builder, before its first build.
 * @property {() => unknown} [onStart] Before each build.
 * @property {import('../../types/watch.js').WatchCallback} onBuild
 */

/** How long a file may be gone or empty before that is taken to be meant. */
const SAVE_MILLISECONDS = 100;
/** How long `close` waits for a plugin's hook, which may never end, or be waiting for `close` itself. */
const HOOK_MILLISECONDS = 1000;

class Watcher {
  #config;
  #host;
  #inputs = new InputList();
  #outputs = new OutputList();
  #delay = 0;
  /** @type {Tracker | undefined} */
  #tracker;
  /** @type {{ builder: Builder, settings: import('../protocol.js').Settings } | undefined} */
  #current;
  /** @type {Promise<void> | undefined} */
  #building;
  /** @type {Promise<void> | undefined} */
  #closing;
  /** @type {NodeJS.Timeout | undefined} */
  #timer;
  /** Whatever is stamped up to this moment was written before the next build starts. */
  #lastNewsAt = now();
  /** @type {number | undefined} */
  #savingSince;

  /**
   * @param {import('../../index.js').Config} config
   * @param {Host} host
   */
  constructor(config, host) {
    this.#config = config;
    this.#host = host;
    // No callback comes before the caller has the watcher.
    this.#building = Promise.resolve().then(() => this.#start());
  }

  async #start() {
    if (this.#closing) return;
    try {
      checkConfig(this.#config);
      const { aggregateTimeout, poll, isIgnored } = readOptions(this.#config);
      this.#delay = aggregateTimeout;
      this.#tracker = new Tracker(poll, {
        isIgnored: (file) => guard('watchOptions.ignored', () => isIgnored(file)) ?? false,
        isOutput: (file) => this.#outputs.has(file),
        onNews: () => this.#hear(),
      });
    } catch (error) {
      return this.#report(error);
    }
    const { signal } = this.#config;
    if (signal?.aborted) return this.#abort();
    signal?.addEventListener('abort', this.#abort);
    await this.#build(this.#tracker);
  }

  #abort = () => {
    const cause = this.#config.signal?.reason;
    this.#report(new BundleError([{ code: 'ABORTED', message: 'The watcher was aborted' }], { cause }));
    guard('A closeWatcher hook', () => this.close());
  };

  #hear() {
    this.#lastNewsAt = now();
    if (!this.#building) this.#checkIn(this.#delay);
  }

  /** @param {number} delay */
  #checkIn(delay) {
    clearTimeout(this.#timer);
    if (this.#closing) return;
    // Timers come before events in Node's loop. Those that are waiting get their turn, and may put this off.
    const check = () => this.#timer === timer && !this.#closing && this.#check();
    const timer = (this.#timer = setTimeout(() => setImmediate(check), delay));
  }

  #check() {
    const tracker = /** @type {Tracker} */ (this.#tracker);
    const status = tracker.check();
    if (status === 'saving') {
      this.#savingSince ??= performance.now();
      const left = this.#savingSince + SAVE_MILLISECONDS - performance.now();
      if (left > 0) return this.#checkIn(left);
    }
    this.#savingSince = undefined;
    clearTimeout(this.#timer);
    if (status !== 'quiet') this.#building = Promise.resolve().then(() => this.#build(tracker));
  }

  /** @param {Tracker} tracker */
  async #build(tracker) {
    const since = this.#lastNewsAt;
    const changes = tracker.take();
    let error, result;
    try {
      if (!this.#closing) guard('The callback', () => this.#host.onStart?.());
      result = await this.#buildOrRestart(tracker, changes, since);
    } catch (thrown) {
      error = thrown;
    }
    this.#report(error, result);
    if (this.#closing) return;
    tracker.follow(this.#inputs.after(this.#current?.builder, error), since);
    this.#building = undefined;
    this.#checkIn(this.#delay);
  }

  /**
   * @param {Tracker} tracker
   * @param {Changes} changes
   * @param {number} since
   */
  async #buildOrRestart(tracker, changes, since) {
    const isChanged = (/** @type {string} */ file) =>
      [changes.changed, changes.moved].flat().includes(path.resolve(file));
    if (this.#current?.builder.draft.configFiles?.some(isChanged)) await this.#discard();
    const isFirst = !this.#current;
    const { builder, settings } = this.#current ?? (await this.#create());
    if (isFirst && !this.#closing) {
      tracker.anticipate(settings.context);
      // From then on, a file that is written after it was read bears a later time than `since`.
      await sleep(Math.max(0, Math.min(CLOCK_STEP, since + CLOCK_STEP - Date.now())));
    }
    if (this.#closing) return void (await this.#discard());
    const result = await perform(builder.build(isFirst ? undefined : changes), false);
    this.#outputs.record(settings, result);
    return result;
  }

  async #create() {
    const occasion = { isSync: false, isWatching: true, ...this.#host.occasion };
    const builder = await perform(Builder.create(this.#config, occasion), false);
    try {
      if (!this.#closing) this.#host.onBuilder?.(builder);
      return (this.#current = { builder, settings: await builder.session.run('prepare') });
    } catch (error) {
      await perform(builder.close(), false);
      throw error;
    }
  }

  async #discard() {
    const builder = this.#current?.builder;
    this.#current = undefined;
    if (builder) await perform(builder.close(), false);
  }

  /**
   * @param {any} error
   * @param {import('../../index.js').BundleResult} [result]
   */
  #report(error, result) {
    if (this.#closing) return;
    guard('The callback', () => (result ? this.#host.onBuild(null, result) : this.#host.onBuild(error)));
  }

  /** @returns {Promise<void>} */
  close() {
    return (this.#closing ??= this.#close());
  }

  async #close() {
    clearTimeout(this.#timer);
    if (!this.#tracker) return;
    this.#tracker.close();
    this.#config.signal?.removeEventListener('abort', this.#abort);
    if (this.#building) {
      this.#current?.builder.session.native.close();
      await new Promise((resolve) => {
        this.#timer = setTimeout(resolve, HOOK_MILLISECONDS);
        this.#building?.then(resolve, resolve);
      });
      clearTimeout(this.#timer);
    }
    await this.#discard();
  }
}

/** Rounded up, as the times of files have fractions. */
function now() {
  return Date.now() + 1;
}

/**
 * A fault in the user's function is shown, and does not end the watching.
 * @template T
 * @param {string} name
 * @param {() => T} call
 */
function guard(name, call) {
  try {
    const value = call();
    if (isThenable(value)) value.then(undefined, (error) => warn(name, error));
    return value;
  } catch (error) {
    return void warn(name, error);
  }
}

/**
 * @param {string} name
 * @param {unknown} error
 */
function warn(name, error) {
  const detail = require('node:util').inspect(error);
  process.emitWarning(`${name} threw while rsbundle was watching`, { code: 'RSBUNDLE_CALLBACK_FAILED', detail });
}

module.exports = { Watcher };
