// The config in Rollup's terms, and what the `options` and `outputOptions` hooks change in it.
'use strict';

const path = require('node:path');
const { isPlainObject } = require('../config.js');
const { BundleError } = require('../errors.js');
const { callHook } = require('./call.js');
const { ADDONS, choosePlugins, collectHooks, hooksNamed, isPattern } = require('./hooks.js');
const { wrongResult } = require('./logs.js');
const { asEntry } = require('./resolve.js');

/** @typedef {import('./driver.js').Driver} Driver */
/** @typedef {Record<string, any>} Options */
/**
 * @template T
 * @typedef {import('../steps.js').Steps<T>} Steps
 */

const ASSET_FILE_NAMES = 'assets/[name]-[hash][extname]';
/** @type {Record<string, string>} */
const FORMATS = { es: 'esm', module: 'esm', commonjs: 'cjs', systemjs: 'system' };
/** Rollup's output options that have a key in `output`. */
const OUTPUT_KEYS = {
  dir: 'path',
  format: 'format',
  entryFileNames: 'filename',
  chunkFileNames: 'chunkFilename',
  name: 'library',
};
/** Output options that the program depends on. */
const ESSENTIAL = ['file', 'globals', 'paths', 'exports', 'amd', 'extend', 'preserveModules', 'plugins'];

/** @param {string | undefined} format */
const rollupFormat = (format) => (format === 'esm' ? 'es' : format);

/**
 * Runs a chain of hooks, each of which may edit the options or return others.
 * @param {Driver} driver
 * @param {import('./hooks.js').Hook[]} hooks
 * @param {Options} options
 * @param {(key: string, value: any, options: Options) => boolean} apply Says whether it could.
 * @returns {Steps<Options>}
 */
function* runOptionHooks(driver, hooks, options, apply) {
  /** @param {unknown} result */
  const read = (result) => {
    if (result && typeof result !== 'object') throw wrongResult(result, 'the options');
    return result;
  };
  /** @param {unknown} value */
  const partsOf = (value) => (Array.isArray(value) || isPlainObject(value) ? Object.entries(value).flat() : [value]);

  for (const hook of hooks) {
    const before = new Map(Object.entries(options).map(([key, value]) => [key, partsOf(value)]));
    options = (yield* callHook(driver, hook, [options], undefined, read)) || options;
    for (const [key, value] of Object.entries(options)) {
      const [old, parts] = [before.get(key), partsOf(value)];
      const isSame = old?.length === parts.length && parts.every((part, index) => part === old[index]);
      if (value === undefined || isSame || apply(key, value, options)) continue;
      const plugin = hook.owner.name;
      const message = `Plugin "${plugin}" sets the option ${key} in ${hook.name}, which is not supported`;
      if (ESSENTIAL.includes(key) || key in OUTPUT_KEYS)
        throw new BundleError([{ code: 'UNSUPPORTED_OPTION', message, plugin }]);
      driver.draft.warnings.push({ code: 'IGNORED_OPTION', message, plugin });
    }
  }
  return options;
}

/** webpack runs all the modules of an entry, and takes the exports of the last. */
const mainModule = (/** @type {any} */ entry) => [entry?.import ?? entry].flat().at(-1);

/** @param {any} entry */
function toInput(entry = './src') {
  if (!isPlainObject(entry)) return Array.isArray(entry) ? [...entry] : entry;
  return Object.fromEntries(Object.entries(entry).map(([name, value]) => [name, mainModule(value)]));
}

/**
 * @param {any} input
 * @param {any} config
 */
function toEntry(input, { entry, context = '.' }) {
  /** @param {unknown} specifier */
  const request = (specifier) => (typeof specifier === 'string' ? asEntry(specifier, context) : specifier);
  if (!Array.isArray(input) && !isPlainObject(input)) return request(input);
  if (Array.isArray(input) && Array.isArray(entry)) return input.map(request);
  /** @param {string} specifier */
  const nameOf = (specifier) => (specifier === entry ? 'main' : path.parse(String(specifier)).name);
  const named = Array.isArray(input) ? input.map((specifier) => [nameOf(specifier), specifier]) : Object.entries(input);
  return Object.fromEntries(
    named.map(([name, value]) => [name, mainModule(entry?.[name]) === value ? entry[name] : request(value)]),
  );
}

/**
 * @param {any} external Rollup's option.
 * @param {unknown[]} others The `externals` that it could not express.
 */
function toExternals(external, others) {
  if (typeof external !== 'function') return [...others, ...[external].flat()];
  /** @param {import('../../index.js').ExternalRequest} data */
  const decide = ({ request, contextInfo }) =>
    Boolean(external(request, contextInfo.issuer || undefined, false)) || undefined;
  return [...others, decide];
}

/**
 * @param {unknown} plugins Nested, promised or falsy, as Rollup allows.
 * @returns {Steps<unknown[]>}
 */
function* flatten(plugins) {
  const value = yield plugins;
  if (!Array.isArray(value)) return value ? [value] : [];
  const flat = [];
  for (const item of value) flat.push(...(yield* flatten(item)));
  return flat;
}

/**
 * Runs the `options` hooks, which settle the plugins.
 * @param {Driver} driver
 * @returns {Steps<void>}
 */
