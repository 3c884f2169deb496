// From the command line to the list of configs to build, in order.
'use strict';

const path = require('node:path');
const { describe, isPlainObject } = require('../config.js');
const { isFile } = require('../disk.js');
const { BundleError } = require('../errors.js');
const { UsageError } = require('./arguments.js');
const { candidateFiles, filesRun, readExport } = require('./config-file.js');
const { applyFlags, parseEnv, withValue } = require('./flags.js');

/** @typedef {import('./arguments.js').Arguments} Arguments */
/** @typedef {import('./arguments.js').Flags} Flags */
/** @typedef {{ config: any, file?: string, sources?: string[] }} Loaded */

const BUILD_ENV = { WEBPACK_BUNDLE: true, WEBPACK_BUILD: true };
/** What configs written for webpack test to learn the command. */
const ENV_BY_COMMAND = { watch: { WEBPACK_WATCH: true }, serve: { WEBPACK_SERVE: true } };

/**
 * @param {string | undefined} file
 * @param {string} message
 */
function invalidConfig(file, message) {
  return new BundleError([{ code: 'INVALID_CONFIG', message, file }]);
}

/**
 * @param {Flags} flags
 * @returns {string[]}
 */
function findConfigFiles(flags) {
  if (!flags.config) return [candidateFiles().find(isFile) ?? []].flat();
  return flags.config.map((/** @type {string} */ name) => {
    if (!isFile(name)) throw new UsageError(`There is no config file ${name}.`);
    return path.resolve(name);
  });
}

/**
 * Unwraps promises, functions and arrays.
 * @param {unknown} exported
 * @param {Flags} argv
 * @returns {Promise<unknown[]>}
 */
async function evaluate(exported, argv) {
  const value = await exported;
  if (typeof value === 'function') return evaluate(value(argv.env, argv), argv);
  if (!Array.isArray(value)) return [value];
  return (await Promise.all(value.map((item) => evaluate(item, argv)))).flat();
}

/**
 * @param {string} file
 * @param {Flags} argv
 * @param {string[]} [extenders] The files that led here through `extends`.
 * @returns {Promise<Loaded[]>}
 */
async function loadFile(file, argv, extenders = []) {
  if (extenders.includes(file)) throw invalidConfig(file, 'This config extends itself');
  /** @type {any[]} */
  let configs;
  try {
    configs = await evaluate(await readExport(file), argv);
  } catch (error) {
    throw require('./config-error.js').explainFailure(error, file);
  }
  if (configs.length === 0) throw invalidConfig(file, 'The array of configs is empty');
  const loaded = [];
  for (const config of configs) {
    if (typeof config !== 'object' || config === null) {
      const accepted = 'an object, an array of them, or a function or promise that gives one';
      throw invalidConfig(file, `The default export must be ${accepted}, but gives ${describe(config)}`);
    }
    const { extends: bases = [], ...own } = config;
    loaded.push(await extend({ config: own, file }, bases, argv, [...extenders, file]));
  }
  return loaded;
}

/**
 * @param {Loaded} loaded
 * @param {string | string[]} bases Paths from the working directory or the file, or packages.
 * @param {Flags} argv
 * @param {string[]} extenders
 * @returns {Promise<Loaded>}
 */
async function extend({ config, file }, bases, argv, extenders) {
  const layers = [];
  for (const base of [bases].flat()) {
    let baseFile;
    try {
      baseFile = isFile(base) ? path.resolve(base) : require.resolve(base, { paths: [path.dirname(file ?? '')] });
    } catch {
      throw invalidConfig(file, `config.extends names ${describe(base)}, which cannot be found`);
    }
    layers.push(...(await loadFile(baseFile, argv, extenders)));
  }
  return merge([...layers, { config, file }]);
}

/**
 * @param {Loaded[]} layers
 * @returns {Loaded}
 */
