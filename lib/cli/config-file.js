// Finds config files, and runs them.
'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { isFile, readText } = require('../disk.js');

const NAMES = ['rsbundle.config', 'webpack.config', '.webpack/webpack.config', '.webpack/webpackfile'];
const EXTENSIONS = ['.js', '.mjs', '.cjs', '.ts', '.mts', '.cts', '.babel.js', '.json'];
const MODULE_SYNTAX = /(^|;|\xef\xbb\xbf)[ \t]*(import|export)(\s+[\w$]|\s*[{*'"])/m;

/**
 * The real paths of the config files so far, with those that they extend.
 * @type {Set<string>}
 */
const filesRun = new Set();

/** The files that count as the working directory's config, best first. */
function candidateFiles() {
  return NAMES.flatMap((name) => EXTENSIONS.map((extension) => path.resolve(name + extension)));
}

/**
 * @param {string} folder
 * @returns {boolean}
 */
function isInModulePackage(folder) {
  const manifest = path.join(folder, 'package.json');
  if (isFile(manifest)) return /"type"\s*:\s*"module"/.test(readText(manifest));
  return folder !== path.dirname(folder) && isInModulePackage(path.dirname(folder));
}

/**
 * Whether Node cannot run it as it is: TypeScript, UTF-16, or `import` and `export` in a CommonJS package.
 * @param {string} file
 */
function needsCompiling(file) {
  if (/\.([cm]?ts|[jt]sx)$/.test(file)) return true;
  if (!/\.[cm]?js$/.test(file) || file.includes(`${path.sep}node_modules${path.sep}`)) return false;
  const source = fs.readFileSync(file, 'latin1');
  if (/^(\xff\xfe|\xfe\xff)/.test(source)) return true;
  const isModule = MODULE_SYNTAX.test(source) && !/^module\.exports\b/m.test(source);
  return isModule && file.endsWith('.js') && !isInModulePackage(path.dirname(file));
}

/** @param {string} file */
async function run(file) {
  if (needsCompiling(file)) return require('./compiled-module.js').runCompiled(file);
  const isModule = file.endsWith('.mjs') || (file.endsWith('.js') && isInModulePackage(path.dirname(file)));
  return isModule ? import(require('node:url').pathToFileURL(file).href) : require(file);
}

/**
 * @param {string} file
 * @returns {Promise<unknown>} Its default export, or its `module.exports`.
 */
async function readExport(file) {
  const real = fs.realpathSync(file);
  filesRun.add(real);
  const exported = await run(real);
  const isNamespace = exported?.__esModule || exported?.[Symbol.toStringTag] === 'Module';
  return isNamespace || exported?.default ? exported.default : exported;
}

module.exports = { candidateFiles, filesRun, needsCompiling, readExport };
