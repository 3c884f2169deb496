// Builds the result. Large values stay in Rust until they are first read.
'use strict';

const { toDiagnostic } = require('./errors.js');

/** Below this many bytes, copying costs less than putting it off. */
const LAZY_FROM = 256 * 1024;

/**
 * @typedef {object} Summary
 * @property {Array<{ fileName: string, isEntry: boolean, imports: string[], exports: string[] }>} chunks
 * @property {Array<Record<string, unknown>>} warnings
 * @property {number} weight
 */

/**
 * A property that turns into a plain one when it is first read or written.
 * @param {object} target
 * @param {string} key
 * @param {() => unknown} compute
 */
function defineLazy(target, key, compute) {
  /** @type {{ value: unknown } | undefined} */
  let known;
  /** @param {unknown} value */
  const set = (value) => {
    known = { value };
    // This fails if the result was frozen, and then the getter goes on serving.
    Reflect.defineProperty(target, key, { value, writable: true });
    return value;
  };
  Object.defineProperty(target, key, {
    get: () => (known ? known.value : set(compute())),
    set,
    enumerable: true,
    configurable: true,
  });
}

/**
 * @param {import('./native.js').NativeBuild} build
 * @param {Summary} summary
 * @returns {import('../index.js').BundleResult}
 */
function createResult(build, { chunks, warnings, weight }) {
  const isLazy = weight >= LAZY_FROM;
  /** @type {(target: any, key: string, compute: () => unknown) => void} */
  const define = isLazy ? defineLazy : (target, key, compute) => (target[key] = compute());

  const files = chunks.map(({ fileName, ...rest }, index) => {
    const file = { type: 'chunk', fileName, code: '', map: null, ...rest };
    define(file, 'code', () => build.code(index));
    define(file, 'map', () => build.map(index));
    return file;
  });
  /** @type {any} */
  const result = { code: '', map: null, files, watchFiles: [], warnings: warnings.map(toDiagnostic), stats: null };
  const [first] = files;
  define(result, 'code', () => first.code);
  define(result, 'map', () => first.map);
  define(result, 'watchFiles', () => JSON.parse(build.watchFiles()));
  define(result, 'stats', () => JSON.parse(build.stats()));
  if (!isLazy) build.release();
  return result;
}

module.exports = { createResult };
