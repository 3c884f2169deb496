// Puts plugins and their hooks in order.
'use strict';

const { invalid, isPlainObject, isRegExp } = require('../config.js');
const { translateGlob } = require('./globs.js');

/**
 * @typedef {object} Owner A plugin, and what is kept for it from build to build.
 * @property {string} name
 * @property {any} plugin
 * @property {import('../../types/plugins.js').PluginCache} cache
 */

/**
 * @typedef {object} Hook
 * @property {Owner} owner
 * @property {HookName} name
 * @property {Function} handler
 * @property {{ id?: Filter, code?: Filter }} filter
 * @property {boolean} isSequential
 */

/** @typedef {string | RegExp} Pattern */
/** @typedef {{ include?: Pattern[], exclude?: Pattern[] }} Filter */
/** @typedef {typeof SUPPORTED[number]} HookName */
/** @typedef {Record<HookName, Hook[]>} Hooks */

const ADDONS = /** @type {const} */ (['banner', 'intro', 'outro', 'footer']);

const SUPPORTED = /** @type {const} */ ([
  'options',
  'outputOptions',
  'onLog',
  'watchChange',
  'buildStart',
  'resolveId',
  'resolveDynamicImport',
  'load',
  'transform',
  'moduleParsed',
  'buildEnd',
  'renderStart',
  ...ADDONS,
  'renderChunk',
  'augmentChunkHash',
  'renderError',
  'generateBundle',
  'writeBundle',
  'closeBundle',
  'closeWatcher',
]);

/** Rollup's, and then Vite's. Any other property is the plugin's own business. */
const UNSUPPORTED = [
  'renderDynamicImport',
  'resolveFileUrl',
  'resolveImportMeta',
  'shouldTransformCachedModule',
  'applyToEnvironment',
  'buildApp',
  'config',
  'configEnvironment',
  'configResolved',
  'configurePreviewServer',
  'configureServer',
  'handleHotUpdate',
  'hotUpdate',
  'transformIndexHtml',
];

/** Plugins whose work is built in, and what to say about each. */
const BUILT_IN = new Map([
  ['commonjs', 'rsbundle reads CommonJS itself.'],
  ['node-resolve', 'rsbundle resolves packages itself. Move any options of the plugin to `resolve`.'],
]);

/**
 * Moves `'pre'` to the front and `'post'` to the back, and keeps the order otherwise.
 * @template T
 * @param {T[]} items
 * @param {(item: T) => unknown} placeOf
 */
function inOrder(items, placeOf) {
  /** @param {T} item */
  const rank = (item) => Number(placeOf(item) === 'post') - Number(placeOf(item) === 'pre');
  return items.toSorted((a, b) => rank(a) - rank(b));
}

/**
 * Vite's `apply`. Every build is what Vite calls `build`: its `serve` does not bundle.
 * @param {any} plugin
 * @param {import('../../index.js').Config} config
 */
function applies({ apply }, { context = process.cwd(), mode = 'production' }) {
  if (typeof apply !== 'function') return apply !== 'serve';
  return apply({ root: context, mode }, { command: 'build', mode, isSsrBuild: false, isPreview: false });
}

/**
 * The plugins that take part, in order.
 * @param {any[]} plugins
 * @param {import('../builder.js').Draft} draft Gets a warning for each plugin or hook that is left out.
 * @param {Owner[]} [known] Those that were chosen from an earlier list.
 * @returns {Owner[]}
 */
