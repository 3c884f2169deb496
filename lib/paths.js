// Paths and ids, as text.
'use strict';

const path = require('node:path');

/** @param {string} file */
function withSlashes(file) {
  return file.replaceAll(path.sep, '/');
}

/** @param {string} id */
function withoutQuery(id) {
  return id.replace(/\?.*/s, '');
}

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
  return withSlashes(path.relative(folder, file));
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
 * A config's absolute `context`. A bad one is left for Rust to report.
 * @param {{ context?: unknown }} config
 */
function contextOf({ context }) {
  return path.resolve(typeof context === 'string' ? context : '');
}

module.exports = { contextOf, isInside, relativeName, requestFor, withSlashes, withoutQuery };
