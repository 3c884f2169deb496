// Turns the parts of a webpack config that Rust does not know into settings that it does, and Rollup plugins.
'use strict';

const { invalid, isRegExp, mentionsPage } = require('../config.js');
const { assign, take } = require('../draft.js');
const { BundleError } = require('../errors.js');
const { contextOf, relativeName } = require('../paths.js');
const { CannotWait } = require('../steps.js');
const { NATIVE } = require('./native.js');
const { isWebpackPlugin, recognise } = require('./recognise.js');

/** @typedef {import('../builder.js').Draft} Draft */
/** @typedef {import('../../index.js').Diagnostic} Diagnostic */
/**
 * @template T
 * @typedef {import('../steps.js').Steps<T>} Steps
 */

/**
 * @param {Draft} draft
 * @returns {Steps<void>}
 */
function* adapt(draft) {
  const { plugins, ignoreWarnings, ...config } = draft.config;
  draft.config = config;
  if (ignoreWarnings) draft.isIgnored = readIgnoreWarnings(ignoreWarnings, contextOf(draft.config));
  if (typeof config.entry === 'function') config.entry = yield* attempt('config.entry', config.entry);

  const clean = take(draft, 'output', 'clean');
  const listed = [
    ...(yield* flatten(takeMinimizers(draft), 'config.optimization.minimizer')),
    ...(yield* flatten(take(draft, 'resolve', 'plugins'), 'config.resolve.plugins')),
    ...(yield* flatten(plugins, 'config.plugins')),
  ];
  draft.plugins.push(...listed.filter((plugin) => !isWebpackPlugin(plugin)));
  yield* applyAll(draft, listed.filter(isWebpackPlugin));

  if (mentionsPage(config.entry)) require('../html/entries.js').adaptPages(draft);
  if (clean) draft.plugins.push(require('./clean.js').outputClean(draft, clean));
}

/**
 * @param {unknown} item
 * @param {string} label
 * @returns {Steps<any[]>}
 */
function* flatten(item, label) {
  const value = yield* attempt(label, () => item);
  if (Array.isArray(value)) {
    const items = [];
    for (const [index, inner] of value.entries()) items.push(...(yield* flatten(inner, `${label}[${index}]`)));
    return items;
  }
  if (value && typeof value !== 'object' && typeof value !== 'function') throw invalid(label, 'a plugin', value);
  return value ? [value] : [];
}

/**
 * Runs the user's code, and reports its failure as a build's.
 * @param {string} label
 * @param {() => unknown} run
 * @returns {Steps<any>}
 */
function* attempt(label, run) {
  try {
    return yield run();
  } catch (cause) {
    throw failure(label, cause);
  }
}

/**
 * @param {string} label
 * @param {any} cause
 */
function failure(label, cause) {
  if (cause instanceof BundleError) return cause;
  const isLate = cause instanceof CannotWait;
  const message = `${label} ${isLate ? '' : 'failed: '}${cause?.message ?? cause}`;
  return new BundleError([{ code: isLate ? 'CALLBACK_RESULT' : 'CALLBACK_FAILED', message }], { cause });
}

/**
 * Gives the minimizers that are to run. A list without `'...'` replaces the built-in ones.
 * @param {Draft} draft
 */
function takeMinimizers(draft) {
  const list = take(draft, 'optimization', 'minimizer');
  if (!list) return [];
  if (!Array.isArray(list)) throw invalid('config.optimization.minimizer', 'an array', list);
  const { mode = 'production', optimization } = draft.config;
  if (!(optimization.minimize ?? mode === 'production')) return [];
  if (!list.includes('...')) {
    assign(draft, 'optimization', { minimize: false });
    draft.extras.minimizeCss = false;
  }
  return list.map((item) => item !== '...' && item);
}

/**
 * @param {Draft} draft
 * @param {any[]} plugins
 * @returns {Steps<void>}
 */
function* applyAll(draft, plugins) {
  const found = plugins.map((plugin) => ({ plugin, ...recognise(plugin) }));
  const unknown = found.filter(({ verdict }) => verdict === 'unknown');
  if (unknown.length > 0) throw new BundleError(unknown.map(({ plugin, name }) => unsupported(plugin, name)));

  for (const name of new Set(found.filter(({ verdict }) => verdict === 'skipped').map(({ name }) => name))) {
    const message = `${name} is skipped; the output behaves the same without it`;
    draft.warnings.push({ code: 'SKIPPED_PLUGIN', message, plugin: name });
  }
  for (const [known, apply] of Object.entries(NATIVE)) {
    for (const { plugin, name } of found.filter(({ name, verdict }) => name === known && verdict === 'native')) {
      try {
        yield* apply(draft, plugin) ?? [];
      } catch (cause) {
        throw failure(name, cause);
      }
    }
  }
}

/**
 * @param {unknown} plugin
 * @param {string} name
 * @returns {Diagnostic}
 */
function unsupported(plugin, name) {
  const isFunction = typeof plugin === 'function';
  const subject = name ? `The webpack plugin ${name}` : `A webpack plugin ${isFunction ? 'function' : 'object'}`;
  const advice = isFunction ? 'If it makes a Rollup plugin, call it. ' : '';
  return {
    code: 'UNSUPPORTED_PLUGIN',
    message: `${subject} is not supported, and the build could differ without it`,
    hint: `${advice}See rsbundle's docs/migrating-from-webpack.md for the supported plugins, and for alternatives.`,
    ...(name && { plugin: name }),
  };
}

/**
 * @param {unknown} rules
 * @param {string} context
 * @returns {(warning: Diagnostic) => boolean}
 */
function readIgnoreWarnings(rules, context) {
  const isRule = (/** @type {any} */ rule) =>
    typeof rule === 'function' ||
    isRegExp(rule) ||
    (typeof rule === 'object' && rule && Object.values(rule).every(isRegExp));
  if (!Array.isArray(rules) || !rules.every(isRule)) {
    throw invalid('config.ignoreWarnings', 'an array of RegExps, functions and { message, module, file }', rules);
  }
  return (warning) => {
    const { message, file } = warning;
    const relative = file && relativeName(context, file);
    const names = relative ? [file, relative.startsWith('../') ? relative : `./${relative}`] : [];
    /** @type {(pattern: RegExp | undefined, texts: string[]) => boolean} */
    const passes = (pattern, texts) => !pattern || texts.some((text) => text.search(pattern) >= 0);
    return rules.some((rule) => {
      if (typeof rule === 'function') return rule({ ...warning, module: file && { resource: file } });
      if (isRegExp(rule)) return passes(rule, [message]);
      return passes(rule.message, [message]) && passes(rule.module, names) && passes(rule.file, names);
    });
  };
}

module.exports = { adapt };
