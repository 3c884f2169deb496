// Serves scripts and packages to one environment of Vite's dev server, and builds them again after an edit.
'use strict';

const path = require('node:path');
const { isInside, withSlashes, withoutQuery } = require('../paths.js');
const { DevPackages } = require('./dev-packages.js');
const { OWN_ID, keyOf, toFileId, toFileName, toId, toRequest } = require('./ids.js');
const { withAbsoluteSources } = require('./maps.js');
const { REQUIRE_PREFIX } = require('./optimizer.js');
const { facadeWriter, resolveInPackages } = require('./packages.js');
const { findPackage, findScript } = require('./requests.js');
const { OWN_QUESTION, isOwnQuestion } = require('./resolve.js');
const { bundleScript, toChunk, withInlineMap } = require('./script.js');
const { readViteSettings } = require('./vite-settings.js');

/** @typedef {import('./host.js').Request} Request */
/** @typedef {import('./script.js').Script} Script */

/**
 * What a build has read. One that failed may be mended by a new file, too.
 * @typedef {{ files: Set<string>, hasFailed: boolean }} Inputs
 */

/** @typedef {Inputs & { id: string, request: Request, building?: Promise<Script> }} ScriptState */

/** Scripts are served below this, after Vite's `base`. */
const ROUTE = '@rsbundle/';

class DevEnvironment {
  /**
   * By the key in their URL.
   * @type {Map<string, ScriptState>}
   */
  #scripts = new Map();
  /**
   * A URL can spell out any id, so only those that were resolved here are loaded.
   * @type {Set<string>}
   */
  #issued = new Set();
  /** @type {Inputs} */
  #packageInputs = { files: new Set(), hasFailed: false };
  /**
   * The code of modules, for what they take from packages.
   * @type {Map<string, string>}
   */
  importers = new Map();

  /**
   * @param {any} server
   * @param {any} environment
   * @param {import('./options.js').Options} options
   */
  constructor(server, environment, options) {
    this.server = server;
    this.environment = environment;
    this.options = options;
    this.configs = readViteSettings(environment.config, options).configs;
    this.root = this.configs.script.context;
    this.packages = new DevPackages(this.#hostFor(this.#packageInputs), () => this.#reloadPackages());
  }

  /**
   * @param {Inputs} inputs
   * @returns {import('./host.js').Host}
   */
  #hostFor(inputs) {
    const { pluginContainer, logger } = this.environment;
    return {
      configs: this.configs,
      // `scan` asks for a package's own files, not for the copy that Vite's optimiser makes.
      resolve: (specifier, importer, kind) =>
        pluginContainer.resolveId(specifier, importer, { scan: true, custom: OWN_QUESTION, kind }),
      async load(id) {
        const loaded = await pluginContainer.load(id);
        return loaded?.code ?? loaded;
      },
      watch: (file) => {
        if (!inputs.files.has(file) && !file.includes('node_modules')) this.server.watcher.add(file);
        inputs.files.add(file);
      },
      warn: ({ message, id, loc, frame }) => {
        const place = id && `${path.relative(this.root, id)}${loc ? `:${loc.line}:${loc.column}` : ''}`;
        logger.warn([`[plugin rsbundle] ${message}`, place, frame].filter(Boolean).join('\n'));
      },
    };
  }

  /**
   * @param {string} specifier
   * @param {string | undefined} importer
   * @param {any} details
   */
  async resolveId(specifier, importer, details) {
    if (isOwnQuestion(details)) return null;
    if (OWN_ID.test(specifier)) return specifier;
    if (toFileName(importer)) return resolveInPackages(await this.packages.current(), specifier, toFileId);
    const request =
      (await findScript(this.packages.host, specifier, importer)) ?? (await this.#findPackage(specifier, importer));
    if (!request) return null;
    // What a URL asks for has the page as its importer.
    const isFromUrl = !importer || importer.endsWith('.html');
    if (isFromUrl && !this.#mayServe(request.file)) return null;
    if (request.specifier) this.packages.add(request, this.importers.get(importer ?? '') ?? '');
    const id = toId(request, this.root);
    this.#issued.add(id);
    return id;
  }

  /**
   * @param {string} written
   * @param {string | undefined} importer
   */
  #findPackage(written, importer) {
    // On the server, Node loads packages itself.
    if (this.environment.config.consumer === 'server') return undefined;
    const isRequired = written.startsWith(REQUIRE_PREFIX);
    const specifier = isRequired ? written.slice(REQUIRE_PREFIX.length) : written;
    return findPackage(this.packages.host, this.options, { specifier, importer, isRequired });
  }

  /**
   * Applies `server.fs`.
   * @param {string} id
   */
  #mayServe(id) {
    const { strict, allow } = this.server.config.server.fs;
    const file = withoutQuery(id);
    if (!strict || !path.isAbsolute(file)) return true;
    /** @param {string} folder */
    const contains = (folder) => isInside(folder, file);
    return allow.some(contains) && !this.server.config.fsDenyGlob(withSlashes(file));
  }

