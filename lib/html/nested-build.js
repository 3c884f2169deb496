// Builds a module apart from the bundle and runs it here, so that what a page asks for goes by the config's rules.
'use strict';

const { createRequire } = require('node:module');
const path = require('node:path');
const vm = require('node:vm');
const { addAsset } = require('../plugins/assets.js');

/** The keys that decide what a request becomes. */
const INHERITED = 'name context mode resolve resolveLoader loader module define virtual jsx resolveId load signal';

/** `new URL('./a.png', import.meta.url)` has to give the URL as a page would write it, which may be relative. */
class PageUrl extends URL {
  /**
   * @param {string} url
   * @param {string | URL} [base]
   */
  constructor(url, base) {
    super(url, base);
    if (!String(base).startsWith('file:')) return;
    Object.defineProperties(this, { href: { value: String(url) }, toString: { value: () => String(url) } });
  }
}

/**
 * Adds the module's assets to the bundle. Gives a function that runs it among some globals, and returns its exports.
 * @param {import('../builder.js').Draft} draft
 * @param {any} plugin The context of the plugin that asks.
 * @param {Record<string, any>} bundle
 * @param {{ code: string, publicPath: string, plugins?: object[] }} job The module's `code` has requests from `context`.
 * @returns {import('../steps.js').Steps<(globals: object) => any>}
 */
function* buildNested(draft, plugin, bundle, { code: source, publicPath, plugins }) {
  const entry = path.join(plugin.rsbundle.settings.context, 'rsbundle-page.js');
  const outer = { ...draft.original, ...draft.config };
  /** @type {any} */
  const config = {
    ...Object.fromEntries(INHERITED.split(' ').map((key) => [key, outer[key]])),
    entry,
    plugins,
    virtual: { ...outer.virtual, [entry]: source },
    target: 'node',
    output: { format: 'cjs', asyncChunks: false, publicPath, assetModuleFilename: outer.output?.assetModuleFilename },
    optimization: { minimize: false, nodeEnv: outer.optimization?.nodeEnv },
  };
  const builder = yield* draft.createNested(config);
  /** @param {{ watchFiles?: string[] }} outcome */
  const watch = ({ watchFiles = [] }) => watchFiles.forEach((file) => plugin.addWatchFile(file));
  try {
    const result = yield* builder.build();
    watch(result);
    // The rest are about the config, and the outer build has those too.
    for (const { file, message } of result.warnings) if (file) plugin.warn({ message, id: file });
    for (const file of result.files) if (file.type === 'asset') addAsset(bundle, file.fileName, file.source);
    const { code } = result;
    return (globals) => run(code, entry, globals);
  } catch (error) {
    watch(/** @type {any} */ (error));
    throw error;
  } finally {
    yield* builder.close();
  }
}

/**
 * @param {string} code
 * @param {string} filename
 * @param {object} globals
 */
function run(code, filename, globals) {
  const module = { exports: {} };
  const host = { process, Buffer, console, URL: PageUrl, URLSearchParams, TextEncoder, TextDecoder, atob, btoa };
  const parsingContext = vm.createContext({ ...host, global: globalThis, ...globals });
  const parameters = ['module', 'exports', 'require', '__filename', '__dirname'];
  const main = vm.compileFunction(code, parameters, { parsingContext });
  main(module, module.exports, createRequire(filename), filename, path.dirname(filename));
  return module.exports;
}

module.exports = { buildNested };
