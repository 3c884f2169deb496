// Reads the loaders that a rule or an inline request names, in all the forms that they take.
'use strict';

const { BundleError } = require('../errors.js');
const { Field } = require('../field.js');

/**
 * @typedef {object} Use
 * @property {string} request The loader's name or path, without a query.
 * @property {Field} options An object, a query without its `?`, or nothing.
 * @property {string} ident Stands for an object of options in a request, as in `css-loader??ident!./a.css`.
 * @property {string} [folder] Where an inline loader is resolved from.
 */

/** @typedef {Use | Field} UseItem A field holds a function, which gives the loaders for each module. */

/**
 * @param {Field} rule
 * @returns {UseItem[]}
 */
function readUse(rule) {
  const [use, loader, options] = ['use', 'loader', 'options'].map((key) => rule.get(key));
  if (loader.isPresent) {
    if (use.isPresent) use.reject('left out of a rule that has "loader"');
    return [readLoader(loader, options)];
  }
  if (options.isPresent) options.reject('beside "loader", or inside an item of "use"');
  return readItems(use);
}

/**
 * @param {Field} use
 * @returns {UseItem[]}
 */
function readItems(use) {
  if (!use.value) return [];
  use.as('a string', 'an object', 'an array', 'a function');
  if (use.is('an array')) return use.items().flatMap(readItems);
  if (use.is('a function')) return [use];
  if (use.is('a string')) return [readLoader(use, use.get('options'))];
  use.object({ supported: 'loader options ident' });
  return [readLoader(use.get('loader'), use.get('options'), use.get('ident').as('a string'))];
}

/**
 * @param {Field} loader
 * @param {Field} options
 * @param {string} [ident]
 * @returns {Use}
 */
function readLoader(loader, options, ident = options.path.replace(/^config\./, '')) {
  if (!loader.is('a string') || loader.value === '') loader.reject("a loader's name or path");
  const [request, query] = splitQuery(loader.value);
  if (/-loader!/.test(loader.value)) loader.reject('one loader (list several in "use")');
  if (query !== undefined && options.isPresent) options.reject('left out when the loader has a query');
  options.as('an object', 'a string');
  return { request, options: query === undefined ? options : options.with(query), ident };
}

/**
 * Calls the functions among the items.
 * @param {UseItem[]} items
 * @param {import('../protocol.js').Questions['plan']['asks']} module
 * @param {string} context
 * @param {string | undefined} compiler
 * @returns {Use[]}
 */
function expandUse(items, module, context, compiler) {
  const { path, query, issuer, dependency } = module;
  const info = { resource: path, realResource: path, resourceQuery: query, issuer, dependency, compiler };
  return items.flatMap((item) => {
    if (!(item instanceof Field)) return [item];
    let returned;
    try {
      returned = item.value(info);
    } catch (/** @type {any} */ cause) {
      const message = `${item.path} threw: ${cause?.message ?? cause}`;
      throw new BundleError([{ code: 'CALLBACK_FAILED', message }], { cause });
    }
    const uses = expandUse(readItems(new Field(returned, `${item.path}()`, item.warn)), module, context, compiler);
    return uses.map((use) => ({ ...use, ident: `${use.ident}-${fingerprint(use, module, context)}` }));
  });
}

/**
 * Tells apart the options that one function gives, in the same way on every machine.
 * @param {Use} use
 * @param {{ path: string, query: string }} module
 * @param {string} context
 */
function fingerprint({ options }, { path, query }, context) {
  const text = `${path}${query} ${require('node:util').inspect(options.value, { depth: 4, breakLength: Infinity })}`;
  return require('node:crypto').hash('sha1', text.replaceAll(context, '')).slice(0, 10);
}

/**
 * Reads what stood before the resource in a request such as `!!a?x!b!./file`.
 * @param {{ prefix: string, folder: string } | null} inline
 * @param {(ident: string) => Field | undefined} optionsOf
 * @param {import('../field.js').Warn} warn
 * @returns {{ uses: Use[], disables: string[] }} `disables` lists the stages of configured loaders that it turns off.
 */
function readInline(inline, optionsOf, warn) {
  if (!inline) return { uses: [], disables: [] };
  const { prefix, folder } = inline;
  if (prefix.includes('!=!')) {
    const message = `The request "${prefix}" renames its resource with "!=!", which is not supported`;
    throw new BundleError([{ code: 'LOADER_ERROR', message }]);
  }
  const [marker] = /** @type {RegExpExecArray} */ (/^(?:!!|-!|!|)/.exec(prefix));
  const disables = { '!!': ['pre', 'normal', 'post'], '-!': ['pre', 'normal'], '!': ['normal'] }[marker] ?? [];
  const names = prefix.slice(marker.length).split('!').filter(Boolean);
  const uses = names.map((name) => {
    const [request, query] = splitQuery(name);
    if (!query?.startsWith('?'))
      return { request, options: new Field(query, `${request} options`, warn), ident: '', folder };
    const ident = query.slice(1);
    const options = optionsOf(ident);
    if (options) return { request, options, ident, folder };
    throw new BundleError([{ code: 'LOADER_ERROR', message: `No loader's options have the ident "${ident}"` }]);
  });
  return { uses, disables };
}

/**
 * @param {string} text
 * @returns {[string, string | undefined]}
 */
function splitQuery(text) {
  const at = text.indexOf('?');
  // Requests that loaders write have a NUL before each `#` of a path.
  const request = (at < 0 ? text : text.slice(0, at)).replaceAll('\0#', '#');
  return [request, at < 0 ? undefined : text.slice(at + 1)];
}

/**
 * A query as an object: JSON, or else `a=1&b`, whose values are all strings.
 * @param {string} query
 * @returns {Record<string, any>}
 */
function parseQuery(query) {
  if (!query.startsWith('{')) return { ...require('node:querystring').parse(query, '&', '=', { maxKeys: 0 }) };
  try {
    return JSON.parse(query);
  } catch (/** @type {any} */ error) {
    throw new BundleError([{ code: 'INVALID_CONFIG', message: `The options ${query} are not JSON: ${error.message}` }]);
  }
}

module.exports = { expandUse, parseQuery, readInline, readUse };
