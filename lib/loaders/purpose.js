// Fits loaders and types to what a file is wanted for: a URL can point only to an asset, and `@import` takes only CSS.
'use strict';

const { CSS_COMPILERS, FILE_LOADERS, NATIVE_LOADERS } = require('./native/index.js');

/** @typedef {import('../protocol.js').Questions['plan']['asks']} Module */
/** @typedef {import('../protocol.js').Plan['type']} Type */
/** @typedef {import('./native/index.js').NamedUse} NamedUse */

/** What they give is in the language that they were given. */
const NEUTRAL_LOADERS = ['source-map-loader', 'string-replace-loader'];

/** @param {Module} module */
function isScript({ extension }) {
  return /^\.[cm]?[jt]sx?$/.test(extension);
}

/**
 * Leaves out the loaders that would make JavaScript of a file that is wanted as an asset or as a stylesheet.
 * @param {NamedUse[]} uses
 * @param {Module} module
 * @param {Type} ruleType
 */
function fitLoaders(uses, module, ruleType) {
  const isTypedAsset = ruleType?.startsWith('asset');
  const afterCssLoader = uses.findLastIndex(({ name }) => name === 'css-loader') + 1;
  if (module.dependency === 'css') {
    return afterCssLoader ? uses.slice(afterCssLoader - 1) : uses.filter(({ name }) => CSS_COMPILERS.includes(name));
  }
  if (module.dependency !== 'url' && !isTypedAsset) return uses;
  const fileLoader = uses.findIndex(({ name }) => FILE_LOADERS.includes(name));
  if (afterCssLoader || fileLoader >= 0) return uses.slice(afterCssLoader || fileLoader);
  if (module.dependency !== 'url') return uses;
  // An inline loader, which has a `folder`, was chosen for this very request.
  /** @param {NamedUse} use */
  const suits = ({ name, folder }) => isTypedAsset || isScript(module) || folder || CSS_COMPILERS.includes(name);
  return uses.filter((use) => use.name !== 'raw-loader' && suits(use));
}

/**
 * @param {Type} type
 * @param {Module} module
 * @returns {Type}
 */
function fitType(type, { dependency }) {
  if (dependency === 'css') return 'css';
  return dependency !== 'url' || type === 'asset' || type === 'asset/inline' ? type : 'asset/resource';
}

/**
 * What real loaders give when no rule says. `undefined` goes by the extension.
 * @param {NamedUse[]} uses
 * @param {Module} module
 * @param {boolean} isBare Whether the request starts with `!!`, which also turns off the built-in rule for JSON.
 * @returns {Type}
 */
function typeAfter(uses, module, isBare) {
  const last = uses.find(({ name }) => !NEUTRAL_LOADERS.includes(name));
  if (!last) return undefined;
  if (CSS_COMPILERS.includes(last.name) && !isScript(module)) return 'css';
  if (module.extension === '.json' && !isBare && !NATIVE_LOADERS.includes(last.name)) return undefined;
  return isScript(module) ? undefined : 'javascript';
}

module.exports = { fitLoaders, fitType, isScript, typeAfter };
