// Reads and changes a config on its way to Rust.
'use strict';

const { SOURCES, invalid, isPlainObject } = require('./config.js');

/** @typedef {import('./builder.js').Draft} Draft */

/**
 * Sets keys of `config[section]`, and leaves the user's object as it is.
 * @param {Draft} draft
 * @param {string} section
 * @param {object} values
 */
function assign(draft, section, values) {
  const current = draft.config[section] ?? {};
  if (!isPlainObject(current)) throw invalid(`config.${section}`, 'an object', current);
  draft.config[section] = { ...current, ...values };
}

/**
 * Takes a key out of `config[section]`.
 * @param {Draft} draft
 * @param {string} section
 * @param {string} key
 * @returns {any}
 */
function take(draft, section, key) {
  if (!isPlainObject(draft.config[section])) return undefined;
  const { [key]: value, ...rest } = draft.config[section];
  draft.config[section] = rest;
  return value;
}

/**
 * Has a watcher start afresh when one of these files changes, because the config was derived from them.
 * @param {Draft} draft
 * @param {string[]} files
 */
function dependOn(draft, files) {
  draft.configFiles = [...(draft.configFiles ?? []), ...files];
}

/**
 * The files that the config was read or derived from, which no build may replace or remove.
 * @param {Draft} draft
 * @returns {string[]}
 */
function inputsOfConfig({ original, configFiles = [] }) {
  return [...(Reflect.get(original, SOURCES) ?? []), ...configFiles];
}

module.exports = { assign, dependOn, inputsOfConfig, take };
