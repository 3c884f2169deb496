// A copy of the part of the disk that matters: some paths, the folders above them, and what their links lead to.
// An event only says where to look. What has happened is learnt from the disk.
'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { Listeners } = require('./listeners.js');
const { ABSENT, compare, look } = require('./state.js');

/** Linux queues 16,384 events and drops the rest, and Node does not tell. */
const FLOOD = 8000;
const FOLDS_CASE = process.platform === 'darwin' || process.platform === 'win32';

class Entry {
  /** @type {Set<Entry> | undefined} */
  children;
  /**
   * The links that lead here.
   * @type {Set<Entry> | undefined}
   */
  links;
  /** @type {Entry | undefined} */
  target;
  state = ABSENT;
  /** Whether names that are new in this folder are wanted. */
  isListed = false;

  /**
   * @param {string} file
   * @param {Entry} [parent]
   */
  constructor(file, parent) {
    this.path = file;
    this.parent = parent;
  }
}

/**
 * @typedef {object} Observer
 * @property {(file: string) => void} onEvent For any path at all.
 * @property {() => void} onNews There is something for `refresh` to look at, or polling has found a change.
 * @property {(entry: Entry, before: import('./state.js').State) => void} onChange
 * @property {(folder: Entry) => void} onListing A listed folder may hold new names.
 */

class Mirror {
  /** @type {Map<string, Entry>} */
  entries = new Map();
  /** @type {Set<Entry>} */
  #suspects = new Set();
  /** @type {Set<Entry>} */
  #unlisted = new Set();
  #events = 0;

  /**
   * @param {number} poll
   * @param {Observer} observer
   */
  constructor(poll, observer) {
    this.observer = observer;
    /** @type {Listeners<Entry>} */
    this.listeners = new Listeners(poll, this.#hear.bind(this), this.#poll.bind(this));
  }

  /**
   * @param {string} file
   * @returns {Entry}
   */
  add(file) {
    let entry = this.entries.get(file);
    if (entry) return entry;
    const folder = path.dirname(file);
    const parent = folder === file ? undefined : this.add(folder);
    // A link above it may lead to this very path.
    entry = this.entries.get(file);
    if (entry) return entry;
    entry = new Entry(file, parent);
    this.entries.set(file, entry);
    if (parent) {
      (parent.children ??= new Set()).add(entry);
      // Listening starts before looking, so that nothing falls in between.
      this.listen(parent);
    }
    this.#look(entry);
    return entry;
  }

  /** @param {Entry} entry */
  listen(entry) {
    if (entry.state.kind === 'folder' && (entry.children?.size || entry.isListed)) this.listeners.add(entry);
  }

  /** @param {Iterable<Entry>} wanted Everything else goes, unless these depend on it. */
  retain(wanted) {
    const kept = new Set(wanted);
    for (const { parent, target } of kept) {
      if (parent) kept.add(parent);
      if (target) kept.add(target);
    }
    for (const entry of this.entries.values()) {
      if (kept.has(entry)) continue;
      this.entries.delete(entry.path);
      this.listeners.delete(entry);
      this.#suspects.delete(entry);
      this.#unlisted.delete(entry);
      entry.parent?.children?.delete(entry);
      entry.target?.links?.delete(entry);
    }
  }

  /** Looks wherever events have pointed. */
  refresh() {
    const suspects = this.#suspects;
    // The set grows on the way, and holds no entry twice: a loop of links ends.
    for (const entry of suspects) {
      this.#examine(entry);
      // It may be another folder of the same name, even with the same inode.
      this.listeners.delete(entry);
      this.listen(entry);
      if (entry.isListed) this.#unlisted.add(entry);
      for (const next of [...(entry.children ?? []), ...(entry.links ?? [])]) suspects.add(next);
    }
    suspects.clear();
    for (const folder of this.#unlisted) this.observer.onListing(folder);
    this.#unlisted.clear();
  }

  /**
   * @param {Entry} entry
   * @returns {boolean} Whether it has changed.
   */
  #examine(entry) {
    const before = entry.state;
    this.#look(entry);
    const hasChanged = compare(before, entry.state) !== undefined;
    if (hasChanged) this.observer.onChange(entry, before);
    return hasChanged;
  }

  /** @param {Entry} entry */
  #look(entry) {
    const { link } = (entry.state = look(entry.path));
    entry.target?.links?.delete(entry);
    entry.target = link === undefined ? undefined : this.add(path.resolve(realFolderOf(entry.path), link));
    if (entry.target) (entry.target.links ??= new Set()).add(entry);
  }

  /**
   * @param {Entry} folder
   * @param {string | null} name
   * @param {boolean} isWrite
   */
  #hear(folder, name, isWrite) {
    if (++this.#events % FLOOD === 0) this.entries.forEach((entry) => this.#suspect(entry));
    if (name === null) return this.#suspect(folder);
    const file = path.join(folder.path, name);
    const entry = this.entries.get(file) ?? (FOLDS_CASE ? findInOtherCase(folder, file) : undefined);
    this.observer.onEvent(file);
    if (entry) {
      // Windows reports a write to a folder for anything that happens in it.
      if (isWrite && entry.state.kind === 'folder') return;
      if (entry.state.isFresh) entry.state = { ...entry.state, modifiedAt: NaN };
      this.#suspect(entry);
    } else if (folder.isListed && !isWrite) {
      this.#unlisted.add(folder);
      this.observer.onNews();
    }
  }

  /** @param {Entry} entry */
  #suspect(entry) {
    this.#suspects.add(entry);
    this.observer.onNews();
  }

  /** @param {Entry[]} folders */
  #poll(folders) {
    for (const folder of folders) {
      for (const entry of folder.children ?? []) {
        const { inode } = entry.state;
        if (this.#examine(entry) || entry.state.inode !== inode) this.#suspect(entry);
      }
      if (folder.isListed) this.observer.onListing(folder);
    }
  }

  close() {
    this.listeners.close();
    this.retain([]);
  }
}

/** @param {string} file */
function realFolderOf(file) {
  try {
    return fs.realpathSync.native(path.dirname(file));
  } catch {
    return path.dirname(file);
  }
}

/**
 * An import may spell a name otherwise than the disk does.
 * @param {Entry} folder
 * @param {string} file
 */
function findInOtherCase(folder, file) {
  const folded = file.normalize().toLowerCase();
  return [...(folder.children ?? [])].find((entry) => entry.path.normalize().toLowerCase() === folded);
}

module.exports = { Entry, Mirror };
