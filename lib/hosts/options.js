// Reads the options of `rsbundle/rollup` and `rsbundle/vite`.
'use strict';

const { invalid, isPlainObject, isRegExp } = require('../config.js');
const { BundleError } = require('../errors.js');

/** @typedef {import('../../index.js').Config} Config */

/**
 * @typedef {object} Options
 * @property {Array<string | RegExp>} prebundle
 * @property {Config} config
 */

/** The plugin sets these itself. */
const RESERVED_KEYS = ['entry', 'resolveId', 'load', 'signal', 'write'];
const MERGED_KEYS = ['define', 'resolve', 'optimization', 'output'];

/**
 * @param {unknown} options
 * @returns {Options}
 */
function readOptions(options = {}) {
  if (!isPlainObject(options)) throw invalid('options', 'an object', options);
  const { prebundle = [], ...config } = options;
  const patterns = [prebundle].flat();
  if (!patterns.every((pattern) => isRegExp(pattern) || (typeof pattern === 'string' && isBare(pattern)))) {
    throw invalid('options.prebundle', 'a list of package names and regular expressions', prebundle);
  }
  // Other misspelt keys are found with the config, which does not know this one.
  const misspelt = Object.keys(config).find((key) => /^pre/i.test(key));
  if (misspelt) {
    const message = `options.${misspelt} is not an option`;
    throw new BundleError([{ code: 'INVALID_CONFIG', message, hint: 'Did you mean "prebundle"?' }]);
  }
  const reserved = RESERVED_KEYS.find((key) => config[key] !== undefined);
  if (reserved) throw invalid(`options.${reserved}`, 'left to the plugin', config[reserved]);
  const { devtool, output } = /** @type {Config} */ (config);
  if (devtool) throw invalid('options.devtool', "false, or left to the host's source map setting", devtool);
  if (output?.path !== undefined) throw invalid('options.output.path', 'left to the host', output.path);
  return { prebundle: /** @type {Array<string | RegExp>} */ (patterns), config };
}

/** @param {string} specifier */
function isBare(specifier) {
  return /^[\w@][^:\0]*$/.test(specifier);
}

/**
 * A name also covers the paths below it.
 * @param {Options} options
 * @param {string} specifier
 */
function isPrebundled({ prebundle }, specifier) {
  /** @param {string | RegExp} pattern */
  const matches = (pattern) =>
    typeof pattern === 'string' ? `${specifier}/`.startsWith(`${pattern}/`) : specifier.search(pattern) >= 0;
  return isBare(specifier) && prebundle.some(matches);
}

/**
 * Later configs win.
 * @param {...any} configs
 * @returns {Config & { context: string }}
 */
function mergeConfigs(...configs) {
  /** @type {any} */
  const merged = {};
  for (const [key, value] of configs.flatMap(Object.entries)) {
    if (value === undefined) continue;
    if (key === 'plugins') merged.plugins = [merged.plugins ?? [], value].flat();
    else merged[key] = MERGED_KEYS.includes(key) && isPlainObject(value) ? { ...merged[key], ...value } : value;
  }
  return merged;
}

module.exports = { isPrebundled, mergeConfigs, readOptions };
