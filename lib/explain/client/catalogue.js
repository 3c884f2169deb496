// Finds the part that stands for a module or a package, by identity or by name.
'use strict';

const { packageLabel } = require('../packages.js');
const { partsIn, shortPath } = require('./tree.js');

/** @typedef {import('./tree.js').Part} Part */

class Catalogue {
  /**
   * @param {import('../graph.js').Graph} graph
   * @param {Part} root
   */
  constructor(graph, root) {
    this.graph = graph;
    this.drawn = partsIn(root).sort((a, b) => b.size - a.size);
    /** @type {Part[]} For each module, its largest part, or one that is not on the map. */
    this.modules = graph.paths.map((name, module) => ({ kind: 'module', name, size: 0, children: [], module }));
    for (const part of this.drawn.toReversed()) if (part.module !== undefined) this.modules[part.module] = part;

    const named = [
      ...this.drawn.filter(({ kind }) => kind === 'file' || kind === 'package' || kind === 'module'),
      ...this.modules.filter(({ parent }) => !parent),
    ];
    this.entries = named.map((part) => ({ part, text: this.#searchText(part).toLowerCase() }));
  }

  /** @param {Part} part */
  #searchText({ name, module }) {
    if (module === undefined) return name;
    const owner = this.graph.packageOf[module];
    return `${this.graph.modules[module].id} ${owner ? packageLabel(owner) : ''}`;
  }

  /**
   * A name that makes sense away from the part's parents.
   * @param {Part} part
   */
  fullName({ name, module }) {
    return module === undefined ? name : shortPath(this.graph, module);
  }

  /** @param {import('../packages.js').Package} owner */
  partOfPackage(owner) {
    return this.drawn.find((part) => part.kind === 'package' && part.owner === owner) ?? this.modules[owner.modules[0]];
  }

  /**
   * @param {string} query
   * @returns {Part[]} Those that have every word of it, the largest first.
   */
  search(query) {
    const words = query.toLowerCase().split(/\s+/);
    return this.entries.filter(({ text }) => words.every((word) => text.includes(word))).map(({ part }) => part);
  }
}

module.exports = { Catalogue };
