'use strict';

const { clearStatus, isTerminal, printLabelled, showStatus } = require('./terminal.js');

/** A shorter build would only make the line flicker. */
const QUIET_MILLISECONDS = 500;
const BAR_WIDTH = 20;

/** @type {Record<string, string | undefined>} */
const PHASE_NAMES = { load: 'Compiling', link: 'Linking', emit: 'Emitting', write: 'Writing' };

/** Shows how far one config's builds have come. */
class Progress {
  /** @type {number | undefined} */
  #startedAt;
  /** @type {string | undefined} */
  #printedPhase;

  /**
   * @param {string} prefix
   * @param {unknown} flag The value of `--progress`.
   */
  constructor(prefix, flag) {
    this.prefix = prefix;
    this.isForced = Boolean(flag);
    this.isWanted = this.isForced || (flag === undefined && isTerminal(process.stderr));
  }

  start() {
    this.#startedAt = performance.now();
  }

  /** @param {{ phase: string, done: number, total: number }} state */
  update({ phase, done, total }) {
    // A rebuild starts unannounced.
    this.#startedAt ??= performance.now();
    if (!this.isForced && performance.now() - this.#startedAt < QUIET_MILLISECONDS) return;
    const name = this.prefix + (PHASE_NAMES[phase] ?? phase);
    if (isTerminal(process.stderr)) {
      const filled = Math.round(BAR_WIDTH * Math.min(done / total, 1));
      showStatus(total > 0 ? `${name} ${'█'.repeat(filled).padEnd(BAR_WIDTH, '░')} ${done}/${total}` : name);
    } else if (phase !== this.#printedPhase) {
      this.#printedPhase = phase;
      printLabelled('progress', 'dim', name);
    }
  }

  stop() {
    this.#startedAt = this.#printedPhase = undefined;
    clearStatus();
  }
}

module.exports = { Progress };
