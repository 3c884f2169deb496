// Looks at the disk, and reads and writes single files.
'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { BundleError } = require('./errors.js');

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
function isFile(file) {
  return statOf(file)?.isFile() ?? false;
}

/** @param {string} file */
function isFolder(file) {
  return statOf(file)?.isDirectory() ?? false;
}

/**
 * A path that does not exist is its own real path.
 * @param {string} file
 */
function realPath(file) {
  return statOf(file) ? fs.realpathSync.native(file) : file;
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
 * The folder of a package that code in `context` can require.
 * @param {string} name
 * @param {string} context
 */
function findInstalled(name, context) {
  const folders = require('node:module').createRequire(path.join(context, 'index.js')).resolve.paths(name) ?? [];
  return folders.map((folder) => path.join(folder, name)).find((folder) => isFile(path.join(folder, 'package.json')));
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
 * UTF-8, unless a byte-order mark says otherwise.
 * @param {Buffer} bytes
 */
function encodingOf(bytes) {
  return { fffe: 'utf-16le', feff: 'utf-16be' }[bytes.toString('hex', 0, 2)] ?? 'utf-8';
}

/**
 * Without any byte-order mark.
 * @param {string} file
 */
function readText(file) {
  const bytes = fs.readFileSync(file);
  return new TextDecoder(encodingOf(bytes)).decode(bytes);
}

/**
 * In one step, so that nobody reads half of it.
 * @param {string} file
 * @param {string | Uint8Array} content
 */
function replaceFile(file, content) {
  const temporary = `${file}.${process.pid}.tmp`;
  try {
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(temporary, content);
    fs.renameSync(temporary, file);
  } catch (/** @type {any} */ cause) {
    if (isFile(temporary)) fs.rmSync(temporary);
    throw new BundleError([{ code: 'WRITE_FAILED', message: `Cannot write this file: ${cause.code}`, file }], {
      cause,
    });
  }
}

/**
 * For the inputs and outputs that Rust does not know of.
 * @param {string[]} targets The files that are about to be written.
 * @param {() => string[]} listInputs
 */
function refuseOverwriting(targets, listInputs) {
  const replaced = new Set(targets.filter(isFile).map(realPath));
  const file = replaced.size > 0 && listInputs().find((input) => replaced.has(realPath(input)));
  if (!file) return;
  const message = 'An output file would overwrite this input';
  throw new BundleError([{ code: 'OUTPUT_CONFLICT', message, file, hint: 'Choose another output.path.' }]);
}

module.exports = {
  encodingOf,
  findInstalled,
  inActualCase,
  isFile,
  isFolder,
  readInput,
  readText,
  realPath,
  refuseOverwriting,
  replaceFile,
  statOf,
};
