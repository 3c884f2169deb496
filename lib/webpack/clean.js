// `output.clean` and CleanWebpackPlugin. Nothing is removed until the whole build has been written.
'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { SPARES, invalid } = require('../config.js');
const { isFolder, realPath, statOf } = require('../disk.js');
const { inputsOfConfig } = require('../draft.js');
const { BundleError } = require('../errors.js');
const { isInside, relativeName } = require('../paths.js');
const { optionsAt, readNameTest } = require('./options.js');

/** @typedef {import('../builder.js').Draft} Draft */

/**
 * Names are relative to `output.path`, with forward slashes.
 * @typedef {object} Policy
 * @property {string} name
 * @property {boolean} isDry
 * @property {(folder: string) => void} [check] Runs before each build.
 * @property {(name: string) => boolean} keeps Spares a file, or a folder with all that it holds.
 * @property {(name: string, isOutput: boolean) => boolean} removes
 * @property {(outputs: string[]) => void} [done]
 */

/**
 * @param {Draft} draft
 * @param {any} clean
 */
function outputClean(draft, clean) {
  const name = 'config.output.clean';
  if (clean !== true && typeof clean !== 'object') throw invalid(name, 'a boolean or { keep, dry }', clean);
  const options = optionsAt(name, clean === true ? {} : clean, 'keep dry');
  const isKept = readNameTest(options.get('keep'));
  return cleaner(draft, {
    name: 'output.clean',
    isDry: Boolean(options.value.dry),
    // As in webpack, so that `.git` is safe.
    keeps: (file) => path.posix.basename(file).startsWith('.') || isKept(file),
    removes: (_, isOutput) => !isOutput,
  });
}

/**
 * @param {Draft} draft
 * @param {any} plugin The original keeps its options as fields.
 */
function cleanPlugin(draft, plugin) {
  const name = 'CleanWebpackPlugin';
  const known = `dry verbose cleanStaleWebpackAssets protectWebpackAssets cleanOnceBeforeBuildPatterns
    cleanAfterEveryBuildPatterns dangerouslyAllowCleanPatternsOutsideProject`;
  optionsAt(`${name} options`, plugin.options, known);
  const {
    dry = false,
    cleanStaleWebpackAssets = true,
    protectWebpackAssets = true,
    cleanOnceBeforeBuildPatterns: first = ['**/*'],
    cleanAfterEveryBuildPatterns: always = [],
  } = plugin.options ?? plugin;
  for (const patterns of [first, always]) {
    const isList = Array.isArray(patterns) && patterns.every((pattern) => typeof pattern === 'string' && pattern);
    if (!isList) throw invalid(`The patterns of ${name}`, 'arrays of globs', patterns);
  }
  /** @type {Record<'first' | 'always', (name: string) => boolean>} */
  let selects;
  /** @type {Set<string> | undefined} */
  let lastOutputs;
  return cleaner(draft, {
    name,
    isDry: dry,
    check: (folder) => (selects ??= { first: selector(first, folder), always: selector(always, folder) }),
    keeps: () => false,
    removes(file, isOutput) {
      if (isOutput) return !protectWebpackAssets && selects.always(file);
      return (
        selects.always(file) || (lastOutputs ? cleanStaleWebpackAssets && lastOutputs.has(file) : selects.first(file))
      );
    },
    done: (outputs) => (lastOutputs = new Set(outputs)),
  });
}

/**
 * A glob that matches a folder stands for all that it holds. The last glob to match decides, and `!` spares.
 * @param {string[]} patterns
 * @param {string} folder
 * @returns {(name: string) => boolean}
 */
