// Runs the config files that Node cannot. Each is bundled alone, to CommonJS, and run under its own name: so
// `__dirname`, `import.meta.url` and `require` are its own, and no temporary file is needed.
'use strict';

const Module = require('node:module');
const path = require('node:path');
const { pathToFileURL } = require('node:url');
const { bundleSync } = require('../bundle.js');
const { isThenable } = require('../steps.js');
const { needsCompiling } = require('./config-file.js');

/**
 * By compiled file, its source map as JSON.
 * @type {Map<string, string>}
 */
const maps = new Map();

/** @param {string} file */
function compile(file) {
  return bundleSync({
    context: path.dirname(file),
    entry: file,
    resolveId: (_, importer) => (importer === undefined ? file : null),
    mode: 'none',
    target: 'node',
    devtool: 'hidden-nosources-source-map',
    output: { format: 'cjs' },
    optimization: { keepNames: true },
    define: {
      // As a constant, it keeps `new URL('./src', import.meta.url)` from naming an asset.
      'import.meta.url': JSON.stringify(pathToFileURL(file).href),
      'import.meta.resolve': '(id) => require("node:url").pathToFileURL(require.resolve(id)).href',
    },
    // The files that a computed request may reach are relative to folders of their own.
    externals: ({ request, context }) =>
      `commonjs ${request.startsWith('.') && context !== path.dirname(file) ? path.join(context, request) : request}`,
  });
}

/**
 * As Node does, or else as TypeScript does: with its extensions, `paths`, and packages that only `import` can reach.
 * @param {string} request
 * @param {string} importer
 * @returns {string}
 */
function resolve(request, importer) {
  try {
    return Module.createRequire(importer).resolve(request);
  } catch (error) {
    const resolveSync = require('enhanced-resolve').create.sync({
      conditionNames: ['node', 'import'],
      extensions: ['.ts', '.tsx', '.mts', '.cts', '.js', '.mjs', '.cjs', '.json'],
      extensionAlias: { '.js': ['.js', '.ts', '.tsx'], '.mjs': ['.mjs', '.mts'], '.cjs': ['.cjs', '.cts'] },
      tsconfig: true,
    });
    try {
      // It writes a `#` that belongs to the path as `\0#`.
      return (resolveSync(path.dirname(importer), request) || request).replaceAll('\0', '');
    } catch {
      throw error;
    }
  }
}

/**
 * @param {string} file
 * @returns {any} Its exports, or a promise of them if it uses top-level `await`.
 */
function runCompiled(file) {
  if (require.cache[file]) return require.cache[file].exports;
  const { code, map } = compile(file);
  maps.set(file, /** @type {string} */ (map));

  /** @type {any} */
  const compiled = new Module(file);
  compiled.filename = file;
  compiled.paths = /** @type {any} */ (Module)._nodeModulePaths(path.dirname(file));
  compiled.require = (/** @type {string} */ request) => {
    const target = resolve(request, file);
    if (!path.isAbsolute(target) || !needsCompiling(target)) return Module.prototype.require.call(compiled, target);
    const exported = runCompiled(target);
    if (!isThenable(exported)) return exported;
    throw new Error(`"${request}" uses top-level await, which only the config file itself may`);
  };
  require.cache[file] = compiled;
  try {
    compiled._compile(code, file, 'commonjs');
  } catch (error) {
    delete require.cache[file];
    throw error;
  }
  compiled.loaded = true;
  return compiled.exports;
}

/**
 * Where a position of a stack trace is in the source. `undefined` if it is in code that the bundler added.
 * @param {{ file: string, line: number, column: number }} position
 */
function originalPosition(position) {
  const map = maps.get(position.file);
  if (!map) return position;
  const found = new Module.SourceMap(JSON.parse(map)).findEntry(position.line - 1, position.column);
  if (!('originalLine' in found) || found.originalLine === undefined) return undefined;
  if (found.generatedLine !== position.line - 1) return undefined;
  return { file: position.file, line: found.originalLine + 1, column: found.originalColumn };
}

module.exports = { originalPosition, runCompiled };
