// `this` in a hook. Its methods are closures, as Rollup's are, because plugins spread it and pass them around.
'use strict';

const { perform } = require('../steps.js');
const { toError, toLog } = require('./logs.js');

/** @typedef {import('./logs.js').Position} Position */

/**
 * @param {import('./driver.js').Driver} driver
 * @param {import('./hooks.js').Hook} hook
 * @param {import('./call.js').Subject} subject
 */
function createContext(driver, hook, subject) {
  const { loading } = subject;
  const { meta, emitter, graph } = driver;
  /** @type {(level: 'warn' | 'info' | 'debug') => (log: unknown, position?: Position) => void} */
  const logger = (level) => (log, position) => driver.log(level, toLog(log, position), hook, loading);
  const [warn, info, debug] = [logger('warn'), logger('info'), logger('debug')];
  /** @type {(log: unknown, position?: Position) => never} */
  const error = (log, position) => {
    throw toError(log, position);
  };
  if (!driver.rsbundle || hook.name === 'onLog') return { meta, warn, info, debug, error };

  /** @type {import('../../types/plugins.js').TransformPluginContext & { rsbundle: unknown }} */
  const context = {
    meta,
    warn,
    info,
    debug,
    error,
    rsbundle: driver.rsbundle,
    fs: driver.fs,
    cache: hook.owner.cache,
    addWatchFile: (file) => driver.addWatchFile(file, loading?.id ?? subject.importer),
    getWatchFiles: () => driver.watchFiles(),
    emitFile: (file) => emitter.emit(file, hook, loading?.id ?? subject.importer),
    setAssetSource: (reference, source) => emitter.setSource(reference, source),
    getFileName: (reference) => emitter.fileNameOf(reference),
    getModuleIds: () => graph.ids(),
    getModuleInfo: (id) => graph.infoOf(id),
    parse: (code, options) => require('./parse.js').parse(code, options, loading?.id),
    resolve: async (specifier, importer, options) =>
      perform(driver.resolver.resolveFor(hook.owner, subject, specifier, importer, options), driver.isSync),
    load: async (options) => perform(driver.loader.preload(options, loading), driver.isSync),
    getCombinedSourcemap: () => {
      if (hook.name !== 'transform' || !loading) throw new Error('getCombinedSourcemap() works only in transform');
      return require('./maps.js').combinedMap(loading);
    },
  };
  return context;
}

module.exports = { createContext };
