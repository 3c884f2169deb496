// Runs a build with Rollup plugins: each of the session's commands in turn, and the hooks between them.
'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { BundleError } = require('../errors.js');
const { perform } = require('../steps.js');
const { compareText } = require('../text.js');
const { callAll, callHook, together } = require('./call.js');
const { Emitter } = require('./emitter.js');
const { Graph } = require('./graph.js');
const { ADDONS, choosePlugins, collectHooks } = require('./hooks.js');
const { Loader } = require('./load.js');
const { toWarning } = require('./logs.js');
const { applyInputHooks, applyOutputHooks, inputOptionsOf, outputOptionsOf } = require('./options.js');
const { Output } = require('./output.js');
const { Resolver } = require('./resolve.js');

/** @typedef {import('../../index.js').Diagnostic} Diagnostic */
/** @typedef {import('../protocol.js').Changes} Changes */
/** @typedef {import('./hooks.js').Hook} Hook */
/** @typedef {import('./hooks.js').HookName} HookName */
/**
 * @template T
 * @typedef {import('../steps.js').Steps<T>} Steps
 */

/** The release whose behaviour is followed. Plugins compare it, to learn whether filters are honoured. */
const ROLLUP_VERSION = '4.71.1';

/** @type {HookName[]} */
const RENDERING = [...ADDONS, 'renderChunk', 'augmentChunkHash'];
/** @type {HookName[]} */
const AFTER_LOADING = ['moduleParsed', 'buildEnd', 'renderStart', ...RENDERING, 'generateBundle', 'writeBundle'];

class Driver {
  graph = new Graph();
  resolver = new Resolver(this);
  loader = new Loader(this);
  emitter = new Emitter(this);
  fs = fs.promises;
  /**
   * On the context, for the plugins that stand for webpack's. Nothing before the first build.
   * @type {{ settings: import('../protocol.js').Settings, session: import('../session.js').Session } | undefined}
   */
  rsbundle;
  /** @type {import('../session.js').Session} */
  session = /** @type {any} */ (undefined);
  /** @type {import('../protocol.js').Settings} */
  settings = /** @type {any} */ (undefined);
  /** @type {import('../../types/plugins.js').PluginOutputOptions} */
  outputOptions = /** @type {any} */ (undefined);
  /**
   * The promises of whole-build hooks that are being waited for, and how to end each wait.
   * @type {Map<unknown, (error: unknown) => void>}
   */
  waits = new Map();
  /** What the `outputOptions` hooks left. */
  chosenOptions = {};
  /**
   * Those of this build that no module carries.
   * @type {Diagnostic[]}
   */
  #warnings;
  /** @type {Set<string>} */
  #watchFiles = new Set();
  /** @type {Set<Hook>} */
  #withoutMaps = new Set();
  /**
   * What Rust has yet to hear of. A build can fail before it gets to `load`.
   * @type {Changes | undefined}
   */
  #changes;

  /** @param {import('../builder.js').Draft} draft */
  constructor(draft) {
    this.draft = draft;
    this.isSync = draft.occasion.isSync;
    this.isWatching = draft.occasion.isWatching;
    this.meta = { rollupVersion: ROLLUP_VERSION, watchMode: this.isWatching };
    this.owners = choosePlugins(draft.plugins, draft);
    this.hooks = collectHooks(this.owners);
    // What the option hooks say holds for every build.
    this.#warnings = draft.warnings;
  }

  /** @param {import('../session.js').Session} session */
  attach(session) {
    this.session = session;
    session.handlers.pluginResolve = (question) => this.resolver.answer(question);
    session.handlers.pluginLoad = (question) => this.loader.answer(question);
  }

