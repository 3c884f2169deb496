// Knows why each path matters to the last build, and so turns what happens on the disk into changes for the next.
'use strict';

const path = require('node:path');
const { Mirror } = require('./mirror.js');
const { ABSENT, compare, linkedAt, namesIn } = require('./state.js');

/** @typedef {import('./mirror.js').Entry} Entry */
/** @typedef {import('./state.js').State} State */

/**
 * @typedef {object} Inputs
 * @property {string[]} files A folder among them counts with all that is below it.
 * @property {string[]} folders What comes or goes directly in these counts.
 * @property {string[]} missing
 * @property {string[]} [links] Where these lead counts.
 */

// Why a path matters: any of these, or none for the folders above and the targets of links.
const READ = 1;
const LISTED = 2;
const MISSING = 4;
/** It is in a listed folder. */
const MEMBER = 8;
/** It is somewhere below a folder that was read. */
const DESCENDANT = 16;
/** An earlier build read it, and the resolver remembers that it exists. Its removal can wait for the next build. */
const FORMER = 32;
/** The resolver followed it. */
const LINK = 64;

/** What editors, and our own writer, leave for a moment beside a file that they save. */
const TEMPORARY = /~$|\.(?:sw[a-px]|tmp|crswap|kate-swp)$|\.tmp\.[\d.]+$|___jb_\w+___$|^\.?#|^4913$|^\.DS_Store$/;
const NOT_ENTERED = new Set(['node_modules', '.git']);

class Tracker {
  /** @type {Map<Entry, number>} */
  #roles = new Map();
  /**
   * What has changed since the last `take`, and how it was then.
   * @type {Map<Entry, State>}
   */
  #before = new Map();
  /**
   * What the last build may have seen otherwise than it is, whatever the states say.
   * @type {Map<Entry, 'changed' | 'moved'>}
   */
  #doubts = new Map();
  /**
   * Between `take` and `follow`: the paths of all events.
   * @type {Set<string> | undefined}
   */
  #touched;
  #resolvesAnew = false;
  /** @type {Inputs | undefined} */
  #inputs;

  /**
   * @param {number} poll
   * @param {object} owner
   * @param {(file: string) => boolean} owner.isIgnored
   * @param {(file: string) => boolean} owner.isOutput Also true of the folders that writing it may have made.
   * @param {() => void} owner.onNews Something may have changed.
   */
  constructor(poll, owner) {
    this.owner = owner;
    this.mirror = new Mirror(poll, {
      onEvent: (file) => this.#touched?.add(file),
      onNews: owner.onNews,
      onChange: (entry, before) => this.#before.has(entry) || this.#before.set(entry, before),
      onListing: (folder) => this.#adoptNew(folder),
    });
  }

  /**
   * Listens from now on in a folder and those above it, as the first build will want to know what happened there.
   * @param {string} folder
   */
  anticipate(folder) {
    const entry = this.mirror.add(folder);
    if (entry.state.kind === 'folder') this.mirror.listeners.add(entry);
  }

  /** @returns {'quiet' | 'saving' | 'changed'} `saving` if a file is gone or empty, as it is in the middle of a save. */
  check() {
    this.mirror.refresh();
    const changes = this.#changes().filter(({ entry }) => this.#roles.get(entry) !== FORMER);
    if (changes.length === 0) return 'quiet';
    const isMidSave = changes.some(({ entry: { state }, before }) =>
      state.kind === 'file' ? state.size === 0 : state.kind === 'absent' && before.kind !== 'absent',
    );
    return isMidSave ? 'saving' : 'changed';
  }

