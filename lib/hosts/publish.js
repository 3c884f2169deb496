// Adds the files of nested builds to one output of the host, with maps as that output asks.
'use strict';

const path = require('node:path');
const { relativeName } = require('../paths.js');
const { inlineMapComment, withAbsoluteSources } = require('./maps.js');

/** @typedef {import('../../index.js').OutputFile} OutputFile */
/** @typedef {{ fileName: string, code: string, map: string | null }} Chunk */

class Publisher {
  /** @type {Set<string>} */
  #emitted = new Set();

  /**
   * @param {any} context That of `generateBundle`.
   * @param {any} output The output's options.
   * @param {string} root
   */
  constructor(context, output, root) {
    this.context = context;
    this.output = output;
    this.root = root;
  }

  /**
   * @param {OutputFile[]} files
   * @param {string} folder
   */
  addFiles(files, folder) {
    for (const file of files) {
      const fileName = path.posix.join(folder, file.fileName);
      this.#emit(fileName, file.type === 'asset' ? file.source : this.addMap(file, fileName));
    }
  }

  /**
   * @param {Chunk} chunk
   * @param {string} fileName Where it is in the host's output.
   * @returns {string} The code, with any comment that leads to the map.
   */
  addMap(chunk, fileName) {
    const { sourcemap, sourcemapBaseUrl } = this.output;
    if (!sourcemap || !chunk.map) return chunk.code;
    const json = this.#mapOf(chunk, fileName);
    if (sourcemap === 'inline') return chunk.code + inlineMapComment(json);
    this.#emit(`${fileName}.map`, json);
    if (sourcemap === 'hidden') return chunk.code;
    const name = `${encodeURIComponent(path.posix.basename(fileName))}.map`;
    return `${chunk.code}\n//# sourceMappingURL=${sourcemapBaseUrl ? new URL(name, sourcemapBaseUrl) : name}\n`;
  }

  /**
   * @param {Chunk} chunk
   * @param {string} fileName
   */
  #mapOf(chunk, fileName) {
    const { dir, file, sourcemapExcludeSources, sourcemapPathTransform } = this.output;
    const mapPath = path.resolve(dir ?? path.dirname(file ?? '.'), `${fileName}.map`);
    const map = withAbsoluteSources(chunk, this.root);
    const sources = map?.sources
      .map((source) => relativeName(path.dirname(mapPath), source))
      .map((source) => sourcemapPathTransform?.(source, mapPath) ?? source);
    const sourcesContent = sourcemapExcludeSources ? undefined : map?.sourcesContent;
    return JSON.stringify({ ...map, file: path.posix.basename(fileName), sources, sourcesContent });
  }

  /**
   * Names hold a hash of the content, so a second file of one name is the same file.
   * @param {string} fileName
   * @param {string | Uint8Array} source
   */
  #emit(fileName, source) {
    if (this.#emitted.has(fileName)) return;
    this.#emitted.add(fileName);
    this.context.emitFile({ type: 'asset', fileName, source });
  }
}

module.exports = { Publisher };