function* applyInputHooks(driver) {
  const { draft, hooks, owners } = driver;
  const { config } = draft;
  const externals = [config.externals ?? []].flat();
  const others = externals.filter((external) => !isPattern(external));
  const given = {
    input: toInput(config.entry),
    external: externals.filter(isPattern),
    plugins: owners.map(({ plugin }) => plugin),
  };
  const { plugins = given.plugins } = yield* runOptionHooks(driver, hooks.options, given, (key, value) => {
    if (key === 'input') config.entry = toEntry(value, config);
    else if (key === 'external') config.externals = toExternals(value, others);
    else if (key === 'preserveSymlinks') config.resolve = { ...config.resolve, symlinks: !value };
    else return key === 'plugins';
    return true;
  });
  driver.owners = choosePlugins(yield* flatten(plugins), draft, owners);
  driver.hooks = collectHooks(driver.owners);
}

/**
 * Runs the `outputOptions` hooks. Rollup does so after loading, but here the format bears on how modules are compiled.
 * @param {Driver} driver
 * @returns {Steps<Options>}
 */
function* applyOutputHooks(driver) {
  const { config } = driver.draft;
  const { output = {}, devtool } = config;
  const given = {
    dir: output.path,
    format: rollupFormat(output.format),
    entryFileNames: output.filename,
    chunkFileNames: output.chunkFilename,
    sourcemap: devtool ? (/^(inline|hidden)-/.exec(devtool)?.[1] ?? true) : false,
  };
  const options = yield* runOptionHooks(driver, driver.hooks.outputOptions, given, (key, value) => {
    const ownKey = OUTPUT_KEYS[/** @type {keyof typeof OUTPUT_KEYS} */ (key)];
    if (ownKey && typeof value === 'string') {
      const own = key === 'dir' ? path.resolve(value) : key === 'format' ? (FORMATS[value] ?? value) : value;
      config.output = { ...config.output, [ownKey]: own };
    } else if (key === 'sourcemap') {
      config.devtool = value && (value === true ? 'source-map' : `${value}-source-map`);
    } else if (key === 'inlineDynamicImports') {
      config.output = { ...config.output, asyncChunks: !value };
    } else {
      return key === 'assetFileNames' || ADDONS.some((addon) => addon === key);
    }
    return true;
  });
  // Rollup puts the addons of the options before those of the plugins.
  const owner = { name: 'outputOptions', plugin: options, cache: new Map() };
  for (const name of ADDONS) driver.hooks[name].unshift(...hooksNamed([owner], name));
  return options;
}

/**
 * What `buildStart` and `renderStart` get.
 * @param {Driver} driver
 * @returns {import('../../types/plugins.js').PluginInputOptions}
 */
function inputOptionsOf({ settings, draft: { config }, owners }) {
  const patterns = [config.externals ?? []]
    .flat()
    .flatMap((external) => (isPlainObject(external) ? Object.keys(external) : external));
  return {
    input: isPlainObject(config.entry)
      ? Object.fromEntries(settings.entries.map(({ name, specifiers }) => [name, mainModule(specifiers)]))
      : settings.entries.flatMap(({ specifiers }) => specifiers),
    external: (id) =>
      patterns.some((pattern) => pattern === id || (pattern instanceof RegExp && id.search(pattern) >= 0)),
    plugins: owners.map(({ plugin }) => plugin),
    preserveSymlinks: config.resolve?.symlinks === false,
  };
}

/**
 * webpack's template in Rollup's terms, where `[ext]` has no dot, and an asset comes from no folder.
 * @param {unknown} template
 */
function assetTemplate(template) {
  if (typeof template !== 'string') return ASSET_FILE_NAMES;
  return template
    .replace(/\?.*|\[(?:query|fragment|path|folder)\]/g, '')
    .replace(/\[(?:base|file)\]/g, '[name][ext]')
    .replaceAll('[ext]', '[extname]')
    .replace(/\[(?:\w+:)?(?:content|chunk|full|module)?hash(?::[a-z]\w*)?(:\d+)?\]/g, '[hash$1]')
    .replace(/(?<=^|\/)\.?\//g, '');
}

/**
 * What the output hooks get.
 * @param {Driver} driver
 * @param {Options} chosen By the `outputOptions` hooks.
 * @returns {import('../../types/plugins.js').PluginOutputOptions}
 */
function outputOptionsOf({ settings, draft: { config } }, chosen) {
  const { library, assetModuleFilename, asyncChunks } = config.output ?? {};
  const { maps } = settings;
  return {
    dir: settings.outputPath,
    file: undefined,
    format: /** @type {any} */ (rollupFormat(settings.format)),
    name: [library, library?.name].find((name) => typeof name === 'string'),
    entryFileNames: settings.filename,
    chunkFileNames: settings.chunkFilename,
    assetFileNames: chosen.assetFileNames ?? assetTemplate(assetModuleFilename),
    sourcemap: maps === 'inline' || maps === 'hidden' ? maps : maps === 'linked',
    sourcemapExcludeSources: !settings.sourcesContent,
    compact: settings.minimize,
    inlineDynamicImports: asyncChunks === false,
    preserveModules: false,
    globals: {},
    plugins: [],
  };
}

module.exports = { applyInputHooks, applyOutputHooks, inputOptionsOf, outputOptionsOf };
