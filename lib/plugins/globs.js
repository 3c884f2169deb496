// Rust matches `*`, `**` and `{a,b}` as Rollup does. Any richer glob goes to it as the regular expression Rollup would use.
'use strict';

const path = require('node:path');
const { withSlashes } = require('../paths.js');
const { escapeRegExp } = require('../text.js');

const RICH_SYNTAX = /[([?]|\{[^}]*\.\./;

/**
 * @param {string | RegExp} pattern
 * @param {boolean} isForPaths Whether a relative glob starts at the working directory.
 */
function translateGlob(pattern, isForPaths) {
  if (typeof pattern !== 'string' || !RICH_SYNTAX.test(pattern)) return pattern;

  let [folder, glob] = ['', path.isAbsolute(pattern) ? withSlashes(pattern) : pattern];
  if (isForPaths && !pattern.startsWith('**') && !path.isAbsolute(pattern)) {
    const [steps] = /^(\.\.?\/)*/.exec(pattern) ?? [''];
    [folder, glob] = [withSlashes(path.join(path.resolve(steps), '/')), pattern.slice(steps.length)];
  }
  const { source } = require('picomatch').makeRe(glob, { dot: true, windows: false });
  // A name such as `(shop)/[id].js` also stands for itself.
  return new RegExp(`^${escapeRegExp(folder)}(?:${source.replace(/^\^/, '')}|${escapeRegExp(glob)}$)`);
}

module.exports = { translateGlob };
