// TerserPlugin and CssMinimizerPlugin, as settings of the built-in minifiers.
'use strict';

const { assign } = require('../draft.js');
const { unsupportedOption, warnIgnored } = require('./options.js');

/** @typedef {import('../builder.js').Draft} Draft */

/** The engines that come with the two plugins. Any other function may do anything to the code. */
const STOCK_ENGINE = /^(terser|uglifyJs|swc|esbuild|cssnano|csso|cleanCss|parcelCss|lightningCss)Minify$/;

/** Paths in a minifier's options. */
const KEEPS_NAMES = /(^|\.)(keep_fnames|keep_classnames|keepNames)$/;
const DROPS_CALLS = /^(compress\.(drop_console|pure_funcs)|drop|pure)$/;
const CHANGES_BEHAVIOUR =
  /^(compress\.(global_defs|booleans_as_integers)|mangle\.(properties|reserved)|(format|output)\.(wrap|preamble)|enclose|wrap|define|mangleProps|banner|footer)$/;
/** What the built-in minifier does anyway. */
const BUILT_IN = /^(compress|mangle|sourceMap|compress\.(drop_debugger|dead_code|unused))$/;

/**
 * The original plugins keep their options in another shape than they take them in.
 * @param {string} name
 * @param {any} options
 * @returns {Array<[string, any]>} The engine's options, by path.
 */
function readEngine(name, { minimizer, minify, minimizerOptions, terserOptions }) {
  for (const engine of [minimizer?.implementation ?? minify ?? []].flat()) {
    const isStock = STOCK_ENGINE.test(engine.export ?? engine.name);
    if (!isStock) throw unsupportedOption(name, 'minify');
  }
  const settings = Object.assign({}, ...[minimizer?.options ?? minimizerOptions ?? terserOptions].flat());
  return Object.entries(settings)
    .flatMap(([group, value]) =>
      /^(compress|mangle|format|output|parse)$/.test(group) && typeof value === 'object' && value
        ? Object.entries(value).map(([key, inner]) => /** @type {[string, any]} */ ([`${group}.${key}`, inner]))
        : [/** @type {[string, any]} */ ([group, value])],
    )
    .filter(([, value]) => value != null && value.length !== 0);
}

/**
 * The options that pick files, where they would leave some out: the built-in minifiers take all or none.
 * @param {any} options
 * @param {string} sample
 */
function narrowingOptions({ test, include, exclude }, sample) {
  const takesAll = !test || [test].flat().some((pattern) => pattern.test?.(sample));
  return [!takesAll && 'test', include && 'include', exclude && 'exclude'].filter(Boolean);
}

/**
 * @param {string} option
 * @param {any} value
 * @returns {string[]}
 */
function droppedCalls(option, value) {
  if (option === 'drop') return value.includes('console') ? ['console.*'] : [];
  if (option === 'compress.drop_console')
    return (Array.isArray(value) ? value : ['*']).map((name) => `console.${name}`);
  // A pure call stays if its result is used. Those of `console` have none.
  const calls = [value].flat();
  if (calls.every((call) => /^console\.\w+$/.test(call))) return calls;
  throw unsupportedOption('TerserPlugin', option, 'Only methods of console can be listed.');
}

/**
 * @param {Draft} draft
 * @param {{ options: any }} plugin
 */
function terser(draft, { options }) {
  const name = 'TerserPlugin';
  const ignored = narrowingOptions(options, 'main.js');
  if (typeof (options.extractComments ?? false) !== 'boolean') ignored.push('extractComments');
  let minimize = draft.original.optimization?.minimize === 'max' ? 'max' : true;
  for (const [option, value] of readEngine(name, options)) {
    if (KEEPS_NAMES.test(option)) {
      if (value) assign(draft, 'optimization', { keepNames: true });
    } else if (DROPS_CALLS.test(option)) {
      if (value) (draft.extras.dropCalls ??= []).push(...droppedCalls(option, value));
    } else if (CHANGES_BEHAVIOUR.test(option)) {
      if (value) throw unsupportedOption(name, option);
    } else if (option === 'mangle' && !value) {
      // Code that reads its own parameter names, as AngularJS does, relies on this.
      minimize = false;
      const message = 'JavaScript is not minified, because TerserPlugin has mangle: false and minifying renames';
      draft.warnings.push({ code: 'PLUGIN_WARNING', message, plugin: name });
    } else if (!(value && BUILT_IN.test(option))) {
      ignored.push(option);
    }
  }
  warnIgnored(draft, name, ignored);
  assign(draft, 'optimization', { minimize });
}

/**
 * @param {Draft} draft
 * @param {{ options: any }} plugin
 */
function cssMinimizer(draft, { options }) {
  const name = 'CssMinimizerPlugin';
  const tuning = readEngine(name, options).map(([option]) => option);
  warnIgnored(draft, name, [...narrowingOptions(options, 'main.css'), ...tuning]);
  draft.extras.minimizeCss = true;
}

module.exports = { cssMinimizer, terser };
