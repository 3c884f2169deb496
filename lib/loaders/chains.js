// The lists of real loaders that plans name by number.
'use strict';

const path = require('node:path');
const { BundleError } = require('../errors.js');
const { EXTRACT_LOADER, NATIVE_LOADERS } = require('./native/index.js');

/** @typedef {import('./native/index.js').NamedUse} NamedUse */
/** @typedef {import('./runner.js').Loader} Loader */

class Chains {
  /** @type {Loader[][]} */
  #lists = [];
  /** @type {Map<string, number>} */
  #numbers = new Map();

  /** @param {import('./resolvers.js').Resolvers} resolvers */
  constructor(resolvers) {
    this.resolvers = resolvers;
  }

  /** @param {number} number */
  get(number) {
    return this.#lists[number];
  }

  /**
   * Equal chains get one number, so that a file requested in two ways is still one module.
   * @param {NamedUse[]} uses
   */
  numberOf(uses) {
    if (uses.length === 0) return undefined;
    if (uses.some(({ name }) => name === EXTRACT_LOADER)) throw misplacedExtractLoader(uses);
    const loaders = uses.map((use) => this.#locate(use));
    const key = JSON.stringify(
      loaders.map(({ loader, options, ident }) => [loader, typeof options === 'object' ? ident : options]),
    );
    const number = this.#numbers.get(key) ?? this.#lists.length;
    this.#numbers.set(key, number);
    this.#lists[number] = loaders;
    return number;
  }

  /**
   * @param {NamedUse} use
   * @returns {Loader}
   */
  #locate(use) {
    const { name, request, folder, options, ident } = use;
    const found = this.resolvers.findLoader(request, folder);
    if (found) return { name, ...found, options: options.value, ident };
    const message = `Cannot find the loader "${request}"`;
    throw new BundleError([{ code: 'UNRESOLVED_LOADER', message, hint: this.#hintFor(use) }]);
  }

  /** @param {NamedUse} use */
  #hintFor({ name, request, folder }) {
    if (request.startsWith('.') || path.isAbsolute(request)) {
      return `The path starts from ${folder ? "the importer's folder" : 'config.context'}.`;
    }
    if (this.resolvers.findLoader(`${request}-loader`, folder)) return `Did you mean "${request}-loader"?`;
    const reason = NATIVE_LOADERS.includes(name) ? 'Another loader takes its result, so the real one must run. ' : '';
    return `${reason}Install it: npm install --save-dev ${request}`;
  }
}

/** The real one needs webpack's compiler. @param {NamedUse[]} uses */
function misplacedExtractLoader(uses) {
  const names = uses.map(({ name }) => name).join(', ');
  const message = `MiniCssExtractPlugin's loader must be first, with css-loader next, but is among: ${names}`;
  const hint = 'Move or remove the other loader, and check that only one rule gives the file these two.';
  return new BundleError([{ code: 'LOADER_ERROR', message, hint }]);
}

module.exports = { Chains };
