// Keeps a page at the version that the server has.

import { showProblems } from './overlay.mjs';
import { listen } from './socket.mjs';
import { swapStylesheets } from './styles.mjs';

const LEVELS = ['none', 'error', 'warn', 'info', 'log', 'verbose'];
const LEAVING_TIME = 1000;
const LEFT_VERSION = 'rsbundle:left-version';

export class Client {
  /** Messages wait for each other, since an update may take time. */
  #queue = Promise.resolve();
  #isLeaving = false;

  /** @param {import('../messages.js').ClientSettings} settings */
  constructor(settings) {
    this.settings = settings;
    /** @type {string | undefined} None once the page is known to be out of date. */
    this.version = versionOfDocument(settings.host) ?? settings.version;
    listen(settings, (message) => {
      // These two do not wait for an update that may never end.
      if (message.type === 'status') showProblems(message.problems);
      else if (message.reload) return this.#reload(message.reload, true);
      this.#queue = this.#queue.then(() => this.#take(message)).catch((error) => this.#fail(error));
    });
  }

  /** @param {string} version That of an entry which is about to run. */
  expect(version) {
    if (version !== this.version) this.#catchUp();
  }

  /** @param {import('../messages.js').Message} message */
  async #take(message) {
    for (const runtime of globalThis.rsbundleHot ?? []) runtime.reload = (reason) => this.#reload(reason);
    if (message.type === 'change') return this.#apply(message);
    if (message.version && message.version !== this.version) this.#catchUp();
  }

  /** @param {import('../messages.js').ChangeMessage} change */
  async #apply({ from, to, update, styles }) {
    if (from !== this.version && this.settings.reloads) return this.#reload('the page has missed an update');
    this.version = to;
    if (styles) swapStylesheets(styles, to, () => this.#reload('a stylesheet did not load'));
    if (update === undefined) return;
    if (!update || !globalThis.rsbundleHot?.length) return this.#reload('a change cannot be applied in place');
    // oxlint-disable-next-line no-eval -- A script element would cost a request, and wait for the build's files.
    const install = (0, eval)(`(${update.code}\n)`);
    for (const runtime of globalThis.rsbundleHot) {
      const reason = await runtime.apply(update, install);
      if (reason) return this.#reload(reason);
    }
    this.#log('info', `Updated ${update.changed.join(', ')}`);
  }

  /** Only once from any version: behind a cache, such as a service worker, a reload may bring the same old files. */
  #catchUp() {
    if (!this.version) return;
    try {
      if (sessionStorage.getItem(LEFT_VERSION) === this.version) {
        return this.#log('warn', 'The page is out of date even after a reload. Does something cache its files?');
      }
      sessionStorage.setItem(LEFT_VERSION, this.version);
    } catch {
      // A sandboxed frame has no storage.
    }
    this.#reload('the page has missed an update');
  }

  /** @param {unknown} error */
  #fail(error) {
    this.#log('error', error);
    this.#reload('an update failed');
  }

  /** @param {string} reason */
  #reload(reason, isAllowed = this.settings.reloads) {
    if (!isAllowed) return this.#log('warn', `Reload to see the latest code: ${reason}`);
    if (this.#isLeaving) return;
    this.#log('info', `Reloading: ${reason}`);
    // Later messages must not restart the reload. But the user may cancel it, from a `beforeunload` prompt.
    this.#isLeaving = true;
    setTimeout(() => (this.#isLeaving = false), LEAVING_TIME);
    this.version = undefined;
    location.reload();
  }

  /**
   * @param {'error' | 'warn' | 'info'} level
   * @param {unknown} text
   */
  #log(level, text) {
    if (LEVELS.indexOf(level) <= LEVELS.indexOf(this.settings.logging)) console[level]('[rsbundle]', text);
  }
}

/**
 * A build may come between a page and its scripts. `Server-Timing` is the one header of a page that they can read.
 * @param {string} host
 */
function versionOfDocument(host) {
  const [navigation] = /** @type {PerformanceNavigationTiming[]} */ (performance.getEntriesByType('navigation'));
  const timings = host === location.host ? navigation?.serverTiming : undefined;
  return timings?.find(({ name }) => name === 'rsbundle')?.description;
}
