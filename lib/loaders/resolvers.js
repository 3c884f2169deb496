// Finds loaders, and resolves the requests that loaders make themselves, such as Sass's imports.
'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { findInstalled, readText } = require('../disk.js');

/** @typedef {import('enhanced-resolve').Resolver} Resolver */

const RESOLVE_LOADER_KEYS = {
  supported: `alias aliasFields conditionNames descriptionFiles enforceExtension exportsFields extensionAlias extensions
    fallback fullySpecified importsFields mainFields mainFiles modules plugins preferAbsolute preferRelative
    restrictions roots symlinks`,
  ignored: 'cache cachePredicate cacheWithContext unsafeCache useSyncFileSystemCalls',
  refused: 'byDependency fileSystem resolver tsconfig',
};

const COMMON_DEFAULTS = { mainFiles: ['index'], modules: ['node_modules'] };
const LOADER_DEFAULTS = {
  conditionNames: ['loader', 'require', 'node'],
  extensions: ['.js'],
  mainFields: ['loader', 'main'],
};

/** In milliseconds. The cache is also emptied before each build. */
const CACHE_DURATION = 60_000;

class Resolvers {
  /** @type {import('enhanced-resolve').CachedInputFileSystem | undefined} */
  #fileSystem;
  /** @type {Resolver | undefined} */
  #loaderResolver;
  /** @type {Map<string, Resolver>} */
  #byOptions = new Map();

  /**
   * @param {import('../field.js').Field} resolveLoader
   * @param {any} config
   * @param {string} context
   */
  constructor(resolveLoader, config, context) {
    resolveLoader.object(RESOLVE_LOADER_KEYS).get('alias').as('an object', 'an array');
    for (const key of ['conditionNames', 'extensions', 'mainFields', 'mainFiles', 'modules']) {
      resolveLoader.get(key).as('an array');
      for (const item of resolveLoader.get(key).items()) item.as('a string');
    }
    this.resolveLoader = resolveLoader.value ?? {};
    this.config = config;
    this.context = context;
  }

  get fileSystem() {
    const { CachedInputFileSystem } = require('enhanced-resolve');
    return (this.#fileSystem ??= new CachedInputFileSystem(/** @type {any} */ (fs), CACHE_DURATION));
  }

  /** What webpack gives loaders as `target`. */
  get platform() {
    const targets = [this.config.target].flat().map(String);
    if (targets.some((target) => /^(async-)?node/.test(target))) return 'node';
    return targets.includes('webworker') ? 'webworker' : 'web';
  }

  forget() {
    this.#fileSystem?.purge();
    this.#byOptions.clear();
  }

  /** @param {string} request */
  unalias(request) {
    const target = this.resolveLoader.alias?.[request];
    return typeof target === 'string' ? target : request;
  }

  /**
   * @param {string} request
   * @returns {{ loader: string, isModule: boolean } | undefined}
   */
  findLoader(request, folder = this.context) {
    this.#loaderResolver ??= this.#create(LOADER_DEFAULTS, this.resolveLoader);
    const { found } = resolveWith(this.#loaderResolver, folder, request.replaceAll('#', '\0#'));
    if (!found?.path) return undefined;
    const isInModulePackage = found.descriptionFileData?.type === 'module' && !found.path.endsWith('.cjs');
    return { loader: found.path, isModule: isInModulePackage || found.path.endsWith('.mjs') };
  }

  /**
   * Of a package that the project has installed.
   * @param {string} name
   */
  majorVersionOf(name) {
    const folder = findInstalled(name, this.context);
    return folder ? Number.parseInt(JSON.parse(readText(path.join(folder, 'package.json'))).version) : undefined;
  }

  /**
   * The config's `resolve`, with its defaults.
   * @param {string} [dependencyType]
   */
  resolveOptions(dependencyType) {
    const { mode, resolve } = this.config;
    const browser = this.platform === 'node' ? [] : ['browser'];
    const conditionNames = [
      'webpack',
      'module',
      dependencyType === 'esm' ? 'import' : 'require',
      mode === 'development' ? mode : 'production',
      browser[0] ?? 'node',
    ];
    const defaults = {
      conditionNames,
      aliasFields: browser,
      extensions: ['.js', '.ts', '.tsx', '.jsx', '.mjs', '.cjs', '.mts', '.cts', '.json'],
      mainFields: [...browser, 'module', 'main'],
      roots: [this.context],
    };
    const { tsconfig = true, fullySpecified: _ignored, ...own } = resolve ?? {};
    const file = tsconfig && path.resolve(this.context, tsconfig === true ? 'tsconfig.json' : tsconfig);
    return { ...merge({ ...COMMON_DEFAULTS, ...defaults }, own), tsconfig: file && fs.existsSync(file) && file };
  }

  /**
   * The config's resolver with a loader's changes to it.
   * @param {Record<string, any>} options
   */
  forLoader({ dependencyType, ...options }) {
    const create = () => this.#create(this.resolveOptions(dependencyType), options);
    if (options.plugins) return create();
    const key = JSON.stringify([dependencyType, options], (_, value) =>
      value instanceof RegExp ? String(value) : value,
    );
    if (!this.#byOptions.has(key)) this.#byOptions.set(key, create());
    return /** @type {Resolver} */ (this.#byOptions.get(key));
  }

  /**
   * @param {object} defaults
   * @param {object} options
   */
  #create(defaults, options) {
    return require('enhanced-resolve').ResolverFactory.createResolver({
      ...merge({ ...COMMON_DEFAULTS, ...defaults }, options),
      fileSystem: this.fileSystem,
      useSyncFileSystemCalls: true,
    });
  }
}

/**
 * In a list, `'...'` stands for what was there before.
 * @param {Record<string, any>} base
 * @param {Record<string, any>} options
 */
function merge(base, options) {
  const merged = { ...base };
  for (const [key, value] of Object.entries(options)) {
    if (Array.isArray(value)) merged[key] = value.flatMap((item) => (item === '...' ? (base[key] ?? []) : [item]));
    else if (key === 'alias' && !Array.isArray(base.alias)) merged.alias = { ...base.alias, ...value };
    else if (value !== undefined) merged[key] = value;
  }
  return merged;
}

/**
 * Every resolver here reads the disk synchronously, so it has answered by the time that it returns.
 * @param {Resolver} resolver
 * @param {string} folder
 * @param {string} request
 * @param {Set<string>} [missingDependencies] Takes the paths that were tried in vain.
 */
function resolveWith(resolver, folder, request, missingDependencies) {
  /** @type {{ error: Error | null, result?: string | false, found?: import('enhanced-resolve').ResolveRequest }} */
  let outcome = { error: new Error('A resolver plugin did not answer synchronously') };
  resolver.resolve({}, folder, request, { missingDependencies }, (error, result, found) => {
    outcome = { error, result, found };
  });
  return outcome;
}

module.exports = { Resolvers, resolveWith };