  /**
   * For a build that starts now.
   * @returns {import('../protocol.js').Changes}
   */
  take() {
    /** @type {import('../protocol.js').Changes} */
    const changes = { changed: [], moved: [] };
    for (const { entry, change } of this.#changes()) changes[change].push(entry.path);
    this.#before.clear();
    this.#doubts.clear();
    this.#touched = new Set();
    this.#resolvesAnew = changes.moved.length > 0;
    return changes;
  }

  #changes() {
    return [...new Set([...this.#before.keys(), ...this.#doubts.keys()])].flatMap((entry) => {
      const before = this.#before.get(entry) ?? entry.state;
      const change = this.#classify(entry, before);
      return change && this.mirror.entries.get(entry.path) === entry ? [{ entry, before, change }] : [];
    });
  }

  /**
   * @param {Entry} entry
   * @param {State} before
   */
  #classify(entry, before) {
    const roles = this.#roles.get(entry) ?? 0;
    if (roles === 0) return before.link === entry.state.link ? undefined : 'moved';
    if (entry.state.kind !== 'folder' && this.owner.isOutput(entry.path)) return undefined;
    const seen = compare(before, entry.state);
    const change = seen === 'moved' ? seen : (this.#doubts.get(entry) ?? seen);
    if (change !== 'changed') return change;
    if (roles & MISSING) return 'moved';
    return roles & (READ | DESCENDANT) ? change : undefined;
  }

  /**
   * After each build.
   * @param {Inputs} inputs The same object as last time if they are the same.
   * @param {number} since What was written before this moment, the build has seen.
   */
  follow(inputs, since) {
    if (inputs !== this.#inputs || this.#resolvesAnew) this.#assignRoles(inputs, since);
    this.#inputs = inputs;
    this.#touched = undefined;
  }

  /**
   * @param {Inputs} inputs
   * @param {number} since
   */
  #assignRoles({ files, folders, missing, links = [] }, since) {
    const { mirror } = this;
    const earlier = this.#roles;
    const heard = new Set(mirror.listeners.withEvents());
    this.#roles = new Map();
    for (const file of files) this.#assign(file, READ);
    for (const folder of folders) this.#assign(folder, LISTED);
    for (const file of missing) this.#assign(file, MISSING);
    for (const link of links) this.#assign(link, LINK);
    for (const entry of earlier.keys()) entry.isListed &&= this.#roleOfContents(entry) !== 0;
    // The map grows on the way, by what the folders hold.
    for (const entry of this.#roles.keys()) {
      if (!this.#roleOfContents(entry)) continue;
      if (entry.isListed) this.#adoptNew(entry);
      this.#list(entry);
    }

    for (const [entry, roles] of this.#roles) {
      const gained = roles & ~(earlier.get(entry) ?? 0);
      const doubt = gained && this.#doubt(entry, gained, since, heard);
      if (doubt) this.#doubts.set(entry, doubt);
    }
    for (const [entry, roles] of earlier) {
      if (this.#roles.has(entry)) continue;
      if (roles & (MEMBER | DESCENDANT) && this.#before.has(entry)) this.#roles.set(entry, roles);
      else if (roles & (READ | FORMER) && !this.#resolvesAnew) this.#roles.set(entry, FORMER);
    }
    mirror.retain(this.#roles.keys());
  }

  /**
   * The build has only just taken this interest in the path. Was it changed after the build had looked?
   * @param {Entry} entry
   * @param {number} gained Its new roles.
   * @param {number} since
   * @param {Set<Entry>} heard The folders whose events came in during the build.
   * @returns {'changed' | 'moved' | undefined}
   */
  #doubt(entry, gained, since, heard) {
    const { kind, changedAt } = entry.state;
    const wasTouched = this.#touched?.has(entry.path);
    if (kind === 'absent') {
      if (gained & MISSING && !(gained & READ)) return undefined;
      // A file that a plugin watches need never have existed. The folder above tells whether anything has gone.
      let [top, { parent }] = [entry, entry];
      while (parent?.state.kind === 'absent') [top, { parent }] = [parent, parent];
      if (!parent) return undefined;
      return (heard.has(parent) ? this.#touched?.has(top.path) : this.#isNewer(parent, since)) ? 'moved' : undefined;
    }
    if (gained & LINK && (wasTouched || linkedAt(entry.path) > since)) return 'moved';
    if (gained === LINK) return undefined;
    if (gained & MISSING) return kind === 'file' || !this.owner.isOutput(entry.path) ? 'moved' : undefined;
    if (kind === 'folder') return this.#isNewer(entry, since) ? 'moved' : undefined;
    if (!wasTouched && changedAt <= since) return undefined;
    return gained & READ && !this.#before.has(entry) ? 'changed' : 'moved';
  }

  /**
   * @param {Entry} folder
   * @param {number} since
   */
  #isNewer(folder, since) {
    return folder.state.changedAt > since && !this.owner.isOutput(folder.path);
  }

  /**
   * @param {string} file
   * @param {number} role
   */
  #assign(file, role) {
    if (this.owner.isIgnored(file)) return undefined;
    const entry = this.mirror.entries.get(file) ?? this.mirror.add(path.resolve(file));
    this.#roles.set(entry, (this.#roles.get(entry) ?? 0) | role);
    return entry;
  }

  /** @param {Entry} folder */
  #roleOfContents(folder) {
    const roles = this.#roles.get(folder) ?? 0;
    if (folder.state.kind !== 'folder') return 0;
    // A link could lead round in a circle.
    if (roles & READ || (roles & DESCENDANT && folder.state.link === undefined)) return DESCENDANT;
    return roles & LISTED ? MEMBER : 0;
  }

  /**
   * Gives a role to what the folder holds.
   * @param {Entry} folder
   * @param {(file: string) => boolean} [isWanted]
   * @returns {Entry[]}
   */
  #list(folder, isWanted = () => true) {
    const role = this.#roleOfContents(folder);
    if (!role) return [];
    folder.isListed = true;
    this.mirror.listen(folder);
    return namesIn(folder.path)
      .filter((name) => !TEMPORARY.test(name) && !NOT_ENTERED.has(name))
      .map((name) => path.join(folder.path, name))
      .filter((file) => isWanted(file) && !this.owner.isOutput(file))
      .flatMap((file) => this.#assign(file, role) ?? []);
  }

  /** @param {Entry} folder */
  #adoptNew(folder) {
    for (const entry of this.#list(folder, (file) => !this.mirror.entries.has(file))) {
      this.#before.set(entry, ABSENT);
      this.#adoptNew(entry);
      this.owner.onNews();
    }
  }

  close() {
    this.mirror.close();
    this.#roles.clear();
  }
}

module.exports = { Tracker };
