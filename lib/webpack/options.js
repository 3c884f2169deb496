// Checks the options of plugins, and reports those that cannot be honoured.
'use strict';

const { BundleError } = require('../errors.js');
const { Field } = require('../field.js');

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
 * Checks the names of a plugin's options. Those that it ignores are among the `supported`, and get no warning.
 * @param {string} path
 * @param {unknown} options
 * @param {string} supported Words parted by white space.
 */
function optionsAt(path, options, supported) {
  return new Field(options ?? {}, path, () => {}).object({ supported });
}

/**
 * webpack's test of a file's name: a prefix, a regular expression, a function, or a list of which one must match.
 * @param {Field} condition
 * @returns {(name: string) => boolean}
 */
function readNameTest(condition) {
  const value = condition.as('a string', 'a regular expression', 'a function', 'an array');
  if (condition.is('a string')) return (name) => name.startsWith(value);
  if (condition.is('a regular expression')) return (name) => name.search(value) >= 0;
  if (condition.is('a function')) return (name) => Boolean(value(name));
  const tests = condition.items().map(readNameTest);
  return (name) => tests.some((test) => test(name));
}

module.exports = { optionsAt, readNameTest, unsupportedOption, warnIgnored };
