// Checks the options of plugins, and reports those that cannot be honoured.
'use strict';

const { invalid, isRegExp } = require('../config.js');
const { BundleError } = require('../errors.js');
const { closestWord } = require('../words.js');

/** @typedef {import('../builder.js').Draft} Draft */

const MANUAL = "See rsbundle's docs/webpack-plugins.md.";

/**
 * @param {string} plugin
 * @param {string} option
 * @param {string} [hint]
 */
function unsupportedOption(plugin, option, hint = MANUAL) {
  const message = `The option ${option} of ${plugin} is not supported, and could change what the output does`;
  return new BundleError([{ code: 'UNSUPPORTED_OPTION', message, hint, plugin }]);
}

/**
 * @param {Draft} draft
 * @param {string} plugin
 * @param {string[]} options
 */
function warnIgnored(draft, plugin, options) {
  if (options.length === 0) return;
  const message = `${plugin} is applied without ${options.join(', ')}; the output behaves the same`;
  draft.warnings.push({ code: 'IGNORED_OPTION', message, plugin });
}

/**
 * @param {string} label
 * @param {any} options
 * @param {string} known The keys, with spaces between.
 */
function checkKeys(label, options, known) {
  if (typeof options !== 'object' || options === null) throw invalid(`The options of ${label}`, 'an object', options);
  const keys = known.split(/\s+/);
  const unknown = Object.keys(options).find((key) => !keys.includes(key));
  if (unknown === undefined) return;
  const message = `${label} has no option ${unknown}`;
  const closest = closestWord(unknown, keys);
  const hint = closest ? `Did you mean "${closest}"?` : `Its options are ${keys.join(', ')}.`;
  throw new BundleError([{ code: 'INVALID_CONFIG', message, hint }]);
}

/**
 * webpack's conditions: a prefix, a regular expression, a function, or a list of which one must match.
 * @param {unknown} condition
 * @param {string} text
 * @returns {boolean}
 */
function matches(condition, text) {
  if (Array.isArray(condition)) return condition.some((item) => matches(item, text));
  if (typeof condition === 'string') return text.startsWith(condition);
  if (typeof condition === 'function') return Boolean(condition(text));
  if (isRegExp(condition)) return text.search(condition) >= 0;
  throw invalid('A condition', 'a string, a RegExp, a function or an array of those', condition);
}

module.exports = { checkKeys, matches, unsupportedOption, warnIgnored };
