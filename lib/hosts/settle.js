// Waits until the host has loaded all of its graph but the prebundled files, since only then is every package known.
'use strict';

const path = require('node:path');
const { setImmediate: nextTurn, setTimeout: sleep } = require('node:timers/promises');
const { OWN_ID } = require('./ids.js');

const TICK = 500;
/** After this many ticks without a new module, some plugin is taken to be waiting for the prebundled files. */
const STALLED_TICKS = 40;

class GraphWatcher {
  /**
   * Entries are not in the graph until they are resolved.
   * @type {Set<Promise<unknown>>}
   */
  #work = new Set();
  /**
   * The modules whose `load` hook has run.
   * @type {Set<string>}
   */
  #started = new Set();
  /** @type {Set<string>} */
  #awaited = new Set();
  #finished = 0;

  /** @param {boolean} hidesExternals Rolldown does not say which ids are external, and fails if one is loaded. */
  constructor(hidesExternals) {
    this.hidesExternals = hidesExternals;
  }

  /** @param {string} id */
  noteLoad(id) {
    this.#started.add(id);
  }

  /**
   * @template T
   * @param {Promise<T>} promise
   */
  track(promise) {
    // The host reports a failure itself.
    const done = promise.then(
      () => {},
      () => {},
    );
    this.#work.add(done);
    done.then(() => {
      this.#work.delete(done);
      this.#finished++;
    });
    return promise;
  }

  /** @param {any} context */
  async settle(context) {
    /** @type {Set<string>} */
    const imported = new Set();
    for (let quietSince = Date.now(); ;) {
      await nextTurn();
      const unknown = this.#awaitNewModules(context, imported);
      if (this.#work.size > 0) {
        if (!(await this.#finishWork())) return;
        quietSince = Date.now();
      } else if (Date.now() - quietSince < patienceFor(unknown)) {
        await sleep(5);
      } else {
        return;
      }
    }
  }

  /**
   * @param {any} context
   * @param {Set<string>} imported
   * @returns {string[]} Ids that are either external or about to be loaded.
   */
  #awaitNewModules(context, imported) {
    const unknown = [];
    for (const id of new Set([...context.getModuleIds(), ...imported])) {
      if (this.#awaited.has(id) || OWN_ID.test(id)) continue;
      const info = context.getModuleInfo(id);
      if (this.hidesExternals && !this.#started.has(id) && info?.code == null) {
        unknown.push(id);
      } else if (info && !info.isExternal) {
        this.#awaited.add(id);
        const loading = context.load({ id, resolveDependencies: true });
        this.track(
          loading.then((/** @type {any} */ loaded) => importsOf(loaded).forEach((next) => imported.add(next))),
        );
      }
    }
    return unknown;
  }

  /** @returns {Promise<boolean>} False if it has stalled. */
  #finishWork() {
    return new Promise((resolve) => {
      let [seen, idleTicks] = [this.#finished, 0];
      const timer = setInterval(() => {
        [seen, idleTicks] = [this.#finished, seen === this.#finished ? idleTicks + 1 : 0];
        if (idleTicks === STALLED_TICKS) end(false);
      }, TICK);
      /** @param {boolean} hasFinished */
      const end = (hasFinished) => {
        clearInterval(timer);
        resolve(hasFinished);
      };
      this.abandon = () => end(false);
      Promise.all(this.#work).then(() => end(true));
    });
  }

  /** Stops waiting, because the host's build has ended. */
  abandon() {}
}

/**
 * How many milliseconds to give these ids to start loading. A path seldom belongs to an external.
 * @param {string[]} ids
 */
function patienceFor(ids) {
  if (ids.some((id) => path.isAbsolute(id) || id.startsWith('\0'))) return 1000;
  return ids.length > 0 ? 50 : 0;
}

/**
 * @param {any} info
 * @returns {string[]}
 */
const importsOf = (info) => [...info.importedIds, ...info.dynamicallyImportedIds];

module.exports = { GraphWatcher, importsOf };
