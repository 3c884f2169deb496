// Hears what goes on in folders: from the system's events, or failing that by asking again and again.
'use strict';

const fs = require('node:fs');
const { POLL_INTERVAL } = require('./options.js');

/** @template {{ path: string }} Folder */
class Listeners {
  /** @type {Map<Folder, fs.FSWatcher>} */
  #handles = new Map();
  /** @type {Set<Folder>} */
  #polled = new Set();
  /** @type {NodeJS.Timeout | undefined} */
  #timer;
  #hasWarned = false;

  /**
   * @param {number} poll Milliseconds, or 0 to go by events.
   * @param {(folder: Folder, name: string | null, isWrite: boolean) => void} onEvent No name means anything in it.
   * @param {(folders: Folder[]) => void} onPoll
   */
  constructor(poll, onEvent, onPoll) {
    this.poll = poll;
    this.onEvent = onEvent;
    this.onPoll = onPoll;
  }

  withEvents() {
    return this.#handles.keys();
  }

  /** @param {Folder} folder */
  add(folder) {
    if (this.#handles.has(folder) || this.#polled.has(folder)) return;
    if (!this.poll && this.#subscribe(folder)) return;
    this.#polled.add(folder);
    this.#timer ??= setInterval(() => this.onPoll([...this.#polled]), this.poll || POLL_INTERVAL);
  }

  /** @param {Folder} folder */
  #subscribe(folder) {
    try {
      const handle = fs.watch(folder.path, (type, name) => this.onEvent(folder, name || null, type === 'change'));
      // On Windows, this is how the removal of the folder shows.
      handle.on('error', () => this.onEvent(folder, null, false));
      this.#handles.set(folder, handle);
      return true;
    } catch (/** @type {any} */ error) {
      if (error.code === 'ENOSPC' || error.code === 'EMFILE') this.#warnOfLimit();
      return false;
    }
  }

  #warnOfLimit() {
    if (this.#hasWarned) return;
    this.#hasWarned = true;
    process.emitWarning("The system's limit on watched folders was reached, so rsbundle polls the rest", {
      code: 'RSBUNDLE_WATCH_LIMIT',
      detail:
        'Raise the limit (on Linux, fs.inotify.max_user_watches and max_user_instances), or set watchOptions.ignored.',
    });
  }

  /** @param {Folder} folder */
  delete(folder) {
    this.#handles.get(folder)?.close();
    this.#handles.delete(folder);
    this.#polled.delete(folder);
  }

  close() {
    clearInterval(this.#timer);
    for (const folder of this.#handles.keys()) this.delete(folder);
    this.#polled.clear();
  }
}

module.exports = { Listeners };
