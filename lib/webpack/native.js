// What each supported webpack plugin turns into.
'use strict';

const { invalid } = require('../config.js');
const { assign } = require('../draft.js');
const { optionsAt, unsupportedOption } = require('./options.js');

/** @typedef {import('../builder.js').Draft} Draft */
/** @typedef {(draft: Draft, plugin: any) => import('../steps.js').Steps<void> | void} Apply */

/** @type {Apply} */
function provide({ extras }, { definitions }) {
  for (const [name, value] of Object.entries(definitions)) {
    const request = [value].flat();
    if (request.length === 0 || request.some((part) => typeof part !== 'string')) {
      throw invalid(`${name} in ProvidePlugin`, 'a request, or an array of a request and properties', value);
    }
    extras.provide = { [name]: request, ...extras.provide };
  }
}

/** @type {Apply} */
function ignore({ extras }, { options }) {
  const given = optionsAt('IgnorePlugin options', options, 'resourceRegExp contextRegExp checkResource');
  const request = given.get('resourceRegExp').as('a regular expression');
  const folder = given.get('contextRegExp').as('a regular expression');
  const checkResource = given.get('checkResource').as('a function');
  if (!request && !checkResource) throw invalid('IgnorePlugin', 'given resourceRegExp or checkResource', options);
  extras.ignore ??= [];
  if (request) extras.ignore.push({ request, folder });
  if (checkResource) extras.ignore.push({ check: (...values) => Boolean(checkResource(...values)) });
}

/** @type {Apply} */
function limitChunkCount({ extras }, { options }) {
  const known = 'maxChunks chunkOverhead entryChunkMultiplicator';
  const { maxChunks = Infinity } = optionsAt('LimitChunkCountPlugin options', options, known).value;
  if (!(maxChunks >= 1)) throw invalid('maxChunks of LimitChunkCountPlugin', 'at least 1', maxChunks);
  if (maxChunks < (extras.maxChunks ?? Infinity)) extras.maxChunks = Math.floor(maxChunks);
}

/** @type {Apply} */
function miniCssExtract(draft, plugin) {
  const name = 'MiniCssExtractPlugin';
  const known = 'filename chunkFilename ignoreOrder insert attributes linkType runtime experimentalUseImportModule';
  const options = optionsAt(`${name} options`, plugin.options, known).value;
  if (options.insert) throw unsupportedOption(name, 'insert');
  if (Object.keys(options.attributes ?? {}).length > 0) throw unsupportedOption(name, 'attributes');
  if (options.runtime === false) throw unsupportedOption(name, 'runtime: false');
  const { filename = '[name].css', chunkFilename = chunkTemplateFrom(filename) } = options;
  assign(draft, 'output', { cssFilename: filename, cssChunkFilename: chunkFilename });
}

/**
 * A template that gives each chunk another name: `css/app.css` → `css/[id].app.css`.
 * @param {unknown} filename
 */
function chunkTemplateFrom(filename) {
  if (typeof filename !== 'string') return '[id].css';
  if (/\[(name|id|chunkhash|contenthash)(:\d+)?\]/.test(filename)) return filename;
  return filename.replace(/[^/?]*(\?.*)?$/, '[id].$&');
}

/** @type {Apply} */
function banner({ plugins }, { options }) {
  // As in webpack, a later banner goes above an earlier one.
  plugins[options?.footer ? 'push' : 'unshift'](require('./banner.js').bannerPlugin(options));
}

/**
 * @param {(draft: Draft, plugin: any) => object} create Makes a Rollup plugin.
 * @returns {Apply}
 */
const asRollupPlugin = (create) => (draft, plugin) => void draft.plugins.push(create(draft, plugin));

/** For what always happens, or what the dev server sees to. */
const alreadyDone = () => {};

/**
 * By class name, in the order that they are applied: a page, for one, must see the files with their banners.
 * @type {Record<string, Apply>}
 */
const NATIVE = {
  DefinePlugin: (draft, plugin) => require('./define.js').define(draft, plugin),
  EnvironmentPlugin: (draft, plugin) => require('./define.js').environment(draft, plugin),
  ProvidePlugin: provide,
  IgnorePlugin: ignore,
  LimitChunkCountPlugin: limitChunkCount,
  MiniCssExtractPlugin: miniCssExtract,
  TerserPlugin: (draft, plugin) => require('./minimizers.js').terser(draft, plugin),
  MinimizerPlugin: (draft, plugin) => require('./minimizers.js').terser(draft, plugin),
  CssMinimizerPlugin: (draft, plugin) => require('./minimizers.js').cssMinimizer(draft, plugin),
  TsconfigPathsPlugin: (draft, plugin) => require('./tsconfig-paths.js').tsconfigPaths(draft, plugin),
  BannerPlugin: banner,
  CopyPlugin: asRollupPlugin((draft, { patterns }) => require('./copy.js').copyPlugin(draft, patterns)),
  HtmlWebpackPlugin: asRollupPlugin((draft, plugin) => require('../html/plugin.js').htmlPlugin(draft, plugin)),
  CleanPlugin: asRollupPlugin((draft, { options }) => require('./clean.js').outputClean(draft, options)),
  CleanWebpackPlugin: asRollupPlugin((draft, plugin) => require('./clean.js').cleanPlugin(draft, plugin)),
  HotModuleReplacementPlugin: alreadyDone,
  NoEmitOnErrorsPlugin: alreadyDone,
  ReactRefreshPlugin: alreadyDone,
  ReactRefreshWebpackPlugin: alreadyDone,
};

module.exports = { NATIVE };
