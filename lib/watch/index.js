'use strict';

const { describe } = require('../config.js');
const { Watcher } = require('./watcher.js');

/**
 * @param {import('../../index.js').Config} [config]
 * @param {import('../../types/watch.js').WatchCallback} [onBuild]
 * @returns {import('../../types/watch.js').Watching}
 */
function watch(config = {}, onBuild = () => {}) {
  if (typeof onBuild !== 'function') {
    throw new TypeError(`The callback of watch() must be a function, but is ${describe(onBuild)}`);
  }
  const watcher = new Watcher(config, { onBuild });
  return { close: () => watcher.close() };
}

module.exports = { watch };
