// Finds a module by asking the host, and rsbundle's own resolver for whatever the host leaves open.
'use strict';

const path = require('node:path');
const { isFile } = require('../disk.js');
const { withoutQuery } = require('../paths.js');
const { toRequest } = require('./ids.js');

/** @typedef {import('./host.js').Host} Host */
/** @typedef {import('./host.js').Resolution} Resolution */
/** @typedef {import('../../index.js').ImportKind} ImportKind */

/** In `custom`, this marks a question of the plugin's own, which its `resolveId` hook must pass over. */
const OWN_QUESTION = { rsbundle: { isOwnQuestion: true } };

/** @param {{ custom?: any } | undefined} options Those of a `resolveId` hook. */
const isOwnQuestion = (options) => Boolean(options?.custom?.rsbundle?.isOwnQuestion);

/** @param {string} id */
function isOnDisk(id) {
  if (!path.isAbsolute(id) || id.includes('\0')) return false;
  return [id, withoutQuery(id)].some(isFile);
}

/** The resolution of one kind of build. */
class Resolver {
  /**
   * @param {Host} host
   * @param {'script' | 'package'} purpose
   */
  constructor(host, purpose) {
    this.host = host;
    this.config = host.configs[purpose];
  }

  /**
   * The host's answer, if it has one.
   * @param {string} specifier
   * @param {string | undefined} importer
   * @param {ImportKind} kind
   * @returns {Promise<Resolution | null>}
   */
  async byHost(specifier, importer, kind) {
    const found = await this.host.resolve(specifier, importer, kind);
    if (!found || found.external) return found;
    const id = toRequest(found.id, this.config.context)?.file ?? found.id;
    if (id.startsWith('\0')) return { id };
    if (isOnDisk(id)) return { id: path.normalize(withoutQuery(id)) + id.slice(withoutQuery(id).length) };
    // With no node-resolve plugin after it, an alias gives a package's name, or a path without its extension.
    return (await this.byItself(id, importer, kind)) ?? { id };
  }

  /**
   * @param {string} specifier
   * @param {string | undefined} importer
   * @param {ImportKind} kind
   * @returns {Promise<Resolution | null>}
   */
  async byItself(specifier, importer, kind) {
    const { Session } = require('../session.js');
    const { context, mode, target, virtual, resolve } = this.config;
    const config = { context, mode, target, virtual, resolve: { ...resolve, plugins: undefined } };
    const session = new Session(config, {}, false);
    try {
      return await session.run('resolve', { specifier, importer: importer ?? null, kind });
    } finally {
      session.native.close();
    }
  }

  /**
   * @param {string} specifier
   * @param {string | undefined} importer
   * @param {ImportKind} kind
   */
  async find(specifier, importer, kind) {
    return (await this.byHost(specifier, importer, kind)) ?? this.byItself(specifier, importer, kind);
  }

  /**
   * For `load`: the text of the host's virtual modules, and of Vite's `?raw` imports.
   * @param {string} id
   */
  load(id) {
    return isOnDisk(id) && !/[?&]raw(&|$)/.test(id) ? null : this.host.load(id);
  }
}

module.exports = { OWN_QUESTION, Resolver, isOnDisk, isOwnQuestion };
