// `prebundle` in one build of a host: collects what its graph takes from the packages, and serves their files.
'use strict';

const { BundleError } = require('../errors.js');
const { addDemand, emptyDemand } = require('./demand.js');
const { OWN_ID, toFilePath, toRequest } = require('./ids.js');
const { withAbsoluteSources } = require('./maps.js');
const { PackageBuild, entryNameOf, facadeWriter, resolveInPackages } = require('./packages.js');
const { Seals, canSeal } = require('./seal.js');
const { GraphWatcher, importsOf } = require('./settle.js');

/** @typedef {import('./host.js').Demand} Demand */
/** @typedef {import('./host.js').Host} Host */
/** @typedef {import('./packages.js').Packages} Packages */

/** With more characters than this left for Rollup to parse, all the code is moved to chunks that can be sealed. */
const MOST_UNSEALED = 100_000;
const ALL_IN_CHUNKS = { cacheGroups: { packages: { test: /^(?!.*rsbundle-entry)/, chunks: 'all' } } };

const GATE = '.gate.js';
const LATE_HINT = 'A plugin added this import late. Import the same names from a module that is there from the start.';

class Prebundle {
  /**
   * Usually one. A package that turns up after the graph had settled is bundled in a further round.
   * @type {Packages[]}
   */
  rounds = [];
  seals = new Seals();
  /** @type {Promise<unknown>} */
  #lastRound = Promise.resolve();
  /**
   * By the name of the entry file.
   * @type {Map<string, Demand>}
   */
  #served = new Map();
  /** @type {Set<string>} */
  #importersRead = new Set();
  /** @type {Map<string, ReturnType<typeof facadeWriter>>} */
  #facades = new Map();

  /** @param {boolean} isRollup Or else Rolldown, which parses fast enough itself. */
  constructor(isRollup) {
    this.isRollup = isRollup;
    this.graph = new GraphWatcher(!isRollup);
  }

  /**
   * @param {Host} host
   * @param {import('./host.js').Request} request
   * @param {string} id That of the facade, or of its gate.
   */
  async loadFacade(host, request, id) {
    const name = entryNameOf(request, host);
    const writer = this.#facades.get(name) ?? facadeWriter(host, request);
    this.#facades.set(name, writer);
    return (await writer)(id.endsWith(GATE) ? undefined : id.replace(/\.js$/, GATE));
  }

  /**
   * Resolves once a package's entry file exists.
   * @param {any} context
   * @param {Host} host
   * @param {import('./host.js').Request} request
   */
  prepare(context, host, request) {
    const name = entryNameOf(request, host);
    this.#lastRound = this.#lastRound.then(async () => {
      if (this.#served.has(name)) return;
      await this.graph.settle(context);
      const demands = this.#readDemands(context, host);
      // Only a plugin has asked for it, so far.
      if (!demands.has(name)) demands.set(name, { ...emptyDemand(request), isWhole: true });
      await this.#bundle(host, new Map([...demands].filter(([other]) => !this.#served.has(other))));
    });
    return this.#lastRound;
  }

  /**
   * Reads the modules that have not been read yet, and fails if one needs more of a package than was served.
   * @param {any} context
   * @param {Host} host
   * @param {Iterable<string>} ids
   */
  #readDemands(context, host, ids = context.getModuleIds()) {
    /** @type {Map<string, Demand>} */
    const demands = new Map();
    for (const id of ids) {
      const info = this.#importersRead.has(id) || OWN_ID.test(id) ? undefined : context.getModuleInfo(id);
      const imports = info ? importsOf(info) : [];
      for (const imported of new Set(imports)) {
        const request = toRequest(imported, host.configs.package.context);
        if (!request?.specifier) continue;
        this.#importersRead.add(id);
        const name = entryNameOf(request, host);
        const demand = demands.get(name) ?? emptyDemand(request);
        demands.set(name, demand);
        const count = imports.filter((other) => other === imported).length;
        if (request.kind === 'import') addDemand(demand, info.code ?? '', request.specifier, count);
        this.#checkServed(name, demand, id);
      }
    }
    return demands;
  }

  /**
   * @param {string} name
   * @param {Demand} demand
   * @param {string} importer
   */
  #checkServed(name, { request, names, isWhole }, importer) {
    const served = this.#served.get(name);
    if (!served || served.isWhole || (!isWhole && [...names].every((other) => served.names.has(other)))) return;
    const message = `"${request.specifier}" had been prebundled without the exports that this module needs`;
    throw new BundleError([{ code: 'PLUGIN_ERROR', message, file: importer, hint: LATE_HINT }]);
  }

  /**
   * @param {Host} host
   * @param {Map<string, Demand>} demands
   */
  async #bundle(host, demands) {
    const build = new PackageBuild(host, [...demands.values()]);
    let packages = await build.run();
    const unsealed = [...packages.modules.values()].filter((chunk) => !canSeal(chunk));
    if (this.isRollup && unsealed.reduce((size, { code }) => size + code.length, 0) > MOST_UNSEALED) {
      packages = await build.run({ optimization: { splitChunks: /** @type {any} */ (ALL_IN_CHUNKS) } });
    }
    const earlier = new Set(this.rounds.flatMap(({ sources }) => sources));
    const twice = packages.sources.find((source) => earlier.has(source));
    if (twice) {
      const names = [...demands.values()].map(({ request }) => `"${request.specifier}"`).join(', ');
      const message = `${names} cannot be prebundled: it needs ${twice}, which has been bundled already`;
      throw new BundleError([{ code: 'PLUGIN_ERROR', message, hint: LATE_HINT }]);
    }
    this.rounds.push(packages);
    for (const [name, demand] of demands) this.#served.set(name, demand);
  }

  /** @param {string} fileName */
  #roundOf(fileName) {
    return /** @type {Packages} */ (this.rounds.find(({ modules }) => modules.has(fileName)));
  }

  /**
   * @param {string} specifier
   * @param {string} importer The name of a bundled file.
   * @param {string} root
   */
  resolve(specifier, importer, root) {
    return resolveInPackages(this.#roundOf(importer), specifier, (fileName) => toFilePath(fileName, root));
  }

  /**
   * @param {string} fileName
   * @param {string} root
   */
  load(fileName, root) {
    const chunk = /** @type {import('../../index.js').OutputChunk} */ (this.#roundOf(fileName).modules.get(fileName));
    const map = withAbsoluteSources(chunk, root);
    return this.isRollup ? this.seals.seal(chunk, map) : { code: chunk.code, map };
  }

  /**
   * @param {any} context
   * @param {Host} host
   * @param {boolean} hasFailed
   */
  end(context, host, hasFailed) {
    this.graph.abandon();
    if (hasFailed) return;
    // A module that was loaded only for its text is in no output.
    const ids = [...context.getModuleIds()].filter((id) => {
      const { isEntry, importers, dynamicImporters } = context.getModuleInfo(id);
      return isEntry || importers.length + dynamicImporters.length > 0;
    });
    this.#readDemands(context, host, ids);
  }
}

module.exports = { Prebundle };
