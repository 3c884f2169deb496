// Recognises the loaders whose work rsbundle does itself, and turns them into a plan.
'use strict';

const { parseQuery } = require('../use.js');

/** @typedef {import('../../field.js').Field} Field */
/** @typedef {import('../use.js').Use & { name: string }} NamedUse `name` is the package's, for a loader that is known. */

/**
 * @typedef {object} Setting
 * @property {import('../../protocol.js').Questions['plan']['asks']} module
 * @property {string} context
 * @property {unknown} tsconfig
 * @property {(name: string) => number | undefined} majorVersionOf
 */

/**
 * What stands for the first `count` loaders of a chain.
 * @typedef {Pick<import('../../protocol.js').Plan, 'type' | 'asset' | 'css'> & { count: number, importLoaders?: number }} Served
 */

const EXTRACT_LOADER = 'mini-css-extract-plugin/loader';

/** Thrown for an option that only the real loader can honour. */
class NeedsRealLoader {
  /** @param {Field} option */
  constructor(option) {
    this.option = option;
  }
}

const FILE_LOADERS = ['file-loader', 'url-loader'];
const NATIVE_LOADERS = [...FILE_LOADERS, 'raw-loader', 'ts-loader', 'css-loader', 'style-loader', EXTRACT_LOADER];
const CSS_COMPILERS = ['sass-loader', 'less-loader', 'stylus-loader', 'postcss-loader', 'resolve-url-loader'];

/**
 * The package that a loader's name or path stands for: `/app/node_modules/css-loader/dist/cjs.js` gives `css-loader`.
 * @param {string} request
 */
function nameOf(request) {
  const inPackages = request.replaceAll('\\', '/').replace(/^.*\/node_modules\//, '');
  if (/^mini-css-extract-plugin\/(dist\/)?loader(\.js)?$/.test(inPackages)) return EXTRACT_LOADER;
  return /^((?:@[^/]+\/)?[^./][^/]*)(\/(dist|lib|src))?(\/(index|cjs)(\.c?js)?)?$/.exec(inPackages)?.[1] ?? request;
}

/**
 * In a query, `?modules`, `?-url` and `?limit=100` stand for a flag or a number.
 * @param {{ options: Field }} use
 */
function optionsOf({ options }) {
  if (!options.is('a string')) return options;
  if (options.value.startsWith('{')) return options.with(parseQuery(options.value));
  const entries = Object.entries(parseQuery(options.value.replaceAll('+', '%2B'))).map(([key, value]) => {
    if (value === '') return [key.replace(/^[+-]/, ''), !key.startsWith('-')];
    return [key, value === 'true' || value === 'false' ? value === 'true' : value];
  });
  return options.with(Object.fromEntries(entries));
}

/**
 * Serves the loaders at the left end of a chain, which would run last. Throws `NeedsRealLoader`.
 * @param {NamedUse[]} uses
 * @param {Setting} setting
 * @returns {Served | undefined}
 */
function serveNatively(uses, setting) {
  const [first, second] = uses;
  switch (first?.name) {
    case 'file-loader':
    case 'url-loader':
    case 'raw-loader':
      return { count: 1, ...require('./assets.js')[first.name](optionsOf(first), setting) };
    case 'ts-loader':
      require('./typescript.js').checkOptions(optionsOf(first), setting);
      return { count: 1 };
    case 'css-loader':
      return { count: 1, ...require('./css.js').cssLoader(optionsOf(first), {}, setting) };
    case 'style-loader':
    case EXTRACT_LOADER: {
      const { cssLoader, extractLoader, styleLoader } = require('./css.js');
      if (second && second.name !== 'css-loader' && !CSS_COMPILERS.includes(second.name)) return undefined;
      const delivery = (first.name === 'style-loader' ? styleLoader : extractLoader)(optionsOf(first), setting);
      if (second?.name !== 'css-loader') return { count: 1, type: 'css', css: delivery };
      return { count: 2, ...cssLoader(optionsOf(second), delivery, setting) };
    }
    default:
      return undefined;
  }
}

/**
 * Whether a native loader has a function that is called while a module is planned.
 * @param {NamedUse} use
 */
function hasPlanningFunction({ name, options }) {
  const modules = options.get('modules');
  if (name === EXTRACT_LOADER) return options.get('publicPath').is('a function');
  // An `auto` with a second parameter reads the query.
  return name === 'css-loader' && (modules.get('auto').value?.length > 1 || modules.get('mode').is('a function'));
}

module.exports = {
  CSS_COMPILERS,
  EXTRACT_LOADER,
  FILE_LOADERS,
  NATIVE_LOADERS,
  NeedsRealLoader,
  hasPlanningFunction,
  nameOf,
  optionsOf,
  serveNatively,
};
