// The hooks for a host that builds: Rollup, or Rolldown under Vite.
'use strict';

const path = require('node:path');
const { OWN_ID, SCRIPT_QUERY, nameOf, toFileName, toFilePath, toId, toRequest } = require('./ids.js');
const { isPrebundled } = require('./options.js');
const { Prebundle } = require('./prebundle.js');
const { Publisher } = require('./publish.js');
const { reporting } = require('./report.js');
const { findPackage, findScript } = require('./requests.js');
const { OWN_QUESTION, isOwnQuestion } = require('./resolve.js');
const { bundleScript, withInlineMap } = require('./script.js');

/** @typedef {import('./host.js').Host} Host */
/** @typedef {import('./host.js').Request} Request */
/** @typedef {import('./script.js').Script} Script */

/**
 * What is known when a build starts.
 * @typedef {object} Settings
 * @property {Host['configs']} configs
 * @property {boolean} [hasCommonJsPlugin]
 * @property {boolean | 'inline' | 'hidden'} [sourcemap] Unless each output decides for itself.
 */

/** @param {unknown} sourcemap */
const showsMaps = (sourcemap) => Boolean(sourcemap) && sourcemap !== 'hidden';

/** One build of the host. */
class Build {
  /** @type {Map<string, { script: Script, reference?: string }>} */
  scripts = new Map();
  /**
   * What loading a module threw, by its id.
   * @type {Map<string, unknown>}
   */
  failures = new Map();
  /** @type {Map<string, Promise<Request | undefined>>} */
  #packages = new Map();

  /**
   * @param {import('./options.js').Options} options
   * @param {Settings} settings
   * @param {boolean} isRollup
   */
  constructor(options, settings, isRollup) {
    this.options = options;
    this.settings = settings;
    this.isRollup = isRollup;
    this.root = settings.configs.script.context;
    this.prebundle = options.prebundle.length > 0 ? new Prebundle(isRollup) : undefined;
  }

  /**
   * @param {any} context
   * @returns {Host}
   */
  hostFor(context) {
    const { configs, hasCommonJsPlugin } = this.settings;
    return {
      configs,
      async resolve(specifier, importer, kind) {
        // The commonjs plugin loads and compiles whatever is resolved, unless that is for a `require`.
        const isRequire = kind === 'require-call' || Boolean(hasCommonJsPlugin);
        const custom = { ...OWN_QUESTION, 'node-resolve': { isRequire } };
        const found = await context.resolve(specifier, importer, {
          custom,
          kind: kind === 'require-call' ? kind : 'import-statement',
        });
        const hasWrongConditions = isRequire && kind !== 'require-call' && found?.resolvedBy === 'node-resolve';
        return hasWrongConditions && !found.external ? null : found;
      },
      load: async (id) => (await context.load({ id })).code,
      watch: (file) => context.addWatchFile(file),
      warn: (log) => context.warn(log),
    };
  }

  /**
   * @param {any} context
   * @param {string} specifier
   * @param {string | undefined} importer
   * @param {any} details
   */
  async resolveId(context, specifier, importer, details) {
    const { prebundle, root } = this;
    if (isOwnQuestion(details)) return null;
    if (OWN_ID.test(specifier)) {
      const fileName = toFileName(specifier);
      const gate = importer && fileName && toRequest(importer, root);
      // Waiting here, not in `load`, keeps Rollup's limited slots for reading files free.
      if (gate) await prebundle?.prepare(context, this.hostFor(context), gate);
      return fileName ? toFilePath(fileName, root) : specifier;
    }
    const bundledImporter = toFileName(importer);
    if (bundledImporter) return prebundle?.resolve(specifier, bundledImporter, root);
    if (details.isEntry && prebundle && this.isRollup && !SCRIPT_QUERY.test(specifier)) {
      return prebundle.graph.track(context.resolve(specifier, importer, { ...details, skipSelf: true }));
    }
    const request = SCRIPT_QUERY.test(specifier)
      ? await findScript(this.hostFor(context), specifier, importer)
      : importer && (await this.#findPackage(context, specifier, importer, details));
    return request ? toId(request, root) : null;
  }

  /**
   * @param {any} context
   * @param {string} specifier
   * @param {string} importer
   * @param {any} details
   */
  #findPackage(context, specifier, importer, details) {
    if (!isPrebundled(this.options, specifier)) return undefined;
    const isRequired = details.kind === 'require-call' || Boolean(details.custom?.['node-resolve']?.isRequire);
    const key = JSON.stringify([specifier, path.dirname(importer), isRequired]);
    if (!this.#packages.has(key)) {
      this.#packages.set(key, findPackage(this.hostFor(context), this.options, { specifier, importer, isRequired }));
    }
    return this.#packages.get(key);
  }