function selector(patterns, folder) {
  const rules = patterns.map((pattern) => {
    const spares = /^!(?!\()/.test(pattern);
    const absolute = path.resolve(folder, pattern.slice(Number(spares)));
    if (!spares && !isInside(folder, absolute)) {
      throw unsafe(`CleanWebpackPlugin's pattern ${pattern} reaches outside output.path`, 'Remove that pattern.');
    }
    return { spares, isMatch: require('picomatch')(relativeName(folder, absolute) || '**', { dot: true }) };
  });
  return (name) => {
    const paths = [name, ...foldersAbove(name)];
    return rules.findLast(({ isMatch }) => paths.some((file) => isMatch(file)))?.spares === false;
  };
}

/**
 * `a/b/c` → `a`, `a/b`
 * @param {string} name
 */
function foldersAbove(name) {
  return Array.from(name.matchAll(/\//g), ({ index }) => name.slice(0, index));
}

/**
 * @param {string} message
 * @param {string} hint
 */
function unsafe(message, hint) {
  return new BundleError([{ code: 'UNSAFE_CLEAN', message, hint }]);
}

/**
 * @param {string} name
 * @param {string} folder
 * @param {string[]} inputs
 */
function refuseIfHeld(name, folder, inputs) {
  const real = realPath(folder);
  const held = inputs.find(
    (file) => path.isAbsolute(file) && (isInside(folder, file) || isInside(real, file)) && statOf(file),
  );
  if (!held) return;
  const message = `${name} will not empty ${folder}, because the build needs ${held}`;
  throw unsafe(message, 'Give output.path a folder of its own.');
}

/**
 * Tells files apart whatever the case of their names, and a file from its rewritten self.
 * @param {string} file
 */
function identityOf(file) {
  const stats = fs.lstatSync(file, { bigint: true, throwIfNoEntry: false });
  return stats && `${stats.dev}:${stats.ino}:${stats.isDirectory() ? '' : stats.mtimeNs}`;
}

/**
 * What a folder holds, with each folder after its contents. A link counts as a file, and is not followed.
 * @param {string} root
 * @param {Policy['keeps']} keeps
 * @returns {Generator<{ name: string, isDirectory: boolean }>}
 */
function* walk(root, keeps, prefix = '') {
  for (const entry of fs.readdirSync(path.join(root, prefix), { withFileTypes: true })) {
    const name = prefix + entry.name;
    if (keeps(name)) continue;
    if (entry.isDirectory()) yield* walk(root, keeps, `${name}/`);
    yield { name, isDirectory: entry.isDirectory() };
  }
}

/**
 * @param {Draft} draft
 * @param {Policy} policy
 */
function cleaner(draft, policy) {
  /** The command line sets this when several configs write to one folder. */
  const isOfAnotherConfig = Reflect.get(draft.original, SPARES);
  /** @param {string} folder */
  const survey = (folder) => (isFolder(folder) ? [...walk(folder, policy.keeps)] : []);
  /**
   * What was there when the build began. Anything else has been written since, perhaps by a plugin.
   * @type {Set<string | undefined>}
   */
  let old;

  /** @this {any} */
  function buildStart() {
    const { context, outputPath, write } = this.rsbundle.settings;
    if (!write) return;
    const top = isFolder(outputPath) ? fs.readdirSync(outputPath) : [];
    const configs = top.filter((name) => /^(webpack|rsbundle)\.config\./.test(name));
    const needed = [context, ...inputsOfConfig(draft), ...configs.map((name) => path.join(outputPath, name))];
    refuseIfHeld(policy.name, outputPath, [...needed, ...needed.map(realPath)]);
    policy.check?.(outputPath);
    old = new Set(survey(outputPath).map(({ name }) => identityOf(path.join(outputPath, name))));
  }

  /** @this {any} */
  function spareSources() {
    const { outputPath, write } = this.rsbundle.settings;
    if (write) refuseIfHeld(policy.name, outputPath, this.getWatchFiles());
  }

  /**
   * @this {any}
   * @param {unknown} _
   * @param {Record<string, any>} bundle
   */
  function writeBundle(_, bundle) {
    const { outputPath, write } = this.rsbundle.settings;
    if (!write) return;
    // A plugin may rename a file, and leave it under its old key.
    const outputs = Object.values(bundle).map(({ fileName }) =>
      relativeName(outputPath, path.resolve(outputPath, fileName)),
    );
    /** @param {string[]} names */
    const identities = (names) => new Set(names.map((name) => identityOf(path.join(outputPath, name))));
    const [current, holders] = [identities(outputs), identities([...new Set(outputs.flatMap(foldersAbove))])];
    for (const { name, isDirectory } of survey(outputPath)) {
      const file = path.join(outputPath, name);
      const identity = identityOf(file);
      const isOutput = current.has(identity);
      if (!isOutput && isOfAnotherConfig?.(file)) continue;
      if (holders.has(identity) || !(isOutput || old.has(identity)) || !policy.removes(name, isOutput)) continue;
      if (policy.isDry) {
        if (!isDirectory) this.warn(`${name} would be removed, but this is a dry run`);
      } else if (!isDirectory) {
        fs.rmSync(file, { force: true });
      } else if (fs.readdirSync(file).length === 0) {
        fs.rmdirSync(file);
      }
    }
    policy.done?.(outputs);
  }

  return { name: policy.name, buildStart, generateBundle: { order: 'post', handler: spareSources }, writeBundle };
}

module.exports = { cleanPlugin, outputClean };
