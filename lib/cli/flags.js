// Lays the command line's flags, and its defaults, over a config.
'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { contextOf, withSlashes } = require('../paths.js');
const { OPTIONS, isServerOption, toProperty } = require('./options.js');

/** @typedef {import('./arguments.js').Flags} Flags */

/** @type {Record<string, string | undefined>} */
const FORMAT_BY_EXTENSION = { '.mjs': 'esm', '.cjs': 'cjs' };

/**
 * A copy of `object` with a value at the end of a path. Configs in an array often share their nested objects.
 * @param {any} object
 * @param {string[]} keys
 * @param {unknown} value
 * @returns {any}
 */
function withValue(object, [key, ...inner], value) {
  const known = typeof object === 'object' ? object : undefined;
  const child = known && Object.hasOwn(known, key) ? known[key] : undefined;
  return { ...known, [key]: inner.length > 0 ? withValue(child, inner, value) : value };
}

/**
 * `['a=b', 'flag', 'x.y=1']` → `{ a: 'b', flag: true, x: { y: '1' } }`
 * @param {string[]} settings
 */
function parseEnv(settings) {
  let env = {};
  for (const setting of settings) {
    const [key, ...parts] = setting.split('=');
    env = withValue(env, key.split('.'), parts.length === 0 || parts.join('=') || undefined);
  }
  return env;
}

/**
 * @param {string} name
 * @param {string} context
 */
function isInstalled(name, context) {
  if (fs.existsSync(path.join(context, name.split('/')[0]))) return false;
  try {
    return path.isAbsolute(require.resolve(name, { paths: [context] }));
  } catch {
    return false;
  }
}

/**
 * In a shell `src/index.js` is a file, while in a config it would be part of the package `src`.
 * @param {string} file
 * @param {string} context
 */
function toRequest(file, context) {
  if (path.isAbsolute(file)) return file;
  const request = withSlashes(file);
  return /^\.\.?(\/|$)/.test(request) || isInstalled(request, context) ? request : `./${request}`;
}

/**
 * As in webpack, entries from the command line follow a config's list. Named entries have no list to follow.
 * @param {any} config
 * @param {Flags} flags
 */
function toEntry({ entry, context }, flags) {
  const isList = typeof entry === 'string' || Array.isArray(entry);
  const folder = contextOf({ context });
  const added = flags.entry.map((/** @type {string} */ file) => toRequest(file, folder));
  const all = [...new Set([isList && !flags.entryReset ? entry : [], added].flat())];
  return all.length === 1 ? all[0] : all;
}

/**
 * @param {any} output
 * @param {Flags} flags
 */
function toOutput(output, flags) {
  // A malformed value is for `bundle()` to report.
  if (output != null && (typeof output !== 'object' || Array.isArray(output))) return output;
  const destination = flags.outputPath ?? flags.output;
  if (!destination) return { ...output, path: output?.path ?? path.resolve('dist') };
  const absolute = path.resolve(destination);
  if (flags.outputPath || !/\.[cm]?js$/.test(destination)) return { ...output, path: absolute };
  const hasFormat = output?.format || output?.module || output?.library || output?.libraryTarget;
  const format = hasFormat ? undefined : FORMAT_BY_EXTENSION[path.extname(destination)];
  return { ...output, path: path.dirname(absolute), filename: path.basename(absolute), ...(format && { format }) };
}

/** @param {import('./options.js').Command} command */
function defaultMode(command) {
  const { NODE_ENV = '' } = process.env;
  if (['production', 'development', 'none'].includes(NODE_ENV)) return NODE_ENV;
  return command === 'serve' ? 'development' : 'production';
}

/**
 * Sets the keys that some of the flags stand for.
 * @param {any} config
 * @param {Flags} flags
 * @param {(option: import('./options.js').Option) => boolean} isWanted
 */
function withKeys(config, flags, isWanted) {
  for (const [name, option] of OPTIONS) {
    const value = flags[toProperty(name)];
    if (!option.key || value === undefined || !isWanted(option)) continue;
    config = withValue(config, option.key.split('.'), value?.length === 1 ? value[0] : value);
  }
  return config;
}

/**
 * These wait until it is known which configs are served, since having a `devServer` is what decides that.
 * @param {any} devServer
 * @param {Flags} flags
 */
function applyServerFlags(devServer, flags) {
  return withKeys({ devServer: { ...devServer } }, flags, isServerOption).devServer;
}

/**
 * All but those of the server.
 * @param {any} config
 * @param {import('./arguments.js').Arguments} args
 * @returns {any}
 */
function applyFlags(config, { command, flags }) {
  config = { ...config, mode: config.mode ?? defaultMode(command) };
  config = withKeys(config, flags, (option) => !isServerOption(option));
  if (flags.devtool === 'false') config.devtool = false;
  if (flags.context) config.context = path.resolve(flags.context);
  if (flags.entry) config.entry = toEntry(config, flags);
  else if (flags.entryReset) delete config.entry;
  config.output = toOutput(config.output, flags);
  return config;
}

module.exports = { applyFlags, applyServerFlags, parseEnv, withValue };
