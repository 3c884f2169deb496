// One config's life in Rust: sends it commands, and serves its questions until each has an outcome.
'use strict';

const { describe, encode, encodeConfig, wellFormed } = require('./config.js');
const { BundleError, toDiagnostic } = require('./errors.js');
const { loadAddon } = require('./native.js');
const { isThenable, perform } = require('./steps.js');

/** @typedef {import('./protocol.js').Commands} Commands */
/** @typedef {import('./protocol.js').Questions} Questions */
/** @typedef {{ value: any } | { errors: Array<{ cause: number | null }> }} Outcome */

/**
 * A handler fails by throwing a `BundleError`. Its first diagnostic is reported, at the request or in the module that
 * was asked about unless it names a file, and its `cause` becomes the build's.
 * @typedef {{ [Hook in keyof Questions]?:
 *   (question: Questions[Hook]['asks']) => import('./steps.js').Steps<Questions[Hook]['answer']> }} Handlers
 */

class Session {
  /** @type {Handlers} */
  handlers = {};
  /**
   * Those of the config and the extras, which Rust knows by index.
   * @type {Function[]}
   */
  functions = [];
  /**
   * What handlers have thrown, which Rust knows by index too.
   * @type {unknown[]}
   */
  #causes = [];
  /** @type {Map<number, (outcome: Outcome) => void>} */
  #running = new Map();
  #tickets = 0;
  /** @type {import('./stall.js').Lifeline | undefined} */
  #knownLifeline;

  /** First needed once Rust is at work, so loading it costs no time. */
  get #lifeline() {
    return (this.#knownLifeline ??= new (require('./stall.js').Lifeline)(() => this.native.isBusy()));
  }

  /**
   * @param {import('../index.js').Config} config Without what only JavaScript reads, such as `plugins`.
   * @param {import('./protocol.js').Extras} extras
   * @param {boolean} isSync
   */
  constructor(config, extras, isSync) {
    this.config = config;
    this.isSync = isSync;
    const json = encodeConfig(config, this.functions);
    this.native = new (loadAddon().Session)(json, JSON.stringify(this.encode(extras)), process.cwd());
  }

  /**
   * Readies a value that holds functions or regular expressions for an answer.
   * @param {unknown} value
   */
  encode(value) {
    return encode(value, this.functions);
  }

  /**
   * Yield the result: it is a promise unless the session is synchronous. Fails with a `BundleError`.
   * @template {keyof Commands} Name
   * @param {Name} command
   * @param {Commands[Name]['takes']} [parameters]
   * @returns {Commands[Name]['gives'] | Promise<Commands[Name]['gives']>}
   */
  run(command, parameters) {
    this.throwIfAborted();
    const ticket = ++this.#tickets;
    const json = JSON.stringify({ command, ...parameters });
    if (!this.isSync) {
      this.native.start(ticket, json, () => this.#takeNews());
      this.#lifeline.countCommand(1);
      return new Promise((resolve) => this.#running.set(ticket, resolve)).then((outcome) => {
        this.#lifeline.countCommand(-1);
        return this.#unwrap(outcome);
      });
    }
    /** @type {Outcome | undefined} */
    let outcome;
    this.#running.set(ticket, (arrived) => (outcome = arrived));
    this.native.start(ticket, json);
    while (!outcome) {
      this.native.wait();
      this.#takeNews();
    }
    return this.#unwrap(outcome);
  }

  /**
   * @param {unknown} thrown
   * @returns {number} For the `cause` of a diagnostic that is sent to Rust.
   */
  keepCause(thrown) {
    return this.#causes.push(thrown) - 1;
  }

  /** Fails what is running. */
  abort() {
    this.native.close();
    this.#lifeline.giveUp();
  }

  throwIfAborted() {
    const { signal } = this.config;
    if (!signal?.aborted) return;
    throw new BundleError([{ code: 'ABORTED', message: 'The build was aborted' }], { cause: signal.reason });
  }

  #takeNews() {
    const { questions, outcomes } = JSON.parse(this.native.news());
    for (const [ticket, question] of questions) {
      if (this.config.signal?.aborted) this.native.close();
      else this.#serve(ticket, question);
    }
    for (const [ticket, outcome] of outcomes) {
      this.#running.get(ticket)?.(outcome);
      this.#running.delete(ticket);
    }
  }

  /**
   * Sends exactly one answer, now or later, whatever the handler does.
   * @param {number} ticket
   * @param {any} question
   */
  #serve(ticket, question) {
    try {
      /** @type {any} */
      const handler = this.handlers[/** @type {keyof Questions} */ (question.hook)];
      const steps = handler ? handler(question) : require('./callbacks.js').answer(question, this);
      const value = perform(steps, this.isSync);
      if (!isThenable(value)) return this.#answer(ticket, value);
      const settle = this.#lifeline.awaitAnswer(() => this.#fail(ticket, stalled(question)));
      Promise.resolve(value)
        .then((late) => this.#answer(ticket, late))
        .catch((error) => this.#fail(ticket, error))
        .finally(settle);
    } catch (error) {
      this.#fail(ticket, error);
    }
  }

  /**
   * @param {number} ticket
   * @param {unknown} value
   */
  #answer(ticket, value) {
    this.native.answer(ticket, value == null ? '{"value":null}' : toJson({ value }));
  }

  /**
   * @param {number} ticket
   * @param {unknown} thrown
   */
  #fail(ticket, thrown) {
    const error =
      thrown instanceof BundleError
        ? thrown
        : new BundleError([{ code: 'INTERNAL_ERROR', message: `Internal error: ${describe(thrown)}` }], {
            cause: thrown,
          });
    const cause = 'cause' in error ? this.keepCause(error.cause) : null;
    this.native.answer(ticket, toJson({ error: { ...error.errors[0], cause } }));
  }

  /** @param {Outcome} outcome */
  #unwrap(outcome) {
    this.throwIfAborted();
    if ('value' in outcome) return outcome.value;
    const index = outcome.errors.find((error) => error.cause !== null)?.cause;
    const options = typeof index === 'number' ? { cause: this.#causes[index] } : {};
    if (this.#running.size === 0) this.#causes = [];
    throw new BundleError(outcome.errors.map(toDiagnostic), options);
  }
}

/** @param {{ hook: string }} question */
function stalled({ hook }) {
  /** @type {[import('../index.js').Diagnostic['code'], string]} */
  const [code, culprit] =
    hook === 'runLoaders'
      ? ['LOADER_ERROR', 'A loader never called back']
      : hook.startsWith('plugin')
        ? ['PLUGIN_ERROR', "A plugin's promise never settled"]
        : ['CALLBACK_FAILED', "A callback's promise never settled"];
  return new BundleError([{ code, message: `${culprit}, and Node has nothing else to wait for` }]);
}

/**
 * `JSON.stringify` escapes half of a surrogate pair, which Rust would refuse. Few texts have one.
 * @param {unknown} value
 */
function toJson(value) {
  const json = JSON.stringify(value);
  if (!/\\ud[89a-f]/.test(json)) return json;
  return JSON.stringify(value, (_, item) => (typeof item === 'string' ? wellFormed(item) : item));
}

module.exports = { Session };
