// Turns a config into the JSON that Rust checks. What JSON cannot hold becomes a tagged object.
'use strict';

const { BundleError } = require('./errors.js');

/** Deeper than any option goes. */
const MAX_DEPTH = 32;

/** Keys that the command line adds to a config. This one lists the files that the config was read from. */
const SOURCES = Symbol('sources');
/** A function that tells cleaning which files belong to the other configs of the run. */
const SPARES = Symbol('spares');

/**
 * A short form of any value, for messages.
 * @param {unknown} value
 */
function describe(value) {
  return require('node:util').inspect(value, { depth: 1, breakLength: Infinity, maxStringLength: 60 });
}

/**
 * Rust's strings cannot hold half of a surrogate pair. In source code an escape means the same.
 * @param {string} text
 */
function wellFormed(text) {
  if (text.isWellFormed()) return text;
  return text.replace(/[\ud800-\udfff]/gu, (half) => `\\u${half.charCodeAt(0).toString(16)}`);
}

/**
 * @param {unknown} value
 * @returns {value is Record<string, unknown>}
 */
function isPlainObject(value) {
  if (typeof value !== 'object' || value === null) return false;
  const prototype = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

/**
 * @param {unknown} value
 * @returns {value is RegExp}
 */
function isRegExp(value) {
  return Object.prototype.toString.call(value) === '[object RegExp]';
}

/**
 * @param {unknown} value
 * @param {Function[]} functions Each function is added here, and sent as its index.
 * @param {unknown[]} [holders] The arrays and objects that it is inside.
 * @returns {unknown}
 */
function encode(value, functions, holders = []) {
  if (value === undefined || value === null || typeof value === 'boolean' || Number.isFinite(value)) return value;
  if (typeof value === 'string') return wellFormed(value);
  if (typeof value === 'function') return { $function: functions.push(value) - 1 };
  if (isRegExp(value)) return { $regexp: wellFormed(value.source), $flags: value.flags.replace(/[dgy]/g, '') };
  const mayEnter = holders.length < MAX_DEPTH && !holders.includes(value);
  /** @param {unknown} item */
  const encodeItem = (item) => encode(item, functions, [...holders, value]);
  if (mayEnter && Array.isArray(value)) return value.map(encodeItem);
  if (mayEnter && isPlainObject(value)) {
    const entries = Object.entries(value).map(([key, item]) => [wellFormed(key), encodeItem(item)]);
    return Object.fromEntries(entries);
  }
  return { $other: describe(value) };
}

/**
 * @param {string} path
 * @param {string} accepted
 * @param {unknown} value
 */
function invalid(path, accepted, value) {
  return new BundleError([
    { code: 'INVALID_CONFIG', message: `${path} must be ${accepted}, but is ${describe(value)}` },
  ]);
}

/**
 * Checks the keys that never reach Rust.
 * @param {import('../index.js').Config} config
 */
function checkConfig(config) {
  if (typeof config !== 'object' || config === null || Array.isArray(config) || 'then' in config) {
    throw invalid('config', 'an object', config);
  }
  const { signal, onProgress } = config;
  if (signal && typeof signal.addEventListener !== 'function') throw invalid('config.signal', 'an AbortSignal', signal);
  if (onProgress && typeof onProgress !== 'function') throw invalid('config.onProgress', 'a function', onProgress);
}

/**
 * @param {import('../index.js').Config} config
 * @param {Function[]} functions
 */
function encodeConfig(config, functions) {
  return JSON.stringify(encode({ ...config, signal: undefined, onProgress: undefined }, functions));
}

/**
 * Whether an HTML page may be among the entries.
 * @param {unknown} entry
 */
function mentionsPage(entry) {
  // Compiling a regular expression would take longer than the rest of this file.
  const json = JSON.stringify(encode(entry, []))?.toLowerCase() ?? '';
  return json.includes('.html"') || json.includes('.htm"');
}

module.exports = {
  SOURCES,
  SPARES,
  checkConfig,
  describe,
  encode,
  encodeConfig,
  invalid,
  isPlainObject,
  isRegExp,
  mentionsPage,
  wellFormed,
};
