// Builds the result. Large values stay in Rust until they are first read.
'use strict';

const { toDiagnostic } = require('./errors.js');

/** Below this many bytes, copying costs less than putting it off. */
const LAZY_FROM = 256 * 1024;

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
 * @param {import('./protocol.js').Summary} summary
 * @param {import('./protocol.js').NativeOutput} output
 * @returns {import('../index.js').BundleResult}
 */
function createResult({ files: summaries, warnings, weight }, output) {
  const isLazy = weight >= LAZY_FROM;
  /** @type {(target: any, key: string, compute: () => unknown) => void} */
  const define = isLazy ? defineLazy : (target, key, compute) => (target[key] = compute());

  const files = summaries.map((summary, index) => {
    const { type, fileName } = summary;
    if (summary.type === 'asset') {
      const asset = { type, fileName, source: '' };
      define(asset, 'source', () => (summary.isText ? output.text(index) : output.bytes(index)));
      return asset;
    }
    const { isEntry, imports, exports, globals, css } = summary;
    const chunk = { type, fileName, code: '', map: null, isEntry, imports, exports, globals, css };
    define(chunk, 'code', () => output.text(index));
    define(chunk, 'map', () => output.map(index));
    return chunk;
  });
  /** @type {any} */
  const result = { code: '', map: null, files, watchFiles: [], warnings: warnings.map(toDiagnostic), stats: null };
  define(result, 'code', () => /** @type {any} */ (files[0])?.code ?? '');
  define(result, 'map', () => /** @type {any} */ (files[0])?.map ?? null);
  define(result, 'watchFiles', () => JSON.parse(output.watchFiles()));
  define(result, 'stats', () => JSON.parse(output.stats()));
  if (!isLazy) output.release();
  return result;
}

module.exports = { createResult, defineLazy };
