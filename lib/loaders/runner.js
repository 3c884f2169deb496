// Runs a chain of real loaders on one module.
'use strict';

const fs = require('node:fs');
const path = require('node:path');
// @ts-expect-error It has no types.
const { runLoaders } = require('loader-runner');
const { describe } = require('../config.js');
const { encodingOf, readText } = require('../disk.js');
const { createCompilation, createCompiler } = require('./compiler.js');
const { createContext } = require('./context.js');
const { toLoaderDiagnostic } = require('./diagnostics.js');

/**
 * @typedef {object} Loader
 * @property {string} name
 * @property {string} loader Its file.
 * @property {boolean} isModule
 * @property {object | string | undefined} options
 * @property {string} ident
 */

/** @typedef {import('../protocol.js').Questions['runLoaders']['asks']} Question */
/** @typedef {{ error?: unknown, result?: any[] }} Outcome */

class Runner {
  /** @param {import('./rules.js').Rules} rules */
  constructor(rules) {
    this.rules = rules;
    this.compiler = createCompiler(rules);
    this.compilation = createCompilation(this.compiler, rules);
  }

  /** Loaders keep their caches by compilation. */
  startBuild() {
    this.compilation = createCompilation(this.compiler, this.rules);
  }

  close() {
    this.compiler.close();
  }

  /**
   * @param {Loader[]} loaders
   * @param {Question} question
   * @param {import('../session.js').Session} session
   * @returns {import('../steps.js').Steps<import('../protocol.js').LoaderResult>}
   */
  *run(loaders, question, session) {
    /** @type {import('./context.js').Emitted} */
    const emitted = { errors: [], warnings: [], files: new Map() };
    const context = createContext(this, loaders, question, emitted);
    /** @type {Outcome & { isVolatile?: boolean }} */
    const { error, result = [], isVolatile } = yield start(loaders, question, context, session.isSync);
    const [content, map] = result;
    const isContent = typeof content === 'string' || content instanceof Uint8Array;
    if (error) {
      const failed = loaders[context.loaderIndex] ?? loaders[0];
      const diagnostic = toLoaderDiagnostic('LOADER_ERROR', error, failed.name, question.path);
      emitted.errors.push(Object.assign(diagnostic, { cause: session.keepCause(error) }));
    } else if (!isContent) {
      const problem = `returned ${describe(content)}, where a string or a Buffer is needed`;
      emitted.errors.push(toLoaderDiagnostic('LOADER_ERROR', problem, loaders[0].name, question.path));
    }

    /** @param {string | Uint8Array} data */
    const stage = (data) => session.native.stage(typeof data === 'string' ? Buffer.from(data) : data);
    /** @param {string[]} paths */
    const distinct = (paths) => [...new Set(paths.filter((file) => typeof file === 'string' && path.isAbsolute(file)))];
    const sought = distinct(this.rules.draft.occasion.isWatching ? context.getMissingDependencies() : []);
    // A resolver also calls a folder missing where it wanted a file.
    const present = new Set(sought.filter(fs.existsSync));
    return {
      bytes: stage(isContent ? content : ''),
      map: context.sourceMap && map ? usableMap(map, question, this.rules.context) : null,
      watchFiles: distinct([...context.getDependencies(), ...present]),
      watchFolders: distinct(context.getContextDependencies()),
      watchMissing: sought.filter((file) => !present.has(file)),
      isVolatile,
      errors: emitted.errors,
      warnings: emitted.warnings,
      assets: [...emitted.files].map(([fileName, data]) => ({ fileName, bytes: stage(data) })),
    };
  }
}

/**
 * @param {Loader[]} loaders
 * @param {Question} question
 * @param {any} context
 * @param {boolean} isSync
 * @returns {Outcome | Promise<Outcome>} A promise only if a loader is asynchronous.
 */
function start(loaders, question, context, isSync) {
  /** @type {Outcome | undefined} */
  let outcome;
  /** @type {(outcome: any) => void} */
  let settle = (arrived) => (outcome = arrived);
  const options = {
    // A NUL keeps the next character from being taken for the start of a query or a fragment.
    resource: question.path.replace(/[\0#?]/g, '\0$&') + question.suffix,
    // `import()` serves modules with top-level await too, and `require()` does not have to be waited for.
    loaders: loaders.map((loader) => ({ ...loader, type: loader.isModule && !isSync ? 'module' : undefined })),
    context,
    processResource: (/** @type {any} */ _context, /** @type {string} */ _path, /** @type {Function} */ done) =>
      readResource(question, context, done),
  };
  /** @type {(error: unknown, ran: { result?: unknown[], cacheable: boolean }) => void} */
  const onDone = (error, { result, cacheable }) => settle({ error, result, isVolatile: !cacheable });
  runLoaders(options, onDone);
  if (outcome) return outcome;
  if (isSync) return { error: 'is asynchronous, which bundleSync() cannot wait for. Use bundle().' };
  return new Promise((resolve) => (settle = resolve));
}

/**
 * @param {Question} question
 * @param {any} context
 * @param {Function} done
 */
function readResource({ path: file, code, map }, context, done) {
  if (code !== null) return done(null, code, map ? JSON.parse(map) : undefined);
  context.addDependency(file);
  let bytes;
  try {
    bytes = fs.readFileSync(file);
  } catch (error) {
    return done(error);
  }
  const isRaw = context.loaders.findLast((/** @type {any} */ loader) => loader.normal)?.raw;
  const encoding = encodingOf(bytes);
  return done(null, encoding !== 'utf-8' && !isRaw ? new TextDecoder(encoding).decode(bytes) : bytes);
}

/**
 * A malformed map is no reason to fail: the loader's output then stands as the source.
 * @type {typeof normalizeMap}
 */
function usableMap(given, question, root) {
  try {
    return normalizeMap(given, question, root);
  } catch {
    return null;
  }
}

/**
 * Loaders name a source in many ways, and often leave out the name or the text of the file itself.
 * @param {any} given An object, a generator of maps, or JSON.
 * @param {Question} question
 * @param {string} root
 * @returns {string | null}
 */
function normalizeMap(given, { path: file, code }, root) {
  const map = JSON.parse(typeof given === 'string' ? given : JSON.stringify(given));
  if (!map?.mappings || !Array.isArray(map.sources)) return null;
  const sources = map.sources.map((/** @type {string | null} */ source) => {
    if (!source) return file;
    if (source.startsWith('file:')) return require('node:url').fileURLToPath(source);
    if (source.startsWith('webpack://'))
      return path.resolve(root, source.replace(/^webpack:\/\/(?:[^./][^/]*)?\/?/, ''));
    const name = map.sourceRoot && !path.isAbsolute(source) ? `${map.sourceRoot.replace(/\/$/, '')}/${source}` : source;
    return path.resolve(root, name) === file ? file : name;
  });
  const sourcesContent = sources.map(
    (/** @type {string} */ source, /** @type {number} */ index) =>
      map.sourcesContent?.[index] ?? (source === file ? (code ?? readText(file)) : null),
  );
  return JSON.stringify({ version: 3, sources, sourcesContent, names: map.names ?? [], mappings: map.mappings });
}

module.exports = { Runner };
