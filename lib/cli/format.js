// Times and paths, for people.
'use strict';

const path = require('node:path');

/** @param {number} milliseconds */
function formatTime(milliseconds) {
  return milliseconds < 999.5 ? `${Math.round(milliseconds)} ms` : `${(milliseconds / 1000).toFixed(2)} s`;
}

/** @param {string} file */
function formatPath(file) {
  const nearby = path.relative('', file);
  return nearby.startsWith(`..${path.sep}..`) ? file : nearby;
}

module.exports = { formatPath, formatTime };