  /**
   * @param {Changes} [changes] Since the last build.
   * @returns {Steps<import('../../index.js').BundleResult>}
   */
  *build(changes) {
    if (!this.rsbundle) {
      this.settings = yield this.session.run('prepare');
      this.rsbundle = { settings: this.settings, session: this.session };
      this.outputOptions = outputOptionsOf(this, this.chosenOptions);
    }
    this.#warnings = [];
    this.#watchFiles = new Set();
    this.graph.startLoading();
    this.loader.loadings.clear();
    this.emitter.startBuild();

    const { signal } = this.session.config;
    const stopWaiting = () => this.#stopWaiting();
    signal?.addEventListener('abort', stopWaiting);
    try {
      const result = yield* this.#ending(this.#runPhases(changes), 'closeBundle');
      result.warnings = [...result.warnings.filter((warning) => this.#passes(warning)), ...this.#warnings];
      if (this.addedWatchFiles.size > 0) result.watchFiles = this.#withWatchFiles(result.watchFiles);
      return result;
    } catch (error) {
      if (error instanceof BundleError) error.watchFiles = this.#withWatchFiles(error.watchFiles);
      throw error;
    } finally {
      signal?.removeEventListener('abort', stopWaiting);
    }
  }

  #stopWaiting() {
    try {
      this.session.throwIfAborted();
    } catch (error) {
      for (const reject of this.waits.values()) reject(error);
    }
  }

  /** @returns {Steps<void>} */
  *close() {
    if (this.isWatching) yield* callAll(this, 'closeWatcher');
  }

  /**
   * @param {Changes} [changes]
   * @returns {Steps<import('../../index.js').BundleResult>}
   */
  *#runPhases(changes) {
    const inputOptions = inputOptionsOf(this);
    if (changes) yield* this.#announce(changes);
    yield* this.#ending(this.#load(inputOptions), 'buildEnd');

    const output = new Output(this);
    try {
      yield* this.#render(output, inputOptions);
    } catch (error) {
      yield* this.#report(error, 'renderError');
    }
    const { outputOptions, settings } = this;
    for (const hook of this.hooks.generateBundle)
      yield* callHook(this, hook, [outputOptions, output.bundle, settings.write]);
    this.emitter.checkComplete();
    const result = yield* output.finish();
    if (settings.write) yield* callAll(this, 'writeBundle', outputOptions, output.bundle);
    return result;
  }

