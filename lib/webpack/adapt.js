// Turns the parts of a webpack config that Rust does not know into settings that it does, and Rollup plugins.
'use strict';

const { invalid } = require('../config.js');
const { BundleError } = require('../errors.js');

/**
 * @param {unknown} item
 * @returns {import('../steps.js').Steps<any[]>}
 */
function* flatten(item) {
  const value = yield item;
  if (!Array.isArray(value)) return value ? [value] : [];
  const items = [];
  for (const inner of value) items.push(...(yield* flatten(inner)));
  return items;
}

/**
 * @param {import('../builder.js').Draft} draft
 * @returns {import('../steps.js').Steps<void>}
 */
function* adapt(draft) {
  const { plugins, ...config } = draft.config;
  draft.config = config;
  for (const plugin of yield* flatten(plugins)) {
    if (typeof plugin !== 'object' && typeof plugin !== 'function') throw invalid('config.plugins', 'plugins', plugin);
    if (typeof plugin === 'function' || typeof plugin.apply === 'function') {
      throw new BundleError([{ code: 'UNSUPPORTED_PLUGIN', message: `${plugin.constructor.name} is not supported` }]);
    }
    draft.plugins.push(plugin);
  }
}

module.exports = { adapt };
