'use strict';

const path = require('node:path');

/** @type {Record<string, string | undefined>} */
const FORMAT_BY_EXTENSION = { '.mjs': 'esm', '.cjs': 'cjs' };

/**
 * In a shell `src/index.js` is a file, while in a config it would be part of the package `src`.
 * @param {string} file
 */
function toRequest(file) {
  if (path.isAbsolute(file)) return file;
  const request = file.replaceAll(path.sep, '/');
  return /^\.\.?(\/|$)/.test(request) ? request : `./${request}`;
}

/**
 * @param {string} destination A folder or a script's file name.
 * @param {string | undefined} chosenFormat
 */
function toOutput(destination, chosenFormat) {
  const absolute = path.resolve(destination);
  const isFile = /\.[cm]?js$/.test(destination);
  const format = chosenFormat ?? (isFile ? FORMAT_BY_EXTENSION[path.extname(destination)] : undefined);
  return {
    ...(isFile ? { path: path.dirname(absolute), filename: path.basename(absolute) } : { path: absolute }),
    ...(format && { format }),
  };
}

/** @typedef {import('../../index.js').Config & { output: { path: string } }} WritingConfig */

/**
 * @param {import('./arguments.js').Arguments} args
 * @returns {WritingConfig}
 */
function toConfig({ entries, output = 'dist', format, mode, target, devtool }) {
  return /** @type {WritingConfig} */ ({
    ...(entries.length > 0 && { entry: entries.map(toRequest) }),
    ...(mode && { mode }),
    ...(target && { target: target.length === 1 ? target[0] : target }),
    ...(devtool && { devtool: devtool === 'false' ? false : devtool }),
    output: toOutput(output, format),
  });
}

module.exports = { toConfig };