function choosePlugins(plugins, { config, warnings }, known = []) {
  const owners = plugins.flatMap((plugin, index) => {
    const owner = known.find((other) => other.plugin === plugin);
    if (owner) return owner;
    if (typeof plugin !== 'object') throw invalid(`config.plugins[${index}]`, 'a plugin object', plugin);
    if (!applies(plugin, config)) return [];

    const name = String(plugin.name || `at position ${index + 1}`);
    const hint = BUILT_IN.get(name);
    if (hint) {
      warnings.push({
        code: 'SKIPPED_PLUGIN',
        message: `Plugin "${name}" is not needed, and is skipped`,
        plugin: name,
        hint,
      });
      return [];
    }
    for (const hook of UNSUPPORTED.filter((key) => plugin[key])) {
      const message = `Plugin "${name}" has the hook ${hook}, which is not supported and is never called`;
      warnings.push({ code: 'UNSUPPORTED_HOOK', message, plugin: name });
    }
    return { name, plugin, cache: createCache() };
  });
  return inOrder(owners, ({ plugin }) => plugin.enforce);
}

/** @returns {import('../../types/plugins.js').PluginCache} */
function createCache() {
  const entries = new Map();
  return {
    has: (key) => entries.has(key),
    get: (key) => entries.get(key),
    set: (key, value) => void entries.set(key, value),
    delete: (key) => entries.delete(key),
  };
}

/** @param {unknown} value */
const isPattern = (value) => typeof value === 'string' || isRegExp(value);

/**
 * @param {any} filter
 * @param {string} label
 * @param {(pattern: Pattern) => Pattern} [translate]
 * @returns {Filter | undefined}
 */
function readFilter(filter, label, translate = (pattern) => pattern) {
  if (!filter) return undefined;
  const lists = isPlainObject(filter) ? [filter.include, filter.exclude] : [filter, []];
  const [include, exclude] = lists.map((list) => [list ?? []].flat());
  if ([...include, ...exclude].every(isPattern)) {
    return { include: include.length > 0 ? include.map(translate) : undefined, exclude: exclude.map(translate) };
  }
  throw invalid(label, 'a string, a RegExp, a list of those, or { include, exclude }', filter);
}

/**
 * @param {Owner} owner
 * @param {HookName} name
 * @returns {Hook}
 */
function readHook(owner, name) {
  const value = owner.plugin[name];
  const { handler, filter, sequential } = typeof value === 'object' ? value : /** @type {any} */ ({ handler: value });
  const isAddon = ADDONS.some((addon) => addon === name);
  const isText = isAddon && typeof handler === 'string';
  const label = `${name} hook of plugin "${owner.name}"`;
  if (typeof handler !== 'function' && !isText) {
    const accepted = `${isAddon ? 'a string, ' : ''}a function or { handler }`;
    throw invalid(`The ${label}`, accepted, value);
  }
  return {
    owner,
    name,
    handler: isText ? () => handler : handler,
    filter: {
      id: readFilter(filter?.id, `filter.id of the ${label}`, (pattern) =>
        translateGlob(pattern, !name.startsWith('resolve')),
      ),
      code: readFilter(name === 'transform' && filter?.code, `filter.code of the ${label}`),
    },
    isSequential: Boolean(sequential),
  };
}

/**
 * @param {Owner[]} owners
 * @param {HookName} name
 */
function hooksNamed(owners, name) {
  const having = owners.filter(({ plugin }) => plugin[name]);
  return inOrder(having, ({ plugin }) => plugin[name].order).map((owner) => readHook(owner, name));
}

/** @param {Owner[]} owners */
function collectHooks(owners) {
  return /** @type {Hooks} */ (Object.fromEntries(SUPPORTED.map((name) => [name, hooksNamed(owners, name)])));
}

/**
 * Rust tests every filter, but cannot know the code that an earlier `transform` will leave.
 * @param {Hook} hook
 * @param {string} code
 */
function acceptsCode({ filter }, code) {
  if (!filter.code) return true;
  const { include = [], exclude = [] } = filter.code;
  /** @param {Pattern} pattern */
  const matches = (pattern) => (typeof pattern === 'string' ? code.includes(pattern) : code.search(pattern) >= 0);
  return !exclude.some(matches) && (include.length === 0 || include.some(matches));
}

module.exports = { ADDONS, acceptsCode, choosePlugins, collectHooks, hooksNamed, isPattern };
