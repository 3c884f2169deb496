'use strict';

const { Builder } = require('./builder.js');
const { perform } = require('./steps.js');

/** @typedef {import('../index.js').Config} Config */
/** @typedef {import('../index.js').BundleResult} BundleResult */

/**
 * @param {Config} config
 * @param {boolean} isSync
 * @returns {import('./steps.js').Steps<BundleResult>}
 */
function* buildOnce(config, isSync) {
  const builder = yield* Builder.create(config, { isSync, isWatching: false });
  try {
    return yield* builder.build();
  } finally {
    yield* builder.close();
  }
}

/**
 * @param {Config} [config]
 * @returns {Promise<BundleResult>}
 */
async function bundle(config = {}) {
  return perform(buildOnce(config, false), false);
}

/**
 * @param {Config} [config]
 * @returns {BundleResult}
 */
function bundleSync(config = {}) {
  return /** @type {BundleResult} */ (perform(buildOnce(config, true), true));
}

module.exports = { bundle, bundleSync };
