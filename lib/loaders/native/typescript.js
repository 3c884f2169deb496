// ts-loader. rsbundle compiles TypeScript with no rule, so what is left is to see whether the options allow that.
'use strict';

const path = require('node:path');
const { NeedsRealLoader } = require('./index.js');

/** @typedef {import('../../field.js').Field} Field */

const KEYS = {
  // Most are about checking types, and the notice that types are not checked covers them.
  supported: `configFile compilerOptions getCustomTransformers transpileOnly happyPackMode silent logLevel
    logInfoToStdOut instance ignoreDiagnostics errorFormatter colors onlyCompileBundledFiles reportFiles
    experimentalWatchApi experimentalFileCaching allowTsInNodeModules useCaseSensitiveFileNames resolveModuleName
    resolveTypeReferenceDirective compiler appendTsSuffixTo appendTsxSuffixTo`,
  ignored: 'context projectReferences',
};

/** The compiler options that change what compiled code does. */
const AFFECTS_OUTPUT =
  /^(target|jsx.*|.*Decorator.*|useDefineForClassFields|verbatimModuleSyntax|preserveValueImports|importsNotUsedAsValues)$/;

/**
 * @param {Field} options
 * @param {import('./index.js').Setting} setting
 */
function checkOptions(options, { context, tsconfig }) {
  options.object(KEYS);
  const compilerOptions = options.get('compilerOptions');
  const overrides = compilerOptions.keys().filter((key) => AFFECTS_OUTPUT.test(key));
  const configFile = options.get('configFile');
  const unserved = [
    ...['getCustomTransformers', 'compiler', 'appendTsSuffixTo', 'appendTsxSuffixTo'].map((key) => options.get(key)),
    ...overrides.map((key) => compilerOptions.get(key)),
    ...(namesOtherFile(configFile, context, tsconfig) ? [configFile] : []),
  ].find((option) => option.isPresent);
  if (unserved) throw new NeedsRealLoader(unserved);
}

/**
 * @param {Field} configFile
 * @param {string} context
 * @param {unknown} tsconfig The build's `resolve.tsconfig`.
 */
function namesOtherFile(configFile, context, tsconfig) {
  const name = configFile.as('a string') ?? 'tsconfig.json';
  if (name === 'tsconfig.json') return false;
  return typeof tsconfig !== 'string' || path.resolve(context, name) !== path.resolve(context, tsconfig);
}

/**
 * Makes the file that `configFile` names the build's, unless that already has one.
 * @param {Field} options
 * @param {any} config
 * @param {string} context
 */
function adoptConfigFile(options, config, context) {
  const name = options.get('configFile').as('a string');
  if (!name || name === 'tsconfig.json' || typeof config.resolve?.tsconfig === 'string') return;
  const tsconfig = path.resolve(context, name);
  if (require('node:fs').existsSync(tsconfig)) config.resolve = { ...config.resolve, tsconfig };
}

module.exports = { adoptConfigFile, checkOptions };
