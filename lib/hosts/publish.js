// Adds the files of nested builds to one output of the host, with maps as that output asks.
'use strict';

const path = require('node:path');
const { BundleError } = require('../errors.js');
const { relativeName } = require('../paths.js');
const { inlineMapComment, withAbsoluteSources } = require('./maps.js');

/** @typedef {import('../../index.js').OutputFile} OutputFile */
/** @typedef {{ fileName: string, code: string, map: string | null }} Chunk */

class Publisher {
  /**
   * By file name, without any comment that leads to a map.
   * @type {Map<string, Buffer>}
   */
  #contents = new Map();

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
      if (!this.#claim(fileName, file.type === 'asset' ? file.source : file.code)) continue;
      this.#emit(fileName, file.type === 'asset' ? file.source : this.#addMap(file, fileName));
    }
  }

  /**
   * @param {Chunk} script
   * @param {{ fileName: string, source: string }} asset Which the host has made for it.
   */
  completeScript(script, asset) {
    if (this.#claim(asset.fileName, script.code)) asset.source = this.#addMap(script, asset.fileName);
  }

  /**
   * Whether the file is new. Several builds may give the same one.
   * @param {string} fileName
   * @param {string | Uint8Array} content
   */
  #claim(fileName, content) {
    const [earlier, bytes] = [this.#contents.get(fileName), Buffer.from(content)];
    if (earlier && !earlier.equals(bytes)) {
      const message = `Two different files would be written to ${fileName}`;
      const hint = "Rename a source, or put [contenthash] in the names that the plugin's output option gives.";
      throw new BundleError([{ code: 'OUTPUT_CONFLICT', message, hint }]);
    }
    this.#contents.set(fileName, bytes);
    return !earlier;
  }

  /**
   * @param {Chunk} chunk
   * @param {string} fileName Where it is in the host's output.
   * @returns {string} The code, with any comment that leads to the map.
   */
  #addMap(chunk, fileName) {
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
   * @param {string} fileName
   * @param {string | Uint8Array} source
   */
  #emit(fileName, source) {
    this.context.emitFile({ type: 'asset', fileName, source });
  }
}

module.exports = { Publisher };
