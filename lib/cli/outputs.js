'use strict';

/**
 * @typedef {object} Output
 * @property {string} name From the output folder.
 * @property {string | Uint8Array} content
 * @property {number} size
 * @property {boolean} isEntry
 * @property {boolean} isMap
 */

/** @typedef {{ name: string, files: string[] }} Entrypoint */

/**
 * Every file that a build writes: a result holds the maps of chunks inside them.
 * @param {import('../../index.js').BundleResult} result
 * @param {import('../../index.js').Config} config
 * @returns {Output[]}
 */
function listOutputs({ files }, { devtool }) {
  const writesMaps = !/inline|eval/.test(devtool || '');
  /** @type {Map<string, Output>} */
  const outputs = new Map();
  /** @type {(name: string, content: string | Uint8Array, isEntry?: boolean) => void} */
  const add = (name, content, isEntry = false) => {
    outputs.set(name, { name, content, size: Buffer.byteLength(content), isEntry, isMap: name.endsWith('.map') });
  };
  for (const file of files) {
    if (file.type === 'asset') {
      add(file.fileName, file.source);
    } else {
      add(file.fileName, file.code, file.isEntry);
      if (writesMaps && file.map) add(`${file.fileName}.map`, file.map);
    }
  }
  return [...outputs.values()];
}

/**
 * The files that a page needs before an entry can run.
 * @param {{ fileName: string, imports?: string[], css?: string[] }} chunk
 * @param {Set<string>} fileNames Of the whole output. Any other import is an external.
 */
function filesOfEntry({ fileName, imports = [], css = [] }, fileNames) {
  return [...imports.filter((id) => fileNames.has(id)), ...css, fileName];
}

/**
 * @param {import('../../index.js').BundleResult} result
 * @returns {Entrypoint[]}
 */
function listEntrypoints({ files, stats }) {
  const fileNames = new Set(files.map(({ fileName }) => fileName));
  return files.flatMap((file) => {
    if (file.type !== 'chunk' || !file.isEntry) return [];
    const name = stats.chunks.find(({ fileName }) => fileName === file.fileName)?.name ?? file.fileName;
    return { name, files: filesOfEntry(file, fileNames) };
  });
}

module.exports = { filesOfEntry, listEntrypoints, listOutputs };
