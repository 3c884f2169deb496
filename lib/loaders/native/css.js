// css-loader, and the two loaders that deliver its result: style-loader and MiniCssExtractPlugin's.
'use strict';

const path = require('node:path');
const { CONVENTIONS, identTemplate, present } = require('../module-types.js');
const { NeedsRealLoader } = require('./index.js');

/** @typedef {import('../../field.js').Field} Field */
/** @typedef {import('./index.js').Setting} Setting */
/** @typedef {import('../../protocol.js').CssOptions} CssOptions */

const MODES = ['local', 'global', 'pure', 'icss'];
const EXPORT_TYPES = { array: 'list', string: 'string', 'css-style-sheet': 'sheet' };

const MODULES_KEYS = {
  supported: `auto mode localIdentName localIdentContext localIdentHashSalt localIdentRegExp getLocalIdent namedExport
    exportGlobals exportLocalsConvention exportOnlyLocals getJSON compileType`,
  ignored: 'localIdentHashFunction localIdentHashDigest localIdentHashDigestLength hashStrategy',
};

/**
 * @param {Field} options
 * @returns {CssOptions}
 */
function styleLoader(options) {
  options.object({ supported: 'injectType attributes insert esModule styleTagTransform', ignored: 'base' });
  const [injectType, insert, transform] = ['injectType', 'insert', 'styleTagTransform'].map((key) => options.get(key));
  if (/^(lazy|link)/.test(injectType.value)) throw new NeedsRealLoader(injectType);
  injectType.among('styleTag', 'singletonStyleTag', 'autoStyleTag');
  if (insert.is('a function') || path.isAbsolute(insert.as('a string') ?? '')) throw new NeedsRealLoader(insert);
  if (transform.isPresent) throw new NeedsRealLoader(transform);
  const attributes = options.get('attributes');
  return present({
    delivery: 'inject',
    attributes: Object.fromEntries(attributes.keys().map((key) => [key, String(attributes.value[key])])),
    insert: insert.value,
  });
}

/**
 * @param {Field} options
 * @param {Setting} setting
 * @returns {CssOptions}
 */
function extractLoader(options, { module, context }) {
  options.object({ supported: 'publicPath emit esModule defaultExport', ignored: 'layer' });
  const publicPath = options.get('publicPath').as('a string', 'a function');
  return present({
    delivery: options.get('emit').as('a boolean') === false ? 'none' : 'extract',
    publicPath: typeof publicPath === 'function' ? publicPath(module.path, context) : publicPath,
  });
}

/**
 * @param {Field} options
 * @param {CssOptions} delivered What the loader to its left asks for.
 * @param {Setting} setting
 * @returns {Omit<import('./index.js').Served, 'count'>}
 */
function cssLoader(options, delivered, setting) {
  options.object({ supported: 'url import modules sourceMap importLoaders esModule exportType' });
  options.get('sourceMap').as('a boolean');
  const exportType = options.get('exportType').among(...Object.keys(EXPORT_TYPES)) ?? 'array';
  const hasOnlyNames = options.get('modules').get('exportOnlyLocals').as('a boolean');
  const delivery = hasOnlyNames ? 'none' : (delivered.delivery ?? EXPORT_TYPES[/** @type {'array'} */ (exportType)]);
  // `require()` would have to give the list itself.
  if (options.get('esModule').as('a boolean') === false && !delivered.delivery && !hasOnlyNames) {
    throw new NeedsRealLoader(options.get('esModule'));
  }
  const css = present({
    ...delivered,
    delivery,
    url: readFilter(options.get('url'), (filter, url, file) => filter(url, file)),
    import: readFilter(options.get('import'), (filter, url, file) => filter(url, undefined, file)),
    modules: readModules(options, setting),
  });
  const importLoaders = Number(options.get('importLoaders').as('a number', 'a string', 'a boolean')) || 0;
  return { type: 'css', css, importLoaders };
}

/**
 * @param {Field} field A boolean, `{ filter }`, or before css-loader 6 the function itself.
 * @param {(filter: Function, url: string, file: string) => unknown} call
 */
