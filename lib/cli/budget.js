// webpack's `performance` key.
'use strict';

const { BundleError } = require('../errors.js');
const { formatSize } = require('../words.js');
const { filesOfEntry, listEntrypoints, listOutputs } = require('./outputs.js');

/** @typedef {import('../../index.js').Config} Config */
/** @typedef {import('../../index.js').Diagnostic} Diagnostic */

const DEFAULT_LIMIT = 250_000;

/**
 * @param {any} budget
 * @param {string} fileName
 */
function isCounted({ assetFilter }, fileName) {
  return assetFilter ? assetFilter(fileName) : !fileName.endsWith('.map');
}

/**
 * One diagnostic for each file and each entry that is over its limit.
 * @param {any} budget
 * @param {Array<{ name: string, size: number }>} counted
 * @param {import('./outputs.js').Entrypoint[]} entrypoints
 */
function findExcesses({ maxAssetSize = DEFAULT_LIMIT, maxEntrypointSize = DEFAULT_LIMIT }, counted, entrypoints) {
  /** @type {Diagnostic[]} */
  const excesses = [];
  /** @type {(subject: string, size: number, key: string, limit: number) => void} */
  const check = (subject, size, key, limit) => {
    if (size <= limit) return;
    const message = `${subject} is ${formatSize(size)}, over the ${formatSize(limit)} of performance.${key}`;
    excesses.push({ code: 'SIZE_LIMIT', message });
  };
  for (const { name, size } of counted) check(name, size, 'maxAssetSize', maxAssetSize);
  for (const { name, files } of entrypoints) {
    const size = counted.reduce((sum, output) => sum + (files.includes(output.name) ? output.size : 0), 0);
    check(`The entry "${name}"`, size, 'maxEntrypointSize', maxEntrypointSize);
  }
  return excesses;
}

/**
 * For a budget that only warns, and so can wait for the result.
 * @param {any} budget
 * @param {import('../../index.js').BundleResult} result
 * @param {Config} config
 */
function budgetWarnings(budget, result, config) {
  const hints = budget.hints ?? config.mode === 'production';
  if (!hints || hints === 'error') return [];
  const counted = listOutputs(result, config).filter(({ name }) => isCounted(budget, name));
  return findExcesses(budget, counted, listEntrypoints(result));
}

/**
 * Fails a build that is over its budget: after the other plugins have had their say, and before anything is written.
 * @param {any} budget
 */
function budgetPlugin(budget) {
  /** @type {(options: unknown, bundle: Record<string, any>) => void} */
  const handler = (_, bundle) => {
    const files = Object.values(bundle);
    const counted = files
      .filter(({ fileName }) => isCounted(budget, fileName))
      .map((file) => ({ name: file.fileName, size: Buffer.byteLength(file.code ?? file.source) }));
    const fileNames = new Set(files.map(({ fileName }) => fileName));
    const entrypoints = files
      .filter(({ isEntry }) => isEntry)
      .map((chunk) => ({ name: chunk.name, files: filesOfEntry(chunk, fileNames) }));
    const excesses = findExcesses(budget, counted, entrypoints);
    if (excesses.length > 0) throw new BundleError(excesses);
  };
  return { name: 'performance', enforce: 'post', generateBundle: { order: 'post', handler } };
}

module.exports = { budgetPlugin, budgetWarnings };