  /**
   * Calls the hook after the steps, with their error if they fail.
   * @template T
   * @param {Steps<T>} steps
   * @param {HookName} name
   * @returns {Steps<T>}
   */
  *#ending(steps, name) {
    let value;
    try {
      value = yield* steps;
    } catch (error) {
      return yield* this.#report(error, name);
    }
    yield* callAll(this, name);
    return value;
  }

  /**
   * Shows the error to the hooks, and throws it. A failure of theirs is listed after it, and does not hide it.
   * @param {any} error
   * @param {HookName} name
   * @returns {Steps<never>}
   */
  *#report(error, name) {
    try {
      yield* callAll(this, name, error);
    } catch (/** @type {any} */ another) {
      if (another !== error && error instanceof BundleError) {
        throw new BundleError([...error.errors, ...another.errors], { cause: error.cause ?? another.cause });
      }
    }
    throw error;
  }

  /**
   * @param {Changes} changes
   * @returns {Steps<void>}
   */
  *#announce({ changed, moved }) {
    const earlier = this.#changes ?? { changed: [], moved: [] };
    this.#changes = { changed: [...earlier.changed, ...changed], moved: [...earlier.moved, ...moved] };
    for (const file of new Set([...changed, ...moved])) {
      const event = !fs.existsSync(file) ? 'delete' : moved.includes(file) ? 'create' : 'update';
      // No `load` or `transform` hook will do this for it, and its imports are resolved again.
      if (this.graph.records.get(file)?.hasBegun === false) this.forget(file);
      yield* callAll(this, 'watchChange', file, { event });
    }
  }

  /**
   * Loads until no hook has emitted another chunk.
   * @param {unknown} inputOptions
   * @returns {Steps<void>}
   */
  *#load(inputOptions) {
    const { session, graph, emitter } = this;
    yield* callAll(this, 'buildStart', inputOptions);
    /** @type {Set<string>} */
    const parsed = new Set();
    const firstWarning = this.#warnings.length;
    let entries;
    do {
      entries = emitter.entries();
      graph.startLoading();
      const changes = this.#changes;
      this.#changes = undefined;
      yield session.run('load', { entries, changes });
      graph.finishLoading(session.native, this.#has(AFTER_LOADING));
      if (this.hooks.moduleParsed.length > 0) yield* this.#announceParsed(parsed);
    } while (emitter.entries().length > entries.length);
    emitter.finishLoading();

    // Requests are resolved in no fixed order.
    const ofLoading = this.#warnings.splice(firstWarning);
    this.#warnings.push(...ofLoading.sort((a, b) => compareText(a.message, b.message)));
  }

  /**
   * @param {Set<string>} parsed Those that the hooks have been told of.
   * @returns {Steps<void>}
   */
  *#announceParsed(parsed) {
    const calls = [];
    for (const { id, isExternal } of this.graph.modules) {
      if (isExternal || parsed.has(id)) continue;
      parsed.add(id);
      const record = this.graph.recordOf(id);
      record.code = this.graph.codeOf(id);
      calls.push(callAll(this, 'moduleParsed', record.info));
    }
    yield* together(calls, this.isSync);
  }

  /**
   * @param {Output} output
   * @param {unknown} inputOptions
   * @returns {Steps<void>}
   */
  *#render(output, inputOptions) {
    this.emitter.startOutput(output);
    yield* callAll(this, 'renderStart', this.outputOptions, inputOptions);
    yield* output.generate(this.emitter.hasChunks() || this.#has(RENDERING));
    for (const hook of this.#withoutMaps) {
      this.log(
        'warn',
        {
          message: `Its ${hook.name} hook changed code and gave no map, so the source map cannot lead back to the source`,
        },
        hook,
      );
    }
  }

  /** @param {HookName[]} names */
  #has(names) {
    return names.some((name) => this.hooks[name].length > 0);
  }

  /**
   * Whether what a module's hooks have added counts for this build.
   * @param {string} id
   */
  isInBuild(id) {
    return !this.isWatching || this.loader.loadings.has(id) || this.graph.has(id);
  }

  /**
   * Drops what a module's hooks have added, before they run again.
   * @param {string} id
   */
  forget(id) {
    this.graph.recordOf(id).reset();
    this.emitter.forget(id);
  }

  /**
   * @param {string} file
   * @param {string} [module] Whose hook asks.
   */
  addWatchFile(file, module) {
    if (typeof file !== 'string') throw new TypeError('this.addWatchFile() takes a path');
    if (file.includes('\0')) return;
    const absolute = path.resolve(file);
    this.#watchFiles.add(absolute);
    if (module !== undefined) (this.graph.recordOf(module).watchFiles ??= new Set()).add(absolute);
  }

  /** The files and folders that hooks have passed to `addWatchFile`, for the last build. */
  get addedWatchFiles() {
    const added = new Set(this.#watchFiles);
    // The hooks of a module that Rust kept have not run again. If loading failed, any module may still be needed.
    for (const { id, watchFiles } of this.isWatching ? this.graph.records.values() : []) {
      if (watchFiles && (!this.graph.snapshot || this.isInBuild(id))) for (const file of watchFiles) added.add(file);
    }
    return added;
  }

  /** @returns {string[]} */
  watchFiles() {
    /** @type {import('../protocol.js').Watched} */
    const { files } = JSON.parse(this.session.native.watched());
    return this.#withWatchFiles(files);
  }

  /**
   * @param {string[]} files Rust's.
   * @returns {string[]} With those of the plugins.
   */
  #withWatchFiles(files) {
    return [...new Set([...files, ...this.addedWatchFiles])].sort();
  }

  /** @param {Hook} hook */
  noteMissingMap(hook) {
    if (this.settings.maps) this.#withoutMaps.add(hook);
  }

  /**
   * `this.warn`, `this.info` and `this.debug`.
   * @param {'warn' | 'info' | 'debug'} level
   * @param {{ message: string, code?: string }} log
   * @param {Hook} hook
   * @param {import('./load.js').Loading} [loading]
   */
  log(level, log, hook, loading) {
    const code = level === 'warn' ? 'PLUGIN_WARNING' : 'PLUGIN_LOG';
    const origin = { code, pluginCode: log.code, plugin: hook.owner.name, hook: hook.name };
    if (hook.name !== 'onLog' && !this.#isKept(level, { id: loading?.id, ...log, ...origin })) return;
    if (level === 'warn') (loading ? (loading.warnings ??= []) : this.#warnings).push(toWarning(log, hook, loading));
    else require('node:util').debuglog('rsbundle')('%s: %s', hook.owner.name, log.message);
  }

  /** @param {Diagnostic} warning One from Rust. Those of plugins have been through `onLog` already. */
  #passes(warning) {
    return warning.code === 'PLUGIN_WARNING' || this.#isKept('warn', { ...warning, id: warning.file });
  }

  /**
   * @param {string} level
   * @param {object} log
   */
  #isKept(level, log) {
    return this.hooks.onLog.every((hook) => {
      // As in Rollup, a promise is not waited for.
      /** @type {(this: unknown) => boolean} */
      const handler = function () {
        return hook.handler.call(this, level, log) !== false;
      };
      return perform(callHook(this, { ...hook, handler }, []), true);
    });
  }
}

/**
 * @param {import('../builder.js').Draft} draft
 * @returns {Steps<Driver>}
 */
function* createDriver(draft) {
  const driver = new Driver(draft);
  if (driver.hooks.options.length > 0) yield* applyInputHooks(driver);
  if (driver.hooks.outputOptions.length > 0) driver.chosenOptions = yield* applyOutputHooks(driver);
  const filtered = /** @type {const} */ (['resolveId', 'resolveDynamicImport', 'load', 'transform']);
  draft.extras.hooks = Object.fromEntries(
    filtered.map((name) => [name, driver.hooks[name].map(({ filter }) => filter)]),
  );
  return driver;
}

module.exports = { Driver, createDriver };
