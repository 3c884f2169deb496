// Numbers and paths, for people.
'use strict';

const path = require('node:path');

/**
 * @param {number} count
 * @param {string} noun
 */
function countOf(count, noun) {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** @param {number} bytes */
function formatSize(bytes) {
  if (bytes < 1e3) return `${bytes} B`;
  return bytes < 999_950 ? `${(bytes / 1e3).toFixed(1)} kB` : `${(bytes / 1e6).toFixed(2)} MB`;
}

/** @param {number} milliseconds */
function formatTime(milliseconds) {
  return milliseconds < 999.5 ? `${Math.round(milliseconds)} ms` : `${(milliseconds / 1000).toFixed(2)} s`;
}

/** @param {string} file */
function formatPath(file) {
  const nearby = path.relative('', file);
  return nearby.startsWith(`..${path.sep}..`) ? file : nearby;
}

module.exports = { countOf, formatPath, formatSize, formatTime };