  /** @param {string} id */
  async load(id) {
    const fileName = toFileName(id);
    if (fileName) return this.#loadPackageFile(id, fileName);
    const request = this.#issued.has(id) && toRequest(id, this.root);
    if (!request) return null;
    const code = request.specifier
      ? (await this.#noting(this.#packageInputs, facadeWriter(this.packages.host, request)))().code
      : `export default ${JSON.stringify(await this.#valueOf(id, request))};`;
    return { code, map: { mappings: '' } };
  }

  /**
   * @param {string} id
   * @param {string} fileName
   */
  async #loadPackageFile(id, fileName) {
    // By then the first page's packages are known, which spares it a reload.
    await this.environment.waitForRequestsIdle(id);
    const chunk = await this.#noting(this.#packageInputs, this.packages.serve(fileName));
    // Only a page that is about to reload asks for a file that is gone.
    return chunk ? { code: chunk.code, map: withAbsoluteSources(chunk, this.root) } : 'export default () => {};';
  }

  /**
   * @param {string} id
   * @param {Request} request
   */
  async #valueOf(id, request) {
    const key = keyOf(request, this.root);
    const state = this.#scripts.get(key) ?? {
      id,
      request,
      files: new Set([withoutQuery(request.file)]),
      hasFailed: false,
    };
    this.#scripts.set(key, state);
    const script = await this.#build(state);
    if (request.kind === 'text') return withInlineMap(script);
    const { base, server } = this.server.config;
    return `${server.origin ?? ''}${base}${ROUTE}${key}/${encodeURI(script.fileName)}`;
  }

  /** @param {ScriptState} state */
  #build(state) {
    const host = this.#hostFor(state);
    // Without a hash, the URL outlasts edits.
    const output = { filename: '[name].js', ...host.configs.script.output };
    const configs = { ...host.configs, script: { ...host.configs.script, output } };
    state.building ??= this.#noting(state, bundleScript({ ...host, configs }, state.request));
    return state.building;
  }

  /**
   * @template T
   * @param {Inputs} inputs
   * @param {Promise<T>} building
   */
  async #noting(inputs, building) {
    inputs.hasFailed = true;
    const result = await building;
    inputs.hasFailed = false;
    return result;
  }

  /**
   * @param {string} route What follows `base` in a URL, decoded.
   * @returns {Promise<import('../../index.js').OutputFile | undefined>}
   */
  async fileAt(route) {
    if (!route.startsWith(ROUTE)) return this.packages.companion(path.posix.basename(route));
    const [key, ...rest] = route.slice(ROUTE.length).split('/');
    const state = this.#scripts.get(key);
    if (state?.request.kind !== 'url') return undefined;
    const script = await this.#build(state);
    return [toChunk(script), ...script.companions].find(({ fileName }) => fileName === rest.join('/'));
  }

  /**
   * @param {string} file
   * @param {string} event
   * @returns {(inputs: Inputs) => boolean}
   */
  static #concerns(file, event) {
    return ({ files, hasFailed }) => files.has(path.normalize(file)) || (hasFailed && event === 'create');
  }

  /**
   * Drops what was built from a file.
   * @param {string} file
   * @param {string} event
   */
  forget(file, event) {
    const concerns = DevEnvironment.#concerns(file, event);
    for (const state of this.#scripts.values()) if (concerns(state)) state.building = undefined;
    for (const node of this.scriptModulesOf(file, event)) this.environment.moduleGraph.invalidateModule(node);
    if (!concerns(this.#packageInputs)) return;
    this.packages.forget();
    if (this.#packageInputs.hasFailed) this.#reloadPackages();
  }

  /**
   * @param {string} file
   * @param {string} event
   */
  scriptModulesOf(file, event) {
    const states = [...this.#scripts.values()].filter(DevEnvironment.#concerns(file, event));
    return states.flatMap(({ id }) => this.environment.moduleGraph.getModuleById(id) ?? []);
  }

  #reloadPackages() {
    const { moduleGraph, hot } = this.environment;
    for (const [id, node] of moduleGraph.idToModuleMap) if (OWN_ID.test(id)) moduleGraph.invalidateModule(node);
    hot.send({ type: 'full-reload', path: '*' });
  }
}

module.exports = { DevEnvironment, ROUTE };
