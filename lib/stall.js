// Keeps Node alive for a build, and notices when that build waits for a callback that can never finish.
'use strict';

const CHECK_INTERVAL = 200;

/**
 * Those whose builds can go on only when an answer comes.
 * @type {Set<Lifeline>}
 */
const parked = new Set();

/** The event loop has run dry, so nothing is left that could settle an answer. */
function onBeforeExit() {
  for (const lifeline of parked) lifeline.giveUp();
}

/** Once Rust has nothing to do but wait, it is up to the work on the answers to keep Node alive. */
class Lifeline {
  /** @type {NodeJS.Timeout | undefined} */
  #timer;
  #commands = 0;
  /** @type {Set<() => void>} */
  #answers = new Set();
  #isRustBusy;

  /** @param {() => boolean} isRustBusy */
  constructor(isRustBusy) {
    this.#isRustBusy = isRustBusy;
  }

  /** @param {1 | -1} change */
  countCommand(change) {
    this.#commands += change;
    this.#hold();
    if (this.#commands > 0) this.#timer ??= setInterval(() => this.#letGoIfIdle(), CHECK_INTERVAL);
    else this.#timer = void clearInterval(this.#timer);
  }

  /**
   * @param {() => void} onStall
   * @returns {() => void} To be called once the answer has been sent.
   */
  awaitAnswer(onStall) {
    this.#answers.add(onStall);
    return () => {
      this.#answers.delete(onStall);
      this.#hold();
    };
  }

  giveUp() {
    this.#hold();
    for (const onStall of this.#answers) onStall();
    this.#answers.clear();
  }

  #letGoIfIdle() {
    if (this.#answers.size === 0 || this.#isRustBusy()) return;
    if (parked.size === 0) process.on('beforeExit', onBeforeExit);
    parked.add(this);
    this.#timer?.unref();
  }

  #hold() {
    if (!parked.delete(this)) return;
    if (parked.size === 0) process.off('beforeExit', onBeforeExit);
    this.#timer?.ref();
  }
}

module.exports = { Lifeline };
