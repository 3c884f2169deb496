// Minifies a page.
'use strict';

const v8 = require('node:v8');

/** html-webpack-plugin's. */
const DEFAULTS = {
  collapseWhitespace: true,
  keepClosingSlash: true,
  removeComments: true,
  removeRedundantAttributes: true,
  removeScriptTypeAttributes: true,
  removeStyleLinkTypeAttributes: true,
  useShortDoctype: true,
};

/**
 * @param {string} html
 * @param {true | object} given
 * @param {boolean} isSync
 * @returns {string | Promise<string>}
 */
function minifyHtml(html, given, isSync) {
  const options = given === true ? DEFAULTS : given;
  if (!isSync) return require('html-minifier-terser').minify(html, options);
  // The library answers only with a promise, so another process has to do the waiting.
  const { stdout, stderr, status, error } = require('node:child_process').spawnSync(process.execPath, [__filename], {
    input: v8.serialize([html, options]),
    maxBuffer: Infinity,
  });
  if (status !== 0) throw error ?? new Error(String(stderr));
  return String(stdout);
}

async function serveParent() {
  const [html, options] = v8.deserialize(await require('node:stream/consumers').buffer(process.stdin));
  try {
    process.stdout.write(await minifyHtml(html, options, false));
  } catch (/** @type {any} */ error) {
    process.stderr.write(error.message);
    process.exitCode = 1;
  }
}

if (require.main === module) serveParent();

module.exports = { minifyHtml };
