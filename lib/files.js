// Paths, hashes and output files, for the plugins that add or remove some.
'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { BundleError } = require('./errors.js');

const HASH_LENGTH = 20;

/**
 * A folder counts as inside itself.
 * @param {string} folder
 * @param {string} file
 */
function isInside(folder, file) {
  const relative = path.relative(folder, file);
  return relative.split(path.sep)[0] !== '..' && !path.isAbsolute(relative);
}

/**
 * With forward slashes.
 * @param {string} folder
 * @param {string} file
 */
function relativeName(folder, file) {
  return path.relative(folder, file).replaceAll(path.sep, '/');
}

/**
 * What code in `folder` would import `file` by. No relative path leads to another drive.
 * @param {string} folder
 * @param {string} file
 */
function requestFor(folder, file) {
  const name = relativeName(folder, file);
  return path.isAbsolute(name) ? file : `./${name}`;
}

/**
 * Nothing for a path that leads nowhere, whatever the reason.
 * @param {string} file
 */
function statOf(file) {
  try {
    return fs.statSync(file, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** @param {string} file */
function readInput(file) {
  try {
    return fs.readFileSync(file);
  } catch (/** @type {any} */ cause) {
    throw new BundleError([{ code: 'READ_FAILED', message: `Cannot read this file: ${cause.message}`, file }], {
      cause,
    });
  }
}

/**
 * The path on disk that differs from this one in letter case alone, if there is one.
 * @param {string} file Absolute.
 * @returns {string | undefined}
 */
function inActualCase(file) {
  if (statOf(file)) return file;
  const folder = path.dirname(file) === file ? undefined : inActualCase(path.dirname(file));
  if (!folder) return undefined;
  const wanted = path.basename(file).toLowerCase();
  try {
    const names = fs.readdirSync(folder).filter((name) => name.toLowerCase() === wanted);
    return names.map((name) => path.join(folder, name)).find(statOf);
  } catch {
    return undefined;
  }
}

/**
 * A path that does not exist is its own real path.
 * @param {string} file
 */
function realPath(file) {
  return statOf(file) ? fs.realpathSync.native(file) : file;
}

/** @param {Iterable<string | Uint8Array>} contents */
function hashOf(contents) {
  const hash = require('node:crypto').createHash('sha256');
  for (const content of contents) hash.update(content);
  return hash.digest('hex').slice(0, HASH_LENGTH);
}

/**
 * Fills in `[name]` or `[contenthash:8]`, and leaves what `values` lacks. A function is called only if it is needed.
 * @param {string} template
 * @param {Record<string, string | (() => string)>} values
 */
function fillTemplate(template, values) {
  return template.replace(/\[(\w+)(?::(\d+))?\]/g, (placeholder, key, length) => {
    if (!Object.hasOwn(values, key)) return placeholder;
    const value = values[key];
    return (typeof value === 'function' ? value() : value).slice(0, length && Number(length));
  });
}

/**
 * The placeholders that describe a file.
 * @param {string} file Relative, with forward slashes.
 */
function placeholdersOf(file) {
  const { dir, base, name, ext } = path.posix.parse(file);
  return { file, path: dir && `${dir}/`, base, name, ext, query: '', fragment: '' };
}

/**
 * Adds or replaces a file. Rollup's `emitFile` would refuse a name outside `output.path`, which webpack allows.
 * @param {Record<string, any>} bundle
 * @param {string} fileName
 * @param {string | Uint8Array} source
 */
function put(bundle, fileName, source) {
  bundle[fileName] = { fileName, ...require('./plugins/emitter.js').describeAsset({ source }) };
}

/**
 * Adds a file. The same content may be added twice under one name.
 * @param {Record<string, any>} bundle
 * @param {string} fileName
 * @param {string | Uint8Array} source
 */
function emit(bundle, fileName, source) {
  if (!Object.hasOwn(bundle, fileName)) {
    put(bundle, fileName, source);
  } else if (!Buffer.from(bundle[fileName].source ?? bundle[fileName].code).equals(Buffer.from(source))) {
    throw new BundleError([
      { code: 'OUTPUT_CONFLICT', message: `Two different files would be written to ${fileName}` },
    ]);
  }
}

/**
 * A plugin that keeps the output off the files that only plugins read, such as templates.
 */
function spareInputs() {
  return {
    name: 'rsbundle:spare-inputs',
    generateBundle: {
      order: 'post',
      /** @type {(this: any, options: unknown, bundle: object) => void} */
      handler(_, bundle) {
        const { outputPath, write } = this.rsbundle.settings;
        const targets = write ? Object.keys(bundle).map((name) => path.resolve(outputPath, name)) : [];
        const replaced = new Set(targets.filter(statOf).map(realPath));
        if (replaced.size === 0) return;
        const file = this.getWatchFiles().find((/** @type {string} */ input) => replaced.has(realPath(input)));
        if (!file) return;
        const message = 'An output file would overwrite this input';
        throw new BundleError([{ code: 'OUTPUT_CONFLICT', message, file, hint: 'Choose another output.path.' }]);
      },
    },
  };
}

module.exports = {
  emit,
  fillTemplate,
  hashOf,
  inActualCase,
  isInside,
  placeholdersOf,
  put,
  readInput,
  realPath,
  relativeName,
  requestFor,
  spareInputs,
  statOf,
};
