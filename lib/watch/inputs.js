// Gathers what a build depends on, from Rust, the plugins and the config.
'use strict';

const path = require('node:path');
const { BundleError } = require('../errors.js');

/** @typedef {import('./tracker.js').Inputs} Inputs */

class InputList {
  /** @type {import('../protocol.js').Watched} */
  #native = { files: [], folders: [], trees: [], links: [], missing: [] };
  /** @type {Set<string>} */
  #others = new Set();
  /** @type {Inputs | undefined} */
  #inputs;

  /**
   * @param {import('../builder.js').Builder | undefined} builder
   * @param {unknown} error If the build failed.
   * @returns {Inputs} The same object as last time if they are the same.
   */
  after(builder, error) {
    const native = builder && JSON.parse(builder.session.native.watched(true));
    const others = new Set([
      ...(builder?.draft.configFiles ?? []).map((file) => path.resolve(file)),
      ...(builder?.driver?.addedWatchFiles ?? []),
      // A failed build has not come to everything.
      ...(error ? [...this.#others, ...filesOf(error, !builder)] : []),
    ]);
    const isSame = others.size === this.#others.size && [...others].every((file) => this.#others.has(file));
    if (this.#inputs && isSame && !native) return this.#inputs;
    this.#native = native ?? this.#native;
    this.#others = others;
    const { files, folders, trees, links, missing } = this.#native;
    return (this.#inputs = { files: [...files, ...trees, ...others], folders, links, missing });
  }
}

/**
 * @param {unknown} error
 * @param {boolean} isOfConfig
 */
function filesOf(error, isOfConfig) {
  if (!(error instanceof BundleError)) return [];
  const named = error.errors.flatMap(({ file }) => (file && path.isAbsolute(file) ? file : []));
  return isOfConfig ? [...named, ...error.watchFiles] : named;
}

module.exports = { InputList };
