// TsconfigPathsPlugin.
'use strict';

const path = require('node:path');
const { isFile, isFolder, readText, statOf } = require('../disk.js');
const { assign } = require('../draft.js');
const { isInside } = require('../paths.js');
const { perform } = require('../steps.js');
const { optionsAt, unsupportedOption } = require('./options.js');

/** @typedef {import('../builder.js').Draft} Draft */

const NAME = 'TsconfigPathsPlugin';

/**
 * @param {Draft} draft
 * @param {any} plugin
 */
function tsconfigPaths(draft, plugin) {
  if (plugin.options) nameConfigFile(draft, plugin.options);
  else if (plugin.matchPath) draft.plugins.unshift(askOriginal(plugin, draft.occasion.isSync));
}

/**
 * @param {Draft} draft
 * @param {any} options
 */
function nameConfigFile(draft, options) {
  const known = 'configFile context baseUrl extensions mainFields references silent logLevel logInfoToStdOut colors';
  optionsAt(`${NAME} options`, options, known);
  if (options.baseUrl) throw unsupportedOption(NAME, 'baseUrl', 'Set baseUrl in the tsconfig file.');
  const given = options.configFile ?? options.context;
  if (!given) return;
  assign(draft, 'resolve', { tsconfig: path.resolve(given, isFolder(given) ? 'tsconfig.json' : '') });
}

/**
 * The original does not remember which file it read, only a function that applies its paths.
 * @param {any} plugin
 * @param {boolean} isSync
 */
function askOriginal({ matchPath, referenceMatchMap = {}, extensions }, isSync) {
  /** @typedef {(error?: unknown, value?: any) => void} Callback */
  /** @type {(file: string, done: Callback) => void} */
  const readJson = (file, done) => done(undefined, statOf(file) && JSON.parse(readText(file)));
  /** @type {(file: string, done: Callback) => void} */
  const exists = (file, done) => done(undefined, isFile(file));

  /**
   * @param {any} context
   * @param {string} specifier
   * @param {string | undefined} importer
   * @returns {import('../steps.js').Steps<unknown>}
   */
  function* resolve(context, specifier, importer) {
    const [request] = specifier.split('?');
    const reference = Object.keys(referenceMatchMap).find((folder) => importer && isInside(folder, importer));
    let found;
    /** @type {Callback} */
    const done = (_, file) => (found = file);
    (reference ? referenceMatchMap[reference] : matchPath)(request, readJson, exists, extensions, done);
    if (!found) return null;
    const parameters = { specifier: found + specifier.slice(request.length), importer: importer ?? null };
    return yield context.rsbundle.session.run('resolve', { ...parameters, kind: 'import-statement' });
  }

  return {
    name: NAME,
    resolveId: {
      filter: { id: /^[^./]/ },
      /** @type {(specifier: string, importer?: string) => unknown} */
      handler(specifier, importer) {
        return perform(resolve(this, specifier, importer), isSync);
      },
    },
  };
}

module.exports = { tsconfigPaths };
