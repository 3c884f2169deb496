// What is at a path on the disk, in just enough detail to tell when that changes.
'use strict';

const fs = require('node:fs');

/**
 * @typedef {object} State
 * @property {'absent' | 'file' | 'folder'} kind After following links.
 * @property {string | undefined} link What a symbolic link holds.
 * @property {number} inode
 * @property {number} size
 * @property {number} modifiedAt
 * @property {number} changedAt The latest moment at which it can have been written, moved or given other permissions.
 * @property {boolean} isFresh It was seen so soon after that, that one more write could leave all of this the same.
 */

/** The clock that stamps files advances in steps, of up to this many milliseconds. */
const CLOCK_STEP = 16;
/** The step of file systems that keep only whole seconds. */
const COARSE_STEP = 2000;

/** @type {State} */
const ABSENT = { kind: 'absent', link: undefined, inode: 0, size: 0, modifiedAt: 0, changedAt: 0, isFresh: false };
const NO_THROW = { throwIfNoEntry: false };

/**
 * @param {string} file
 * @returns {State}
 */
function look(file) {
  let link, stats;
  try {
    stats = fs.lstatSync(file, NO_THROW);
    if (stats?.isSymbolicLink()) {
      link = fs.readlinkSync(file);
      stats = fs.statSync(file, NO_THROW);
    }
  } catch {
    // A loop of links, or a folder that may not be entered: a build finds nothing there either.
    stats = undefined;
  }
  if (!stats) return link === undefined ? ABSENT : { ...ABSENT, link };
  const changedAt = stats.ctimeMs + (stats.ctimeMs % 1000 === 0 ? COARSE_STEP : 0);
  return {
    kind: stats.isDirectory() ? 'folder' : 'file',
    link,
    inode: stats.ino,
    size: stats.size,
    modifiedAt: stats.mtimeMs,
    changedAt,
    isFresh: Date.now() - changedAt <= CLOCK_STEP,
  };
}

/**
 * @param {State} before
 * @param {State} after
 * @returns {'moved' | 'changed' | undefined}
 */
function compare(before, after) {
  if (before.kind !== after.kind || before.link !== after.link) return 'moved';
  const isSame =
    before.inode === after.inode &&
    before.size === after.size &&
    before.modifiedAt === after.modifiedAt &&
    before.changedAt === after.changedAt;
  return after.kind === 'file' && !isSame ? 'changed' : undefined;
}

/**
 * When a link itself was made, as opposed to what it leads to.
 * @param {string} link
 */
function linkedAt(link) {
  try {
    return fs.lstatSync(link).ctimeMs;
  } catch {
    return Infinity;
  }
}

/**
 * @param {string} folder
 * @returns {string[]}
 */
function namesIn(folder) {
  try {
    return fs.readdirSync(folder);
  } catch {
    return [];
  }
}

module.exports = { ABSENT, CLOCK_STEP, compare, linkedAt, look, namesIn };
