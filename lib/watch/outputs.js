// Tells a watcher's own writes from other people's.
'use strict';

const path = require('node:path');

class OutputList {
  /** @type {string[]} */
  #fileNames = [];
  /** @type {Set<string> | undefined} */
  #paths;
  #folder = '';
  /**
   * Those that have been asked about. They are still ours after a later build has chosen other names.
   * @type {Set<string>}
   */
  #claimed = new Set();

  /**
   * @param {import('../protocol.js').Settings} settings
   * @param {import('../../index.js').BundleResult} result
   */
  record({ outputPath, write }, { files }) {
    this.#folder = outputPath;
    this.#fileNames = write ? files.map(({ fileName }) => fileName) : [];
    this.#paths = undefined;
  }

  /** Whether it is an output, or a folder above one. @param {string} file */
  has(file) {
    if ((this.#paths ??= this.#listPaths()).has(file)) this.#claimed.add(file);
    return this.#claimed.has(file);
  }

  #listPaths() {
    /** @type {Set<string>} */
    const paths = new Set();
    for (const name of this.#fileNames) {
      const file = path.join(this.#folder, name);
      paths.add(`${file}.map`);
      for (let step = file; !paths.has(step); step = path.dirname(step)) paths.add(step);
    }
    return paths;
  }
}

module.exports = { OutputList };
