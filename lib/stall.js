// Keeps Node alive for a build, and notices when that build waits for a callback that can never finish.
'use strict';

/** @type {Set<Lifeline>} */
const waiting = new Set();

/** The event loop has run dry. Unless Rust is still at work, nothing is left that could settle an answer. */
function onBeforeExit() {
  if ([...waiting].some((lifeline) => lifeline.isRustBusy())) setTimeout(() => {}, 2);
  else for (const lifeline of waiting) lifeline.giveUp();
}

/** While Rust waits for an answer, it is up to the work on that answer to keep Node alive. */
class Lifeline {
  /** @type {NodeJS.Timeout | undefined} */
  #timer;
  #commands = 0;
  /** @type {Set<() => void>} */
  #answers = new Set();

  /** @param {() => boolean} isRustBusy */
  constructor(isRustBusy) {
    this.isRustBusy = isRustBusy;
  }

  /** @param {1 | -1} change */
  countCommand(change) {
    this.#commands += change;
    this.#update();
  }

  /**
   * @param {() => void} onStall
   * @returns {() => void} To be called once the answer is there.
   */
  awaitAnswer(onStall) {
    this.#answers.add(onStall);
    if (this.#answers.size === 1) this.#update();
    return () => {
      this.#answers.delete(onStall);
      if (this.#answers.size === 0) this.#update();
    };
  }

  giveUp() {
    for (const onStall of this.#answers) onStall();
    this.#answers.clear();
    this.#update();
  }

  #update() {
    const isRunning = this.#commands > 0;
    const isWaiting = isRunning && this.#answers.size > 0;
    if (isRunning) (this.#timer ??= setInterval(() => {}, 2 ** 30))[isWaiting ? 'unref' : 'ref']();
    else this.#timer = void clearInterval(this.#timer);

    if (isWaiting && waiting.size === 0) process.on('beforeExit', onBeforeExit);
    if (isWaiting) waiting.add(this);
    else if (waiting.delete(this) && waiting.size === 0) process.off('beforeExit', onBeforeExit);
  }
}

module.exports = { Lifeline };
