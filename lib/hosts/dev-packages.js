// `prebundle` in Vite's dev server. Packages turn up as pages ask for them, and each new one bundles them all again.
'use strict';

const { addDemand, emptyDemand } = require('./demand.js');
const { PackageBuild, entryNameOf } = require('./packages.js');

/** @typedef {import('./packages.js').Packages} Packages */

class DevPackages {
  /** @type {Map<string, import('./host.js').Demand>} */
  #demands = new Map();
  /** @type {Promise<Packages> | undefined} */
  #building;
  /** @type {Packages | undefined} */
  #latest;
  /**
   * The code that pages were given, by file name.
   * @type {Map<string, string>}
   */
  #served = new Map();

  /**
   * @param {import('./host.js').Host} host
   * @param {() => void} onOutdated Called when files that were served no longer fit the rest.
   */
  constructor(host, onOutdated) {
    this.host = host;
    this.onOutdated = onOutdated;
  }

  /**
   * @param {import('./host.js').Request} request
   * @param {string} code The importer's.
   */
  add(request, code) {
    const name = entryNameOf(request, this.host);
    const known = this.#demands.get(name);
    const demand = known ?? { ...emptyDemand(request), isWhole: true };
    const before = new Set([...demand.names, ...(this.#latest?.modules.get(name)?.exports ?? [])]);
    const wanted = emptyDemand(request);
    if (request.kind === 'import') addDemand(wanted, code, request.specifier ?? '');
    const added = [...wanted.names].filter((other) => !before.has(other));
    if (known && added.length === 0) return;
    for (const other of added) demand.names.add(other);
    this.#demands.set(name, demand);
    this.forget();
  }

  /** Bundles again: at once if pages hold the old files, since they will not ask for them by themselves. */
  forget() {
    this.#building = undefined;
    // A failure is reported to whoever asks next.
    if (this.#served.size > 0) setImmediate(() => this.current().catch(() => this.#outdate()));
  }

  /** @returns {Promise<Packages>} */
  async current() {
    const building = (this.#building ??= new PackageBuild(this.host, [...this.#demands.values()]).run());
    const packages = await building;
    if (building !== this.#building) return this.current();
    this.#latest = packages;
    if ([...this.#served].some(([name, code]) => packages.modules.get(name)?.code !== code)) this.#outdate();
    return packages;
  }

  /** @param {string} fileName */
  async serve(fileName) {
    const chunk = (await this.current()).modules.get(fileName);
    if (chunk) this.#served.set(fileName, chunk.code);
    return chunk;
  }

  /** @param {string} fileName */
  companion(fileName) {
    return this.#latest?.companions.find((file) => file.fileName === fileName);
  }

  #outdate() {
    this.#served.clear();
    this.onOutdated();
  }
}

module.exports = { DevPackages };
