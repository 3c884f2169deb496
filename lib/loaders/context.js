// The `this` of a loader. loader-runner adds the resource, the requests, the callbacks and the dependencies.
'use strict';

const path = require('node:path');
const { format } = require('node:util');
const { BundleError } = require('../errors.js');
const { Field } = require('../field.js');
const { withSlashes, withoutQuery } = require('../paths.js');
const { createHash, unsupported } = require('./compiler.js');
const { toLoaderDiagnostic } = require('./diagnostics.js');
const { resolveWith } = require('./resolvers.js');
const { parseQuery } = require('./use.js');

/** @typedef {import('../../index.js').Diagnostic} Diagnostic */
/** @typedef {{ errors: Diagnostic[], warnings: Diagnostic[], files: Map<string, string | Uint8Array> }} Emitted */

const QUIET_LOG_METHODS = `info log debug trace assert clear status group groupCollapsed groupEnd profile profileEnd
  time timeLog timeEnd timeAggregate timeAggregateEnd`;
const quietLogger = Object.fromEntries(QUIET_LOG_METHODS.split(/\s+/).map((method) => [method, () => {}]));

/**
 * Changes the path in each part of `a?x!b!./c`.
 * @param {string} request
 * @param {(file: string) => string} change
 */
function mapPaths(request, change) {
  return request.replace(/(?<=^|!)[^!?]+/g, change);
}

const utils = {
  createHash,
  /** @type {(folder: string, request: string) => string} */
  absolutify: (folder, request) =>
    mapPaths(request, (file) => (/^\.\.?\//.test(file) ? path.join(folder, file) : file)),
  /** @type {(folder: string, request: string) => string} */
  contextify: (folder, request) =>
    mapPaths(request, (file) => {
      if (!path.isAbsolute(file)) return file;
      // A `#` in a request has a NUL before it, which the folder must have too for the two to be compared.
      const relative = path.relative(file.includes('\0#') ? folder.replaceAll('#', '\0#') : folder, file);
      // On Windows, a file on another drive has no relative path.
      if (path.isAbsolute(relative)) return relative;
      return withSlashes(relative).replace(/^(?!\.\.(\/|$))/, './');
    }),
};

/**
 * @param {import('./runner.js').Runner} runner
 * @param {import('./runner.js').Loader[]} loaders
 * @param {import('./runner.js').Question} question
 * @param {Emitted} emitted Takes what the loaders emit.
 * @returns {any}
 */
function createContext({ rules, compiler, compilation }, loaders, question, emitted) {
  const { resolvers, draft } = rules;
  const { mode, output } = compiler.options;
  const current = () => loaders[context.loaderIndex] ?? loaders[0];
  /** @param {unknown} problem */
  const emitWarning = (problem) => {
    emitted.warnings.push(toLoaderDiagnostic('LOADER_WARNING', problem, current().name, question.path));
  };
  /** @param {unknown} problem */
  const emitError = (problem) => {
    emitted.errors.push(toLoaderDiagnostic('LOADER_ERROR', problem, current().name, question.path));
  };
  /** @param {unknown[]} values */
  const logAsWarning = (...values) => emitWarning(format(...values));
  const logger = { ...quietLogger, warn: logAsWarning, error: logAsWarning, getChildLogger: () => logger };

  /** @param {Record<string, any>} options */
  const getResolve = (options = {}) => {
    /** @type {(folder: string, request: string, callback?: Function) => Promise<unknown> | void} */
    const resolve = (folder, request, callback) => {
      const missing = new Set();
      const { error, result, found } = resolveWith(resolvers.forLoader(options), folder, request, missing);
      for (const file of missing) context.addMissingDependency(file);
      if (!callback) return error ? Promise.reject(error) : Promise.resolve(result);
      if (draft.occasion.isSync) callback(error, result, found);
      else process.nextTick(callback, error, result, found);
    };
    return resolve;
  };

  const resource = question.path + question.suffix;
  /** @type {any} */
  const context = {
    version: 2,
    webpack: true,
    mode,
    target: resolvers.platform,
    sourceMap: /source-map/.test(draft.config.devtool),
    hot: Boolean(draft.occasion.isHot),
    rootContext: rules.context,
    environment: output.environment,
    hashFunction: output.hashFunction,
    hashDigest: output.hashDigest,
    hashDigestLength: output.hashDigestLength,
    hashSalt: output.hashSalt,
    fs: resolvers.fileSystem,
    utils,
    /** @param {any} [schema] */
    getOptions(schema) {
      const { options = {} } = context.loaders[context.loaderIndex];
      const parsed = typeof options === 'string' ? withPlainError(() => parseQuery(options)) : options;
      if (schema) withPlainError(() => checkOptions(new Field(parsed, 'options', rules.warn), schema));
      return parsed;
    },
    getResolve,
    resolve: getResolve(),
    getLogger: () => logger,
    emitWarning,
    emitError,
    /** @type {(name: string, content: string | Uint8Array) => void} */
    emitFile(name, content) {
      if (typeof name !== 'string' || (typeof content !== 'string' && !(content instanceof Uint8Array))) {
        throw new TypeError('emitFile() takes a name, and a string or a Buffer');
      }
      // A query belongs to the URL only, and a name is always inside the output folder.
      emitted.files.set(path.posix.normalize(withoutQuery(name)).replace(/^\/+/, ''), content);
    },
    /** @param {string} file */
    addBuildDependency: (file) => context.addDependency(file),
    /** @type {(request: string, callback: Function) => void} */
    loadModule: (_request, callback) => callback(unsupported('this.loadModule()')),
    /** @type {(request: string, options?: object, callback?: Function) => Promise<never> | void} */
    importModule(_request, _options, callback) {
      const error = unsupported('this.importModule()');
      return callback ? callback(error) : Promise.reject(error);
    },
    _compiler: compiler,
    _compilation: compilation,
    _module: {
      type: 'javascript/auto',
      context: path.dirname(question.path),
      resource,
      request: resource,
      userRequest: resource,
      rawRequest: resource,
      buildInfo: {},
      buildMeta: {},
      addError: emitError,
      addWarning: emitWarning,
    },
    ...rules.customContext,
  };
  return context;
}

/**
 * Checks what a loader's JSON schema says of the names of its options, and of those with one plain type.
 * @param {Field} options
 * @param {any} schema
 */
function checkOptions(options, { properties = {}, additionalProperties, patternProperties, required = [] }) {
  if (additionalProperties === false && !patternProperties)
    options.object({ supported: Object.keys(properties).join(' ') });
  for (const key of required) if (!(key in options.value)) options.get(key).reject('given');
  for (const [key, { type, enum: choices }] of Object.entries(/** @type {Record<string, any>} */ (properties))) {
    if (choices) options.get(key).among(...choices);
    if (/^(string|number|boolean)$/.test(type)) options.get(key).as(/** @type {any} */ (`a ${type}`));
  }
}

/**
 * A complaint about options becomes the loader's own error.
 * @template T
 * @param {() => T} read
 */
function withPlainError(read) {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof BundleError)) throw error;
    const [{ message, hint }] = error.errors;
    throw new Error(hint ? `${message}. ${hint}` : message, { cause: error });
  }
}

module.exports = { createContext };
