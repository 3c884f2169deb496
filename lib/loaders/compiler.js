// Stands in for `this._compiler` and `this._compilation`, as far as loaders read them.
'use strict';

const crypto = require('node:crypto');
const path = require('node:path');
const { fillTemplate, placeholdersOf } = require('../names.js');
const { withSlashes } = require('../paths.js');

/** @typedef {import('./rules.js').Rules} Rules */
/** @typedef {ReturnType<typeof createCompiler>} Compiler */

const DEFAULT_OPTIONS = { target: 'web', devtool: false, experiments: {}, optimization: {}, module: { rules: [] } };
const HASH_OPTIONS = { hashFunction: 'sha256', hashDigest: 'hex', hashDigestLength: 20, hashSalt: undefined };

/** What loaders write is lowered for the target like any source, so they may use all of it. */
const SYNTAX = `arrowFunction asyncFunction bigIntLiteral const destructuring dynamicImport forOf globalThis
  methodShorthand module optionalChaining templateLiteral`;

/** webpack has md4 and xxhash64 of its own, and Node has neither. */
function createHash(algorithm = HASH_OPTIONS.hashFunction) {
  return crypto.createHash(/md4|xxhash/.test(algorithm) ? 'md5' : algorithm);
}

/** @param {string} member */
function unsupported(member) {
  return new Error(`it uses ${member}, which rsbundle does not support. See docs/loaders.md.`);
}

/**
 * Any hook can be tapped. Only `shutdown` is ever called.
 * @param {Rules} rules
 * @param {Function[]} onShutdown
 * @returns {Record<string, unknown>}
 */
function createHooks(rules, onShutdown = []) {
  /** @param {string} hook */
  const hookNamed = (hook) => {
    /** @type {(options: string | { name: string }, listener: Function) => void} */
    const tap = (options, listener) => {
      const name = typeof options === 'string' ? options : options.name;
      if (hook === 'shutdown') onShutdown.push(listener);
      // Its hooks check types, and a notice already says that nothing does.
      else if (name !== 'ts-loader') {
        rules.warn({
          code: 'UNSUPPORTED_HOOK',
          message: `${name} taps webpack's hook "${hook}", which is never called`,
        });
      }
    };
    return { tap, tapAsync: tap, tapPromise: tap };
  };
  return new Proxy({}, { get: (_, hook) => (typeof hook === 'string' ? hookNamed(hook) : undefined) });
}

/** @param {Rules} rules */
function createCompiler(rules) {
  const { context, resolvers, draft } = rules;
  const { config, original, occasion } = draft;
  const environment = Object.fromEntries(SYNTAX.split(/\s+/).map((feature) => [feature, true]));
  const output = {
    ...HASH_OPTIONS,
    publicPath: 'auto',
    ...config.output,
    path: path.resolve(context, config.output?.path ?? 'dist'),
    environment: { ...environment, ...config.output?.environment },
  };
  /** @type {Function[]} */
  const onShutdown = [];
  return {
    name: config.name,
    context,
    outputPath: output.path,
    watchMode: occasion.isWatching,
    inputFileSystem: resolvers.fileSystem,
    options: {
      ...DEFAULT_OPTIONS,
      ...original,
      plugins: Array.isArray(original.plugins) ? original.plugins.filter(Boolean) : [],
      context,
      mode: config.mode ?? 'production',
      output,
      resolve: resolvers.resolveOptions(),
    },
    hooks: createHooks(rules, onShutdown),
    webpack: { version: '5.0.0', util: { createHash } },
    isChild: () => false,
    close: () => onShutdown.splice(0).forEach((listener) => listener(() => {})),
  };
}

/**
 * @param {Compiler} compiler
 * @param {Rules} rules
 */
function createCompilation(compiler, rules) {
  const { options, inputFileSystem } = compiler;
  return {
    compiler,
    options,
    outputOptions: options.output,
    inputFileSystem,
    hooks: createHooks(rules),
    fileSystemInfo: {
      /** @type {(file: string, callback: Function) => void} */
      getFileTimestamp(file, callback) {
        inputFileSystem.stat(file, (_, stats) => {
          const timestamp = Number(stats?.mtimeMs);
          callback(null, stats ? { safeTime: timestamp, timestamp } : null);
        });
      },
    },
    getPath,
    createChildCompiler() {
      throw unsupported('a child compiler');
    },
  };
}

/**
 * Fills in a template such as `[path][name]-[contenthash:8]`.
 * @param {string} template
 * @param {{ filename?: string, contentHash?: string }} data
 */
function getPath(template, { filename = '', contentHash } = {}) {
  const hashes = contentHash === undefined ? undefined : { contenthash: contentHash, fullhash: contentHash };
  return fillTemplate(template, { ...placeholdersOf(withSlashes(filename)), ...hashes });
}

module.exports = { createCompilation, createCompiler, createHash, unsupported };
