// `resolveId`, `resolveDynamicImport` and `this.resolve`.
'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { readResolvedId } = require('../callbacks.js');
const { callHook } = require('./call.js');
const { wrongResult } = require('./logs.js');
const { parseAttributes } = require('./parse.js');

/** @typedef {import('../../types/plugins.js').PluginResolvedId} Resolution */
/** @typedef {import('./hooks.js').Owner} Owner */
/** @typedef {{ owner: Owner, specifier: string, importer: string | undefined }} Skip A `this.resolve` under way. */
/**
 * @typedef {object} Request
 * @property {string} specifier
 * @property {string | undefined} importer
 * @property {import('../../index.js').ImportKind} kind
 * @property {Record<string, string>} attributes
 * @property {object} custom
 * @property {Skip[]} skips
 */

/**
 * To Rollup the entry `src/main.js` is a file. To webpack, and so to the resolver, it is in a package.
 * @param {string} specifier
 * @param {string} context
 */
function asEntry(specifier, context) {
  if (/^\.\.?[/\\]|\0/.test(specifier) || path.isAbsolute(specifier)) return specifier;
  const file = path.resolve(context, specifier);
  return ['', '.mjs', '.js'].some((extension) => fs.existsSync(file + extension)) ? `./${specifier}` : specifier;
}

/**
 * @param {any} result What a hook, or Rust, gave.
 * @param {Request} request
 * @param {string} resolvedBy
 * @returns {Resolution}
 */
function toResolution(result, { specifier, attributes }, resolvedBy) {
  const resolved = readResolvedId(result, specifier);
  if (!resolved) throw wrongResult(result, 'an id, { id }, false');
  return {
    ...resolved,
    attributes: result.attributes ?? attributes,
    meta: result.meta ?? {},
    resolvedBy: result.resolvedBy ?? resolvedBy,
    syntheticNamedExports: result.syntheticNamedExports ?? false,
  };
}

/** @type {(skips: Skip[], owner: Owner, specifier: string, importer: string | undefined) => boolean} */
const isSkipped = (skips, owner, specifier, importer) =>
  skips.some((skip) => skip.owner === owner && skip.specifier === specifier && skip.importer === importer);

class Resolver {
  /** @param {import('./driver.js').Driver} driver */
  constructor(driver) {
    this.driver = driver;
  }

  /**
   * @param {import('../protocol.js').Questions['pluginResolve']['asks']} question
   * @returns {import('../steps.js').Steps<import('../protocol.js').ResolvedId | null>}
   */
  *answer({ specifier, importer, kind, attributes, resolveDynamicImport, resolveId }) {
    const { hooks, graph } = this.driver;
    const chain = [
      ...resolveDynamicImport.map((index) => hooks.resolveDynamicImport[index]),
      ...resolveId.map((index) => hooks.resolveId[index]),
    ];
    /** @type {Request} */
    const request = {
      specifier,
      importer: importer ?? undefined,
      kind,
      attributes: parseAttributes(attributes),
      custom: {},
      skips: [],
    };
    const resolution = yield* this.#askPlugins(chain, request);
    if (!resolution) return null;
    const { id, external } = resolution;
    const record = graph.meet(resolution);
    record.isEntry ||= kind === 'entry';
    return { id, external: Boolean(external), moduleSideEffects: record.sideEffects };
  }

  /**
   * `this.resolve`.
   * @param {Owner | undefined} owner Who is asking.
   * @param {import('./call.js').Subject} subject What it is busy with.
   * @param {string} specifier
   * @param {string} [importer]
   * @param {import('../../types/plugins.js').PluginResolveOptions} [options]
   * @returns {import('../steps.js').Steps<Resolution | null>}
   */
  *resolveFor(owner, subject, specifier, importer, { attributes = {}, custom = {}, skipSelf = true, ...options } = {}) {
    const { session, settings, hooks } = this.driver;
    if (typeof specifier !== 'string') throw new TypeError('this.resolve() takes the specifier as a string');
    importer ||= undefined;
    let skips = subject.skips ?? [];
    if (owner && skipSelf) {
      // Two plugins would hand the request back and forth for ever.
      if (isSkipped(skips, owner, specifier, importer)) return null;
      skips = [...skips, { owner, specifier, importer }];
    }
    // A plugin that redirects a `require()` means to keep the conditions of one.
    const usualKind = subject.kind && subject.kind !== 'entry' ? subject.kind : 'import-statement';
    const kind = options.kind ?? ((options.isEntry ?? !importer) ? 'entry' : usualKind);
    const request = { specifier, importer, kind, attributes, custom, skips };

    const builtIn = yield session.run('resolve', {
      specifier: importer ? specifier : asEntry(specifier, settings.context),
      importer: importer ?? null,
      kind,
    });
    if (!builtIn?.isFinal && hooks.resolveId.length > 0) {
      const chain = session.native.accepting('resolveId', specifier).map((index) => hooks.resolveId[index]);
      const resolution = yield* this.#askPlugins(chain, request);
      if (resolution) return resolution;
    }
    return builtIn && toResolution(builtIn, request, 'rsbundle');
  }

  /**
   * @param {import('./hooks.js').Hook[]} chain
   * @param {Request} request
   * @returns {import('../steps.js').Steps<Resolution | null>}
   */
  *#askPlugins(chain, request) {
    const { specifier, importer, kind, attributes, custom, skips } = request;
    const options = { attributes, custom, isEntry: kind === 'entry', kind };
    for (const hook of chain) {
      if (isSkipped(skips, hook.owner, specifier, importer)) continue;
      const resolution = yield* callHook(this.driver, hook, [specifier, importer, options], request, (result) =>
        result === '' ? null : toResolution(result, request, hook.owner.name),
      );
      if (resolution) return resolution;
    }
    return null;
  }
}

module.exports = { Resolver, asEntry };
