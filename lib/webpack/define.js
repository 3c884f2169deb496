// DefinePlugin and EnvironmentPlugin, as keys of `define`.
'use strict';

const { isRegExp } = require('../config.js');
const { assign, dependOn } = require('../draft.js');
const { BundleError } = require('../errors.js');

/** @typedef {import('../builder.js').Draft} Draft */
/**
 * @template T
 * @typedef {import('../steps.js').Steps<T>} Steps
 */

/** Environment variables have names such as `ProgramFiles(x86)`, which no dotted path can spell. */
const SPELLABLE = /^(typeof )?[\p{ID_Start}$_][\p{ID_Continue}$]*(\.[^. [(]+)*$/u;

/**
 * Gives a value's source text, and adds to `found` a definition for it and for each of its members:
 *   { env: { A: '1' } }  →  env: ({"A": (1)}), env.A: 1
 * @param {any} value
 * @param {string | undefined} key Array items have none.
 * @param {Map<string, { text: string, isObject: boolean }>} found
 * @param {Draft} draft
 * @returns {Steps<string>}
 */
function* toSource(value, key, found, draft) {
  if (value?.constructor?.name === 'RuntimeValue') {
    dependOn(draft, value.options?.fileDependencies ?? []);
    const computed = yield value.fn({ key, version: value.options?.version });
    return yield* toSource(computed, key, found, draft);
  }
  const isObject = typeof value === 'object' && value !== null && !isRegExp(value);
  const members = [];
  for (const [name, member] of isObject ? Object.entries(value) : []) {
    const isItem = Array.isArray(value);
    const text = yield* toSource(member, isItem || !key ? undefined : `${key}.${name}`, found, draft);
    const label = name === '__proto__' ? '["__proto__"]' : JSON.stringify(name);
    members.push(isItem ? `(${text})` : `${label}: (${text})`);
  }
  const text = !isObject ? leafSource(value) : Array.isArray(value) ? `[${members}]` : `({${members}})`;
  if (key) found.set(key, { text, isObject });
  return text;
}

/** @param {unknown} value */
function leafSource(value) {
  if (typeof value === 'bigint') return `${value}n`;
  return Object.is(value, -0) ? '-0' : String(value);
}

/**
 * As in webpack, the first definition of a key stands.
 * @param {Draft} draft
 * @param {{ definitions: Record<string, unknown> }} plugin
 * @returns {Steps<void>}
 */
function* define(draft, { definitions }) {
  const found = new Map();
  for (const [key, value] of Object.entries(definitions)) yield* toSource(value, key, found, draft);
  const earlier = draft.config.define ?? {};
  const added = [];
  for (const [key, { text, isObject }] of found) {
    if (!Object.hasOwn(earlier, key)) {
      if (SPELLABLE.test(key)) added.push([key, text]);
    } else if (!isObject && String(earlier[key]) !== text) {
      const message = `${key} is defined twice, with different values; the first is used`;
      draft.warnings.push({ code: 'PLUGIN_WARNING', message, plugin: 'DefinePlugin' });
    }
  }
  assign(draft, 'define', Object.fromEntries(added));
}

/**
 * @param {Draft} draft
 * @param {{ keys: string[], defaultValues: Record<string, unknown> }} plugin
 */
function environment(draft, { keys, defaultValues }) {
  /** @type {Record<string, string>} */
  const definitions = {};
  for (const key of keys) {
    const value = process.env[key] ?? defaultValues[key];
    if (value === undefined) {
      const message = `EnvironmentPlugin: the environment variable ${key} is not set`;
      const hint = 'Set it, or give it a default, which may be null.';
      throw new BundleError([{ code: 'PLUGIN_ERROR', message, hint, plugin: 'EnvironmentPlugin' }]);
    }
    definitions[`process.env.${key}`] = definitions[`import.meta.env.${key}`] = JSON.stringify(value);
  }
  return define(draft, { definitions });
}

module.exports = { define, environment };
