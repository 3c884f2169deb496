// Indexes `stats.reasons` for the questions that explanations ask.
'use strict';

const { assignPackages, plainPath } = require('./packages.js');

/** @typedef {import('../../types/stats.js').Reasons} Reasons */
/** @typedef {import('./packages.js').Package} Package */
/** @typedef {import('../../types/stats.js').ImportReason & { importer: number }} Edge */

/** The module that is generated for a context or a glob. */
const FILE_SET = /^files:(.*):[\da-f]+$/s;

class Graph {
  /** @param {Reasons} reasons */
  constructor({ modules, files, cycles, isTreeShaken }) {
    this.modules = modules;
    this.files = files;
    this.cycles = cycles;
    this.isTreeShaken = isTreeShaken;
    this.paths = modules.map(({ id }) => plainPath(id.replace(FILE_SET, '$1/*')));
    this.packageOf = assignPackages(modules);
    this.packages = [...new Set(this.packageOf)].filter((owner) => owner !== undefined);

    /** @type {Edge[][]} */
    this.edgesFrom = modules.map(({ imports }, importer) => imports.map((request) => ({ ...request, importer })));
    /** @type {Edge[][]} */
    this.edgesTo = modules.map(() => []);
    for (const edge of this.edgesFrom.flat()) this.edgesTo[edge.module].push(edge);

    /** @type {{ fileName: string, size: number }[][]} */
    this.placements = modules.map(() => []);
    for (const { fileName, modules: written } of files) {
      for (const { module, size } of written) this.placements[module].push({ fileName, size });
    }

    this.routes = this.#findRoutes();
  }

  /**
   * Breadth first from the entries. An import that keeps nothing is followed only when the others are exhausted.
   * @returns {Map<number, Edge | undefined>} How each module is reached, nearest first.
   */
  #findRoutes() {
    const routes = new Map();
    /** @type {[number, Edge | undefined][]} */
    let queue = this.modules.flatMap(({ isEntry }, index) => (isEntry ? [[index, undefined]] : []));
    while (queue.length > 0) {
      /** @type {typeof queue} */
      const putOff = [];
      for (const [module, via] of queue) {
        if (routes.has(module)) continue;
        routes.set(module, via);
        for (const edge of this.edgesFrom[module]) (edge.isLive ? queue : putOff).push([edge.module, edge]);
      }
      queue = putOff;
    }
    return routes;
  }

  /**
   * The imports that lead from an entry to the nearest of the modules.
   * @param {number[]} modules
   * @returns {Edge[]}
   */
  chainTo(modules) {
    const wanted = new Set(modules);
    for (const module of this.routes.keys()) {
      if (wanted.has(module)) return retrace(this.routes, module);
    }
    return [];
  }

  /**
   * The shortest way from one module of a cycle back to it.
   * @param {number[]} cycle
   * @param {number} start
   * @returns {Edge[]}
   */
  loopThrough(cycle, start) {
    const members = new Set(cycle);
    /** @type {Map<number, Edge | undefined>} */
    const routes = new Map([[start, undefined]]);
    for (const module of routes.keys()) {
      for (const edge of this.edgesFrom[module]) {
        if (!members.has(edge.module) || (edge.kind !== 'import' && edge.kind !== 'require')) continue;
        if (edge.module === start) return [...retrace(routes, module), edge];
        if (!routes.has(edge.module)) routes.set(edge.module, edge);
      }
    }
    return [];
  }

  /** @param {number} module */
  isFileSet(module) {
    return FILE_SET.test(this.modules[module].id);
  }

  /**
   * The lines of a generated module would mean nothing to the reader.
   * @param {number} module
   * @param {number} line
   */
  linkTo(module, line) {
    return this.isFileSet(module) ? { module } : { module, line };
  }

  /**
   * The bytes of output that the modules wrote.
   * @param {number[]} modules
   */
  sizeOf(modules) {
    return modules.flatMap((module) => this.placements[module]).reduce((sum, { size }) => sum + size, 0);
  }

  /**
   * Whether the bundle has its code, or owes something to it: a barrel leads to other modules, and a constant may be
   * inlined. A module with nothing to run is of no use, even if it counts as included.
   * @param {number} module
   */
  isNeeded(module) {
    const { type, isEntry, isIncluded, exports, imports } = this.modules[module];
    if (isEntry || type === 'external') return isIncluded;
    const isRead = exports.some(({ isUsed }) => isUsed);
    return isRead || this.placements[module].some(({ size }) => size > 0) || imports.some(({ isLive }) => isLive);
  }

  /** @param {number[]} modules */
  needed(modules) {
    return modules.filter((module) => this.isNeeded(module));
  }

  /**
   * The installations of a package that have code in the bundle.
   * @param {string} name
   */
  copiesOf(name) {
    return this.packages.filter((owner) => owner.name === name && this.sizeOf(owner.modules) > 0);
  }

  /** @returns {Package[][]} The copies of each package that is bundled more than once. */
  duplicates() {
    const names = new Set(this.packages.map(({ name }) => name));
    return [...names].map((name) => this.copiesOf(name)).filter((copies) => copies.length > 1);
  }
}

/**
 * @param {Map<number, Edge | undefined>} routes
 * @param {number} module
 */
function retrace(routes, module) {
  const chain = [];
  for (let edge = routes.get(module); edge; edge = routes.get(edge.importer)) chain.push(edge);
  return chain.reverse();
}

/** @param {import('../../types/stats.js').Stats} stats */
function reasonsOf({ reasons }) {
  if (!reasons) throw new TypeError('These stats hold no reasons: build with `stats: { reasons: true }`');
  return reasons;
}

module.exports = { Graph, reasonsOf };