function readFilter(field, call) {
  const value = field.as('a boolean', 'an object', 'a function');
  const filter = field.is('an object') ? field.object({ supported: 'filter' }).get('filter').as('a function') : value;
  if (typeof filter !== 'function') return filter;
  return (/** @type {string} */ url, /** @type {string} */ file) => Boolean(call(filter, url, file));
}

/**
 * @param {Field} options css-loader's.
 * @param {Setting} setting
 * @returns {CssOptions['modules']}
 */
function readModules(options, setting) {
  const modules = options.get('modules');
  const value = modules.as('a boolean', 'a string', 'an object');
  if (value === false) return false;
  const convention = readConvention(options, setting);
  if (value === undefined) return convention && { auto: true, convention };
  if (!modules.is('an object'))
    return present({ mode: value === true ? 'local' : modules.among(...MODES), convention });

  modules.object(MODULES_KEYS);
  for (const key of ['localIdentRegExp', 'getJSON']) {
    if (modules.get(key).isPresent) throw new NeedsRealLoader(modules.get(key));
  }
  const { path: file, query } = setting.module;
  const auto = modules.get('auto').as('a boolean', 'a regular expression', 'a function');
  /** It is also asked about the files that this one imports. @param {string} asked */
  const isModule = (asked) => Boolean(auto(asked, asked === file ? query : '', ''));
  const mode = modules.get('mode');
  const isIcss = modules.get('compileType').among('module', 'icss') === 'icss';
  const context = modules.get('localIdentContext').as('a string');
  const getLocalIdent = modules.get('getLocalIdent').as('a function');
  return present({
    auto: typeof auto === 'function' ? isModule : auto,
    mode: isIcss ? 'icss' : (mode.is('a function') ? mode.with(mode.value(file, query, '')) : mode).among(...MODES),
    localIdentName: identTemplate(modules.get('localIdentName').as('a string')),
    getLocalIdent:
      getLocalIdent && adaptGetLocalIdent(getLocalIdent, value, context ?? setting.context, setting.context),
    context,
    hashSalt: modules.get('localIdentHashSalt').as('a string'),
    convention,
    exportGlobals: modules.get('exportGlobals').as('a boolean'),
  });
}

/**
 * @param {Field} options css-loader's.
 * @param {Setting} setting
 * @returns {import('../../protocol.js').CssModuleOptions['convention']}
 */
function readConvention(options, { majorVersionOf }) {
  const convention = options.get('modules').get('exportLocalsConvention');
  if (convention.is('a function')) throw new NeedsRealLoader(convention);
  if (convention.isPresent) {
    const dashed = convention
      .as('a string')
      .replace(/[A-Z]/g, (/** @type {string} */ letter) => `-${letter.toLowerCase()}`);
    return convention.with(dashed).among(...CONVENTIONS);
  }
  const isNamed = options.get('modules').get('namedExport').as('a boolean');
  if (isNamed === undefined && options.get('esModule').value !== false) return undefined;
  // Version 7 turned the default round: before it, named exports were the ones in camel case.
  const isOld = (majorVersionOf('css-loader') ?? 7) < 7;
  return Boolean(isNamed) === isOld ? 'camel-case-only' : undefined;
}

/**
 * @param {Function} getLocalIdent
 * @param {{ localIdentName?: string, localIdentHashSalt?: string }} modules
 * @param {string} context
 * @param {string} rootContext
 * @returns {(file: string, template: string, localName: string) => string | null}
 */
function adaptGetLocalIdent(
  getLocalIdent,
  { localIdentName = '[hash:base64]', localIdentHashSalt },
  context,
  rootContext,
) {
  return (file, _template, localName) => {
    const loader = { resourcePath: file, resource: file, resourceQuery: '', context: path.dirname(file), rootContext };
    return getLocalIdent(loader, localIdentName, localName, { context, hashSalt: localIdentHashSalt }) ?? null;
  };
}

module.exports = { cssLoader, extractLoader, styleLoader };
