// CopyPlugin.
'use strict';

const path = require('node:path');
const { invalid } = require('../config.js');
const { readInput, statOf } = require('../disk.js');
const { BundleError } = require('../errors.js');
const { fillTemplate, hashOf, placeholdersOf } = require('../names.js');
const { isInside, relativeName, withoutQuery } = require('../paths.js');
const { putAsset } = require('../plugins/assets.js');
const { perform } = require('../steps.js');
const { optionsAt, unsupportedOption } = require('./options.js');

/**
 * @template T
 * @typedef {import('../steps.js').Steps<T>} Steps
 */
/** @typedef {{ fileName: string, source: Buffer }} Copy */

const NAME = 'CopyPlugin';

/**
 * @param {import('../builder.js').Draft} draft
 * @param {unknown} given
 */
function copyPlugin(draft, given) {
  if (!Array.isArray(given)) throw invalid(`The patterns of ${NAME}`, 'an array', given);
  const patterns = given.map(readPattern).sort((a, b) => (a.priority ?? 0) - (b.priority ?? 0));

  /**
   * @param {any} plugin Its context.
   * @param {Record<string, any>} bundle
   * @returns {Steps<void>}
   */
  function* copyAll(plugin, bundle) {
    /** @type {Map<string, Buffer>} */
    const copies = new Map();
    for (const pattern of patterns) {
      for (const { fileName, source } of yield* copiesOf(pattern, plugin)) {
        const isBuilt = Object.hasOwn(bundle, fileName);
        if (pattern.force || !(isBuilt || copies.has(fileName))) copies.set(fileName, source);
        else if (isBuilt) plugin.warn(`${fileName} is not copied, because the build has a file of that name`);
      }
    }
    for (const [fileName, source] of copies) putAsset(bundle, fileName, source);
  }

  return {
    name: NAME,
    /** @type {(options: unknown, bundle: Record<string, any>) => unknown} */
    generateBundle(_, bundle) {
      return perform(copyAll(this, bundle), draft.occasion.isSync);
    },
  };
}

/**
 * @param {unknown} given
 * @param {number} index
 */
function readPattern(given, index) {
  const known = 'from to context globOptions filter toType force priority transform transformAll noErrorOnMissing info';
  const pattern = optionsAt(`${NAME} patterns[${index}]`, typeof given === 'string' ? { from: given } : given, known);
  const { from, to, toType, transformAll, globOptions } = pattern.value;
  if (typeof from !== 'string' || from === '') pattern.get('from').reject('a path or a glob');
  if (transformAll && typeof to !== 'string') pattern.get('to').reject('a file name, for transformAll');
  if (toType) pattern.get('toType').among('dir', 'file', 'template');
  const refused = ['gitignore', 'ignoreFiles'].find((key) => globOptions?.[key]);
  if (refused) throw unsupportedOption(NAME, `globOptions.${refused}`);
  return pattern.value;
}

/**
 * The files that a pattern names, and the folder that their names in the output start from.
 * @param {any} pattern
 * @param {any} plugin
 */
function findFiles({ from, context = '', globOptions = {} }, plugin) {
  const { escapePath, globSync } = require('tinyglobby');
  const { settings } = plugin.rsbundle;
  const start = path.resolve(settings.context, context);
  const target = path.resolve(start, from);
  const stats = statOf(target);
  const base = !stats ? start : stats.isDirectory() ? target : path.dirname(target);
  const glob = !stats ? from : stats.isDirectory() ? '**/*' : escapePath(path.basename(target));

  // A copy of the whole project must not take in the last build.
  const holdsOutput = settings.write && !stats?.isFile() && !isInside(settings.outputPath, base);
  const isSource = (/** @type {string} */ file) => !(holdsOutput && isInside(settings.outputPath, file));
  /** @type {(pattern: string, options: object) => string[]} */
  const list = (pattern, options) =>
    globSync(pattern, { expandDirectories: false, ...options, cwd: base, absolute: true })
      .map((file) => path.resolve(file))
      .filter(isSource)
      .sort();
  const files = list(glob, { dot: Boolean(stats), ...globOptions });

  // What is added later has to start a rebuild too.
  const { base: fixedPart, glob: rest } = require('picomatch').scan(glob);
  const root = stats ? target : path.resolve(base, fixedPart);
  plugin.addWatchFile(root);
  if (plugin.meta.watchMode && rest.includes('/')) {
    const options = { dot: Boolean(stats), ignore: globOptions.ignore, onlyDirectories: true };
    for (const folder of list(path.posix.join(fixedPart, '**'), options)) plugin.addWatchFile(folder);
  }
  return { base, files, target };
}

/**
 * @param {any} pattern
 * @param {any} plugin
 * @returns {Steps<Copy[]>}
 */
function* copiesOf(pattern, plugin) {
  const { filter, transform, transformAll, noErrorOnMissing } = pattern;
  const { context, outputPath } = plugin.rsbundle.settings;
  const { base, files, target } = findFiles(pattern, plugin);
  const inputs = [];
  for (const file of files) {
    if (filter && !(yield filter(file))) continue;
    plugin.addWatchFile(file);
    const content = readInput(file);
    const data = transform ? toBytes(yield (transform.transformer ?? transform)(content, file), 'transform') : content;
    inputs.push({ data, absoluteFilename: file, sourceFilename: relativeName(context, file) });
  }
  if (inputs.length === 0) {
    if (noErrorOnMissing) return [];
    const message = `${NAME} finds nothing to copy from ${pattern.from}`;
    const hint = `It looked for ${target}. Set noErrorOnMissing if that may be absent or empty.`;
    throw new BundleError([{ code: 'PLUGIN_ERROR', message, hint, plugin: NAME }]);
  }
  if (transformAll)
    inputs.splice(0, Infinity, { ...inputs[0], data: toBytes(yield transformAll([...inputs]), 'transformAll') });

  const copies = [];
  for (const { data, absoluteFilename } of inputs) {
    const { to = '', toType = transformAll && 'template' } = pattern;
    const place = typeof to === 'function' ? yield to({ context: base, absoluteFilename }) : to;
    const name = destination(place, toType, relativeName(base, absoluteFilename), data);
    copies.push({ fileName: relativeName(outputPath, path.resolve(outputPath, name)), source: data });
  }
  return copies;
}

/**
 * @param {unknown} value
 * @param {string} option
 */
function toBytes(value, option) {
  if (typeof value === 'string' || value instanceof Uint8Array) return Buffer.from(value);
  throw invalid(`The result of ${option} in ${NAME}`, 'a string or a Buffer', value);
}

/**
 * @param {string} to
 * @param {string | undefined} toType
 * @param {string} name The source's path from its base.
 * @param {Buffer} data
 */
function destination(to, toType, name, data) {
  const isFolder = path.extname(to) === '' || /[\\/]$/.test(to);
  const type = toType || (/\[[\w:]+\]/.test(to) ? 'template' : isFolder ? 'dir' : 'file');
  if (type !== 'template') return type === 'dir' ? path.join(to, name) : to;
  const hash = () => hashOf([data]);
  // A query is for a URL, and no part of the file's name.
  return fillTemplate(withoutQuery(to), { ...placeholdersOf(name), contenthash: hash, hash, fullhash: hash });
}

module.exports = { copyPlugin };