  /**
   * @param {any} context
   * @param {string} id
   */
  async load(context, id) {
    this.prebundle?.graph.noteLoad(id);
    const fileName = toFileName(id);
    if (fileName) return this.prebundle?.load(fileName, this.root);
    const request = toRequest(id, this.root);
    if (!request) return null;
    const host = this.hostFor(context);
    const loaded = request.specifier
      ? await this.prebundle?.loadFacade(host, request, id)
      : await this.#loadScript(context, id, request);
    return { ...loaded, map: { mappings: '' } };
  }

  /**
   * @param {any} context
   * @param {string} id
   * @param {Request} request
   */
  async #loadScript(context, id, request) {
    const script = await bundleScript(this.hostFor(context), request);
    if (request.kind === 'text') {
      this.scripts.set(id, { script });
      const value = this.isRollup ? 'import.meta.RSBUNDLE_SCRIPT' : quoteScript(script, this.settings.sourcemap);
      return { code: `export default ${value};`, moduleSideEffects: false };
    }
    const isNamedByUser = this.options.config.output?.filename !== undefined;
    const name = isNamedByUser ? { fileName: script.fileName } : { name: `${nameOf(request)}.js` };
    const reference = context.emitFile({ type: 'asset', source: script.code, ...name });
    this.scripts.set(id, { script, reference });
    return { code: `export default import.meta.ROLLUP_FILE_URL_${reference};`, moduleSideEffects: false };
  }

  /**
   * @param {any} context
   * @param {any} output
   * @param {Record<string, any>} files
   */
  publish(context, output, files) {
    const publisher = new Publisher(context, output, this.root);
    for (const id of [...this.scripts.keys()].sort()) {
      const { script, reference } = /** @type {{ script: Script, reference?: string }} */ (this.scripts.get(id));
      if (!reference) continue;
      const fileName = context.getFileName(reference);
      publisher.completeScript(script, files[fileName]);
      publisher.addFiles(script.companions, fileName === script.fileName ? '.' : path.posix.dirname(fileName));
    }
    // A package looks for its files beside the chunk that it ends up in.
    const companions = this.prebundle?.rounds.flatMap((round) => round.companions) ?? [];
    for (const { fileName, moduleIds } of companions.length > 0 ? Object.values(files) : []) {
      if (moduleIds?.some(toFileName)) publisher.addFiles(companions, path.posix.dirname(fileName));
    }
  }
}

/**
 * @param {Script} script
 * @param {unknown} sourcemap The host's setting.
 */
function quoteScript(script, sourcemap) {
  return JSON.stringify(showsMaps(sourcemap) ? withInlineMap(script) : script.code);
}

/**
 * @param {import('./options.js').Options} options
 * @param {(context: any, inputOptions: any) => Settings | Promise<Settings>} readSettings
 */
function createBuildHooks(options, readSettings) {
  /** @type {WeakMap<object, Build>} */
  const builds = new WeakMap();
  /** @param {any} context */
  const isRollup = (context) => !context.meta.rolldownVersion;
  /**
   * One plugin may serve several builds at once. Rollup has a `getModuleInfo` for each.
   * @param {any} context
   */
  const keyOf = (context) => (isRollup(context) ? context.getModuleInfo : (context.environment ?? options));
  /** @param {any} context */
  const buildOf = (context) => /** @type {Build} */ (builds.get(keyOf(context)));
  /** @param {RegExp[]} id */
  const unlessPrebundling = (...id) => (options.prebundle.length > 0 ? {} : { filter: { id } });

  /** @type {Record<string, any> & ThisType<any>} */
  const hooks = {
    buildStart: {
      order: 'pre',
      sequential: true,
      handler: reporting(async function (inputOptions) {
        builds.set(keyOf(this), new Build(options, await readSettings(this, inputOptions), isRollup(this)));
      }),
    },
    resolveId: {
      order: 'pre',
      ...unlessPrebundling(SCRIPT_QUERY, OWN_ID),
      handler: reporting(function (specifier, importer, details) {
        return buildOf(this).resolveId(this, specifier, importer, details);
      }),
    },
    load: {
      order: 'pre',
      ...unlessPrebundling(OWN_ID),
      handler: reporting(function (id) {
        return buildOf(this).load(this, id);
      }),
    },
    buildEnd: reporting(function (error) {
      const build = buildOf(this);
      build?.prebundle?.end(this, build.hostFor(this), Boolean(error));
    }),
    generateBundle: {
      order: 'pre',
      handler: reporting(function (output, files) {
        buildOf(this).publish(this, output, files);
      }),
    },
  };
  return { hooks, buildOf };
}

module.exports = { createBuildHooks, quoteScript };