function merge(layers) {
  if (layers.length === 1) return layers[0];
  return { config: require('webpack-merge').merge(layers.map(({ config }) => config)), file: layers.at(-1)?.file };
}

/**
 * @param {Loaded[]} all
 * @param {string[]} names
 */
function select(all, names) {
  const known = all.flatMap(({ config }) => config.name ?? []);
  const missing = names.find((name) => !known.includes(name));
  if (missing === undefined) return all.filter(({ config }) => names.includes(config.name));
  const choices = known.length > 0 ? `The names are: ${known.join(', ')}.` : 'None has a name.';
  throw new UsageError(`No config is named "${missing}". ${choices}`);
}

/**
 * Puts each config after those that its `dependencies` name, if they are to be built too.
 * @param {Loaded[]} chosen
 * @param {Loaded[]} all
 */
function inBuildOrder(chosen, all) {
  /** @type {Set<Loaded>} */
  const ordered = new Set();
  /**
   * @param {Loaded} loaded
   * @param {Loaded[]} waiting
   */
  function visit(loaded, waiting) {
    if (waiting.includes(loaded)) {
      const names = [...waiting.slice(waiting.indexOf(loaded)), loaded].map(({ config }) => config.name);
      throw invalidConfig(loaded.file, `config.dependencies form a cycle: ${names.join(' → ')}`);
    }
    if (ordered.has(loaded)) return;
    for (const name of [loaded.config.dependencies ?? []].flat()) {
      if (!all.some(({ config }) => config.name === name)) {
        throw invalidConfig(loaded.file, `config.dependencies names ${describe(name)}, but no config has that name`);
      }
      for (const other of chosen) if (other.config.name === name) visit(other, [...waiting, loaded]);
    }
    ordered.add(loaded);
  }
  for (const loaded of chosen) visit(loaded, []);
  return [...ordered];
}

/**
 * With webpack each entry file stands alone unless the config says otherwise, and pages and deployments rely on that.
 * @param {any} config
 * @param {string | undefined} file
 */
function withWebpackDefaults(config, file) {
  if (!file || path.basename(file).startsWith('rsbundle.')) return config;
  const { optimization = {} } = config;
  const { splitChunks = {} } = optimization ?? {};
  const isUnset = isPlainObject(optimization) && isPlainObject(splitChunks) && splitChunks.chunks === undefined;
  return isUnset ? withValue(config, ['optimization', 'splitChunks', 'chunks'], 'async') : config;
}

/**
 * @param {Arguments} args
 * @returns {Promise<Loaded[]>}
 */
async function loadConfigs(args) {
  const { command, flags } = args;
  const nodeEnv = flags.configNodeEnv ?? flags.nodeEnv;
  if (nodeEnv) process.env.NODE_ENV = nodeEnv;
  if (command === 'serve') process.env.WEBPACK_SERVE = 'true';
  const commandEnv = command === 'watch' || command === 'serve' ? ENV_BY_COMMAND[command] : BUILD_ENV;
  // webpack knows -o as --output-path.
  const { output, ...others } = flags;
  const argv = {
    ...(output && { outputPath: output }),
    ...others,
    env: { ...commandEnv, ...parseEnv(flags.env ?? []) },
  };

  /** @type {Loaded[]} */
  const all = [];
  for (const file of findConfigFiles(flags)) all.push(...(await loadFile(file, argv)));
  if (all.length === 0) all.push({ config: {} });
  let chosen = flags.configName ? select(all, flags.configName) : all;
  if (flags.merge) chosen = [merge(chosen)];
  const configs = [];
  for (const loaded of inBuildOrder(chosen, all)) {
    const { config, file } = await extend(loaded, flags.extends ?? [], argv, []);
    configs.push({ config: applyFlags(withWebpackDefaults(config, file), args), file });
  }
  const sources = filesRun.size > 0 ? require('./config-sources.js').sourcesOf([...filesRun]) : [];
  return configs.map((loaded) => ({ ...loaded, sources }));
}

module.exports = { loadConfigs };
