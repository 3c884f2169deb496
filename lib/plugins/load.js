// `load`, `transform` and `this.load`.
'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { isFile, isFolder, readText } = require('../disk.js');
const { BundleError } = require('../errors.js');
const { withoutQuery } = require('../paths.js');
const { isThenable, perform } = require('../steps.js');
const { callHook } = require('./call.js');
const { acceptsCode } = require('./hooks.js');
const { wrongResult } = require('./logs.js');
const { SourceMap, readMap } = require('./maps.js');
const { TYPES, isJavaScript, moduleTypeOf } = require('./module-type.js');
const { outline, parseAttributes } = require('./parse.js');

/** @typedef {import('./maps.js').RawMap} RawMap */
/** @typedef {import('../protocol.js').PluginModule} PluginModule */
/**
 * @template T
 * @typedef {import('../steps.js').Steps<T>} Steps
 */

/** One module's way through the hooks. There is one for every module, so rare lists are made on first use. */
class Loading {
  /** Whether `original` came from a `load` hook. */
  isLoaded = false;
  /** Whether `original` is a guess at the text of a file that has none, such as an image. */
  isBinary = false;
  /** @type {RawMap | null} */
  loadedMap = null;
  /**
   * Of each `transform` that moved code. `null` if it gave none.
   * @type {Array<RawMap | null>}
   */
  maps = [];
  /** @type {string | undefined} */
  moduleType;
  /** @type {import('../../index.js').Diagnostic[] | undefined} */
  warnings;
  /**
   * Those that its hooks wait for, in `this.load`.
   * @type {Loading[] | undefined}
   */
  awaited;
  /**
   * A promise, if a hook returned one.
   * @type {unknown}
   */
  outcome;

  /**
   * @param {string} id
   * @param {string | null} code
   */
  constructor(id, code) {
    this.id = id;
    this.original = code;
    this.code = code;
  }

  /**
   * @param {Loading} other
   * @returns {boolean}
   */
  waitsFor(other) {
    return this === other || Boolean(this.awaited?.some((loading) => loading.waitsFor(other)));
  }
}

/** @param {any} result */
function readSource(result) {
  const source = typeof result === 'string' ? { code: result } : result;
  if (typeof source !== 'object' || (source.code != null && typeof source.code !== 'string')) {
    throw wrongResult(result, 'a string, { code, map? }');
  }
  if (source.moduleType && !TYPES.includes(source.moduleType)) {
    throw new TypeError(`Its moduleType is "${source.moduleType}", but must be one of ${TYPES.join(', ')}`);
  }
  return source.map ? { ...source, map: readMap(source.map) } : source;
}

/** @param {any} result */
function readLoaded(result) {
  if (typeof result !== 'string' && typeof result.code !== 'string')
    throw wrongResult(result, 'a string, { code, map? }');
  return readSource(result);
}

/** `cond && { code }` is a common way to decline. */
const readTransformed = (/** @type {unknown} */ result) => (result === false ? null : readSource(result));

/** @param {RawMap | null} map */
const toJson = (map) => (map?.mappings.length ? new SourceMap(map).toString() : null);

/** @param {string} id */
function readFile(id) {
  try {
    const file = fs.existsSync(id) ? id : withoutQuery(id);
    // Reading a pipe could block for ever.
    return isFile(file) ? readText(file) : null;
  } catch {
    return null;
  }
}

class Loader {
  /**
   * Those of this build that `this.load` may have to wait for, or that Rust has yet to ask about.
   * @type {Map<string, Loading>}
   */
  loadings = new Map();

  /** @param {import('./driver.js').Driver} driver */
  constructor(driver) {
    this.driver = driver;
  }

  /**
   * @param {import('../protocol.js').Questions['pluginLoad']['asks']} question
   * @returns {Steps<PluginModule | null>}
   */
  *answer({ id, code, load, transform, isEntry, attributes }) {
    const record = this.driver.graph.recordOf(id);
    record.isEntry ||= isEntry;
    if (attributes) record.attributes = parseAttributes(attributes);
    let loading = this.loadings.get(id);
    if (loading) yield loading.outcome;
    // `this.load` reads the file, but loaders may have made something else of it.
    if (!loading || (!loading.isLoaded && code !== null && code !== loading.original)) {
      loading = this.#start(id, code, load, transform);
      yield loading.outcome;
    }
    return this.#describe(loading, record);
  }

  /**
   * `this.load`. It runs the hooks ahead of Rust's question, and does not add the module to the bundle.
   * @param {import('../../types/plugins.js').PluginLoadOptions} options
   * @param {Loading} [caller]
   * @returns {Steps<import('../../types/plugins.js').ModuleInfo>}
   */
  *preload(options, caller) {
    const { graph, session } = this.driver;
    const { id } = options ?? {};
    if (typeof id !== 'string') throw new TypeError('this.load() takes { id }');
    const record = graph.meet(options);
    if (graph.has(id) || record.isExternal) return record.info;

    const [load, transform] = /** @type {const} */ (['load', 'transform']).map((hook) =>
      session.native.accepting(hook, id),
    );
    const loading = this.loadings.get(id) ?? this.#start(id, this.#virtualFile(id) ?? readFile(id), load, transform);
    // Rollup would wait for ever. The module as far as it is known is more use.
    if (caller && loading.waitsFor(caller)) return record.info;
    if (caller) (caller.awaited ??= []).push(loading);
    yield loading.outcome;
    if (loading.code === null) throw new Error(`Could not load ${id}: it is not a file, and no load hook answered`);
    if (options.resolveDependencies) yield* this.#resolveDependencies(record);
    return record.info;
  }

