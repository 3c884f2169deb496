'use strict';

const { bundle, bundleSync } = require('./lib/bundle.js');
const { BundleError } = require('./lib/errors.js');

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
module.exports = { bundle, bundleSync, defineConfig, BundleError, ...require('./lib/webpack/classes.js') };
