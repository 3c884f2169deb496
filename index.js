'use strict';

const { bundle, bundleSync } = require('./lib/bundle.js');
const { BundleError } = require('./lib/errors.js');

/** @type {typeof import('./lib/watch/index.js').watch} */
const watch = (config, onBuild) => require('./lib/watch/index.js').watch(config, onBuild);

/** @type {typeof import('./lib/serve/index.js').serve} */
const serve = (config, onBuild) => require('./lib/serve/index.js').serve(config, onBuild);

/**
 * Gives a config its type in editors.
 * @template T
 * @param {T} config
 * @returns {T}
 */
function defineConfig(config) {
  return config;
}

// Node reads the names for `import { bundle }` from this literal, and from the file that it spreads.
module.exports = {
  bundle,
  bundleSync,
  watch,
  serve,
  defineConfig,
  BundleError,
  ...require('./lib/webpack/classes.js'),
};