  /** @param {string} id */
  #virtualFile(id) {
    const { session, settings } = this.driver;
    return Object.entries(session.config.virtual ?? {}).find(
      ([name]) => path.resolve(settings.context, name) === id,
    )?.[1];
  }

  /**
   * @param {import('./graph.js').ModuleRecord} record
   * @returns {Steps<void>}
   */
  *#resolveDependencies(record) {
    const requests = outline(record.info.ast ?? {});
    for (const [key, kind] of /** @type {const} */ ([
      ['imports', 'import-statement'],
      ['dynamicImports', 'dynamic-import'],
    ])) {
      const ids = new Set();
      for (const specifier of requests[key]) {
        const resolution = yield* this.driver.resolver.resolveFor(undefined, { kind }, specifier, record.id);
        if (resolution) ids.add(this.driver.graph.meet(resolution).id);
      }
      record.foreseen = { ...record.foreseen, [key]: [...ids] };
    }
  }

  /**
   * @param {string} id
   * @param {string | null} code
   * @param {number[]} load
   * @param {number[]} transform
   */
  #start(id, code, load, transform) {
    const loading = new Loading(id, code);
    this.loadings.set(id, loading);
    this.driver.forget(id);
    try {
      loading.outcome = perform(this.#runHooks(loading, load, transform), this.driver.isSync);
    } catch (error) {
      this.loadings.delete(id);
      throw error;
    }
    // Whoever started it may be told not to wait.
    if (isThenable(loading.outcome)) loading.outcome.then(undefined, () => {});
    return loading;
  }

  /**
   * @param {Loading} loading
   * @param {number[]} load
   * @param {number[]} transform
   * @returns {Steps<void>}
   */
  *#runHooks(loading, load, transform) {
    const { driver } = this;
    const { id } = loading;
    const record = driver.graph.recordOf(id);
    record.hasBegun = true;
    const subject = { loading };
    const options = { attributes: record.attributes };

    for (const index of load) {
      const source = yield* callHook(driver, driver.hooks.load[index], [id, options], subject, readLoaded);
      if (!source) continue;
      loading.isLoaded = true;
      loading.code = loading.original = source.code;
      loading.loadedMap = source.map?.mappings.length ? source.map : null;
      loading.moduleType = source.moduleType;
      record.update(source);
      break;
    }
    if (loading.code === null && transform.length > 0) {
      loading.isBinary = true;
      loading.code = loading.original = readFile(id);
    }
    if (loading.code === null) return;

    for (const index of transform) {
      const hook = driver.hooks.transform[index];
      if (!acceptsCode(hook, loading.code)) continue;
      /** @type {any} */
      const source = yield* callHook(driver, hook, [loading.code, id, options], subject, readTransformed);
      if (!source) continue;
      record.update(source);
      loading.moduleType = source.moduleType ?? loading.moduleType;
      if (source.code == null || (source.code === loading.code && !source.map)) continue;
      loading.code = /** @type {string} */ (source.code);
      // `null` is a plugin's word that nothing has moved.
      if (source.map !== null) loading.maps.push(source.map || null);
      if (source.map === undefined) driver.noteMissingMap(hook);
    }
    record.code = loading.code;
  }

  /**
   * @param {Loading} loading
   * @param {import('./graph.js').ModuleRecord} record
   * @returns {PluginModule | null}
   */
  #describe(loading, record) {
    const { id, original, code, isLoaded, isBinary, warnings } = loading;
    const { isWatching } = this.driver;
    if (record.syntheticNamedExports) {
      const message = 'A plugin set syntheticNamedExports, which is not supported';
      throw new BundleError([{ code: 'PLUGIN_ERROR', message, hint: 'Export the names, or use `module.exports`.' }]);
    }

    /** @type {PluginModule} */
    const answer = {};
    // To edit an image as text would ruin it.
    const isChanged = code !== null && code !== original && (!isBinary || isJavaScript(code));
    if (isLoaded || (isBinary && isChanged)) answer.loaded = { code: original ?? '', map: toJson(loading.loadedMap) };
    if (isChanged) answer.transformed = { code, maps: loading.maps.map(toJson) };
    if (isLoaded || isChanged || loading.moduleType)
      answer.moduleType = loading.moduleType ?? moduleTypeOf(id, code ?? '');
    if (record.sideEffects !== null) answer.moduleSideEffects = record.sideEffects;
    if (warnings) answer.warnings = warnings;
    if (record.watchFiles) {
      answer.watchFiles = [...record.watchFiles];
      answer.watchFolders = isWatching ? answer.watchFiles.filter(isFolder) : [];
    } else if (isLoaded && isWatching) {
      // Nothing says when the hook would answer otherwise, and Rollup asks at every rebuild.
      answer.isVolatile = true;
    }
    return Object.keys(answer).length > 0 ? answer : null;
  }
}

module.exports = { Loader, Loading };
