// Rust matches `*`, `**` and `{a,b}` as Rollup does. Any richer glob goes to it as the regular expression Rollup would use.
'use strict';

const path = require('node:path');

const RICH_SYNTAX = /[([?]|\{[^}]*\.\./;

/** @param {string} text */
const escapeSymbols = (text) => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');

/**
 * @param {string | RegExp} pattern
 * @param {boolean} isForPaths Whether a relative glob starts at the working directory.
 */
function translateGlob(pattern, isForPaths) {
  if (typeof pattern !== 'string' || !RICH_SYNTAX.test(pattern)) return pattern;
  const withSlashes = (/** @type {string} */ text) => text.replaceAll(path.sep, '/');
  let [folder, glob] = ['', path.isAbsolute(pattern) ? withSlashes(pattern) : pattern];
  if (isForPaths && !pattern.startsWith('**') && !path.isAbsolute(pattern)) {
    const [steps] = /^(\.\.?\/)*/.exec(pattern) ?? [''];
    [folder, glob] = [withSlashes(path.join(path.resolve(steps), '/')), pattern.slice(steps.length)];
  }
  const { source } = require('picomatch').makeRe(glob, { dot: true, windows: false });
  // A name such as `(shop)/[id].js` also stands for itself.
  return new RegExp(`^${escapeSymbols(folder)}(?:${source.replace(/^\^/, '')}|${escapeSymbols(glob)}$)`);
}

module.exports = { translateGlob };
