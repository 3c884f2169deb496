// Every command and option. The parser, the help text and the flags' effect on a config all come from here.
'use strict';

/** @typedef {'build' | 'watch' | 'serve' | 'why' | 'help' | 'version'} Command */

/** @type {Record<string, Command>} */
const COMMANDS = {
  build: 'build',
  bundle: 'build',
  b: 'build',
  watch: 'watch',
  w: 'watch',
  serve: 'serve',
  server: 'serve',
  s: 'serve',
  why: 'why',
  help: 'help',
  version: 'version',
};

/**
 * @typedef {object} Option
 * @property {string} [short]
 * @property {string} [value] The help text's name for its value. Without one, it is a switch.
 * @property {RegExp} [optional] It may stand alone, and takes the next word as its value only if that matches.
 * @property {RegExp} [more] It collects a list, and takes further words for as long as they match.
 * @property {boolean} [negatable] `--no-NAME` sets it to `false`.
 * @property {string} [key] The config key that it sets. Those of `devServer` are for `serve` alone.
 * @property {boolean} [mayBeEmpty] An empty value means something.
 * @property {boolean} [isNumeric] A value made of digits becomes a number.
 * @property {string} [help] Without it, the option is left to the manual.
 */

const ANY = /^/;
const TARGET = /^(web|webworker|(async-)?node[\d.]*|es(\d+|next)|browserslist(:.*)?|electron[\d.]*-\w+)$/;
const STATS_PRESET = /^(none|summary|minimal|normal|detailed|verbose|errors-only|errors-warnings)$/;

/** @type {Record<string, Record<string, Option>>} */
const SECTIONS = {
  Config: {
    config: { short: 'c', value: 'FILE...', more: ANY, help: 'The config files to build' },
    'config-name': { value: 'NAME...', more: ANY, help: 'Build only the configs with these names' },
    merge: { short: 'm', help: 'Merge the configs into one' },
    extends: { short: 'e', value: 'FILE...', more: ANY },
    env: { value: 'KEY[=VALUE]...', more: ANY, help: 'Passed to a config that is a function' },
    'node-env': { value: 'VALUE', help: 'Set NODE_ENV before the config is read' },
    'config-node-env': { value: 'VALUE' },
  },
  Build: {
    entry: { value: 'FILE...', more: ANY, help: "Entries, added to the config's; --entry-reset replaces them" },
    'entry-reset': {},
    output: { short: 'o', value: 'PATH', help: 'A folder, or a file ending in .js, .mjs or .cjs (default: dist)' },
    'output-path': { value: 'FOLDER' },
    'output-filename': { value: 'NAME', key: 'output.filename', help: 'Such as [name].[contenthash].js' },
    'output-chunk-filename': { value: 'NAME', key: 'output.chunkFilename' },
    'output-public-path': { value: 'URL', key: 'output.publicPath', mayBeEmpty: true },
    'output-library': { value: 'NAME', key: 'output.library' },
    'output-library-target': { value: 'TYPE', key: 'output.libraryTarget' },
    'output-clean': { negatable: true, key: 'output.clean' },
    mode: { value: 'MODE', key: 'mode', help: 'production (default), development or none' },
    target: {
      short: 't',
      value: 'NAME...',
      more: TARGET,
      negatable: true,
      key: 'target',
      help: 'web (default), webworker, node, node18, es5 to esnext, browserslist',
    },
    format: { value: 'NAME', key: 'output.format', help: 'iife (default), esm, cjs, umd, amd or system' },
    devtool: {
      short: 'd',
      value: 'NAME',
      negatable: true,
      key: 'devtool',
      help: 'source-map, inline-source-map, eval, ... or false',
    },
    context: { value: 'FOLDER' },
    name: { value: 'NAME', key: 'name' },
    'optimization-minimize': { negatable: true, key: 'optimization.minimize' },
    watch: { short: 'w', negatable: true, help: 'Build again after every change' },
    'watch-options-poll': { value: 'MS', optional: /^\d+$/, isNumeric: true, key: 'watchOptions.poll' },
    'watch-options-aggregate-timeout': { value: 'MS', isNumeric: true, key: 'watchOptions.aggregateTimeout' },
    'watch-options-stdin': { negatable: true, key: 'watchOptions.stdin' },
    // Scripts written for webpack pass these, and they change nothing here.
    bail: { negatable: true },
    cache: { negatable: true },
    profile: { negatable: true },
    'stats-error-details': { negatable: true },
  },
  Report: {
    analyze: { help: 'Write report.html, a map of what is in the bundle' },
    json: { short: 'j', value: '[FILE.json]', optional: /\.json$/i, help: 'Print or save the stats as JSON' },
    stats: {
      value: '[PRESET]',
      optional: STATS_PRESET,
      negatable: true,
      key: 'stats',
      help: 'errors-only, errors-warnings, minimal, normal or verbose',
    },
    progress: { value: '', optional: /^profile$/, negatable: true, help: 'Show progress at once, also in a pipe' },
    color: { negatable: true, help: 'Force colour; --no-color turns it off' },
    'fail-on-warnings': { help: 'Exit with 1 if there is a warning' },
  },
  Serve: {
    port: { value: 'NUMBER', isNumeric: true, key: 'devServer.port', help: 'The port to listen on' },
    host: { value: 'HOST', key: 'devServer.host', help: 'The address to listen on (default: this machine only)' },
    open: { value: '', optional: /^\/|\.html$/, negatable: true, key: 'devServer.open', help: 'Open a browser' },
    hot: {
      value: '',
      optional: /^only$/,
      negatable: true,
      key: 'devServer.hot',
      help: 'Update the page in place; --no-hot reloads it',
    },
    static: { value: 'FOLDER', negatable: true, key: 'devServer.static' },
    'history-api-fallback': { negatable: true, key: 'devServer.historyApiFallback' },
  },
  Other: {
    help: { short: 'h', help: 'Print this text' },
    version: { short: 'v', help: 'Print the version' },
  },
};

/** @type {Map<string, Option>} */
const OPTIONS = new Map(Object.values(SECTIONS).flatMap(Object.entries));

/**
 * The name that an option has in `argv`: `output-path` → `outputPath`.
 * @param {string} name
 */
function toProperty(name) {
  return name.replace(/-(.)/g, (_, letter) => letter.toUpperCase());
}

/** @param {Option} option */
function isServerOption({ key }) {
  return key?.startsWith('devServer.') ?? false;
}

module.exports = { COMMANDS, OPTIONS, SECTIONS, isServerOption, toProperty };
