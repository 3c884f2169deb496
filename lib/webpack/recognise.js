// Tells which webpack plugin an object is, without loading the package that it comes from.
'use strict';

const { isPlainObject } = require('../config.js');

const STAND_IN = Symbol.for('rsbundle.standIn');

/**
 * Projects write plugins of their own under these names too, so an original must also have its fields.
 * @type {Record<string, (plugin: any) => unknown>}
 */
const ORIGINALS = {
  BannerPlugin: (plugin) => plugin.options && typeof plugin.banner === 'function',
  CleanPlugin: (plugin) => plugin.options && Object.keys(plugin.options).every((key) => /^(dry|keep)$/.test(key)),
  CleanWebpackPlugin: (plugin) => plugin.cleanOnceBeforeBuildPatterns && plugin.removeFiles,
  CopyPlugin: (plugin) => Array.isArray(plugin.patterns) && plugin.options,
  CssMinimizerPlugin: (plugin) => plugin.options && plugin.optimize,
  DefinePlugin: (plugin) => plugin.definitions && plugin.constructor.runtimeValue,
  EnvironmentPlugin: (plugin) => plugin.keys && plugin.defaultValues,
  HotModuleReplacementPlugin: () => true,
  HtmlWebpackPlugin: (plugin) => plugin.version && (plugin.options || plugin.userOptions),
  IgnorePlugin: (plugin) => plugin.options && plugin.checkIgnore,
  LimitChunkCountPlugin: (plugin) => 'options' in plugin,
  MiniCssExtractPlugin: (plugin) => plugin.options && plugin.constructor.loader,
  MinimizerPlugin: (plugin) => plugin.options?.minimizer && plugin.rawOptions,
  NoEmitOnErrorsPlugin: () => true,
  ProvidePlugin: (plugin) => plugin.definitions,
  ReactRefreshPlugin: () => true,
  ReactRefreshWebpackPlugin: () => true,
  TerserPlugin: (plugin) => plugin.options && plugin.optimize,
  TsconfigPathsPlugin: (plugin) => plugin.source && plugin.extensions,
};

/** These check, report or tune, and the output behaves the same without them. */
const SKIPPED = new Set(
  `BundleAnalyzerPlugin CaseSensitivePathsPlugin CheckerPlugin CircularDependencyPlugin DashboardPlugin
  DeterministicChunkIdsPlugin DeterministicModuleIdsPlugin DuplicatePackageCheckerPlugin DuplicatesPlugin
  ESLintWebpackPlugin ForkTsCheckerNotifierWebpackPlugin ForkTsCheckerWebpackPlugin FriendlyErrorsWebpackPlugin
  HashedModuleIdsPlugin ModuleConcatenationPlugin ModuleScopePlugin NamedChunkIdsPlugin NamedModuleIdsPlugin
  ProfilingPlugin ProgressPlugin StylelintWebpackPlugin TsCheckerRspackPlugin UnusedFilesWebpackPlugin
  WatchIgnorePlugin WebpackBar WebpackBarPlugin WebpackBuildNotifierPlugin WebpackNotifierPlugin`.split(/\s+/),
);

/** @param {any} plugin */
function isWebpackPlugin(plugin) {
  return typeof plugin?.apply === 'function' && !isVitePlugin(plugin);
}

/**
 * Vite's `apply` is a condition, on a plain object that has hooks.
 * @param {any} plugin
 */
function isVitePlugin(plugin) {
  const hook = /^(resolveId|load|transform|build(Start|End)|renderChunk|\w+Bundle|config(ure\w+)?|transformIndexHtml)$/;
  return isPlainObject(plugin) && Object.keys(plugin).some((key) => hook.test(key));
}

/**
 * The name of the one class that gives a plugin its `apply`. Nothing can be assumed of one that overrides another.
 * @param {any} plugin
 * @returns {string | undefined}
 */
function classOf(plugin) {
  if (Object.hasOwn(plugin, 'apply') && plugin.apply.name !== 'bound apply') return undefined;
  const owners = [];
  for (let at = Object.getPrototypeOf(plugin); at; at = Object.getPrototypeOf(at)) {
    if (Object.hasOwn(at, 'apply')) owners.push(at);
  }
  return owners.length === 1 ? owners[0].constructor.name : undefined;
}

/**
 * @param {any} plugin
 * @returns {{ name: string, verdict: 'native' | 'skipped' | 'unknown' }}
 */
function recognise(plugin) {
  if (typeof plugin === 'function') return { name: plugin.name, verdict: 'unknown' };
  const standIn = plugin.apply[STAND_IN];
  const known = standIn ?? classOf(plugin);
  const name = plugin.constructor && plugin.constructor.name !== 'Object' ? plugin.constructor.name : plugin.name;
  if (SKIPPED.has(known) || SKIPPED.has(name)) return { name, verdict: 'skipped' };
  const isNative = standIn || (Object.hasOwn(ORIGINALS, known) && ORIGINALS[known](plugin));
  return isNative ? { name: known, verdict: 'native' } : { name: name ?? '', verdict: 'unknown' };
}

module.exports = { isWebpackPlugin, recognise };
