// Bundles all the packages of `prebundle` at once, each as an entry, so that what they share exists once.
//
//   importer ─▶ facade ─▶ gate ─▶ entry file ─▶ shared chunks, runtime, externals
//
// In a build, the gate's import is resolved only when every package is known. The facade is ready at once, imports and
// all, for plugins that load what they resolve.
'use strict';

const { isBuiltin } = require('node:module');
const { BundleError } = require('../errors.js');
const { withoutQuery } = require('../paths.js');
const { keyOf, toFileId } = require('./ids.js');
const { mergeConfigs } = require('./options.js');
const { bundleFor } = require('./report.js');
const { Resolver } = require('./resolve.js');

/** @typedef {import('./host.js').Demand} Demand */
/** @typedef {import('./host.js').Host} Host */
/** @typedef {import('./host.js').Resolution} Resolution */
/** @typedef {import('../../index.js').OutputChunk} OutputChunk */

/**
 * @typedef {object} Packages
 * @property {Map<string, OutputChunk>} modules The files that the host imports, by name.
 * @property {import('../../index.js').OutputFile[]} companions Those that are fetched by URL, such as workers.
 * @property {Map<string, Resolution>} externals By the specifier in the code.
 * @property {string[]} sources
 */

const ENTRY = '\0rsbundle-entry/';
const REQUIRED_EXTERNAL = '\0rsbundle-require/';
const EMPTY = '\0rsbundle-empty';
const HASHED_NAME = '[contenthash:16].js';
const PACKAGE = 'rsbundle:package';
const EXTERNAL = 'rsbundle:external';

/** The name under which Rollup's commonjs plugin looks for `module.exports`. */
const MODULE_EXPORTS = '__moduleExports';

/**
 * @param {import('./host.js').Request} request
 * @param {Host} host
 */
const entryNameOf = (request, host) => `${keyOf(request, host.configs.package.context)}.js`;

/**
 * @param {Host} host
 * @param {import('./host.js').Request} request
 * @returns {Promise<(source?: string) => { code: string, meta?: object }>} Writes a module that passes on the package's
 *   exports: from its entry file, unless another source is given.
 */
async function facadeWriter(host, request) {
  const isRequired = request.kind === 'require';
  const clauses = isRequired
    ? [`{ ${MODULE_EXPORTS}, ${MODULE_EXPORTS} as 'module.exports' }`]
    : ['*', ...((await hasDefaultExport(host, request.file)) ? ['{ default }'] : [])];
  return (source = toFileId(entryNameOf(request, host))) => ({
    code: clauses.map((clause) => `export ${clause} from ${JSON.stringify(source)};`).join('\n'),
    ...(isRequired && { meta: { commonjs: { isCommonJS: true } } }),
  });
}

/**
 * Builds the one file, with all that it imports left out.
 * @param {Host} host
 * @param {string} file
 */
async function hasDefaultExport(host, file) {
  /** @type {import('../../index.js').Config} */
  const alone = {
    entry: './package',
    devtool: false,
    // A worker cannot be external.
    resolveId: (_specifier, _importer, { kind }) => (kind === 'entry' ? file : kind === 'dynamic-import' && EMPTY),
    load: { filter: { id: /rsbundle-empty$/ }, handler: () => '' },
  };
  const { files } = await bundleFor({ ...host, warn() {} }, mergeConfigs(configOf(host), alone));
  return /** @type {OutputChunk} */ (files[0]).exports.includes('default');
}

/** @param {Host} host */
function configOf(host) {
  const output = { format: 'esm', filename: HASHED_NAME, chunkFilename: HASHED_NAME, asyncChunks: false };
  const optimization = { minimize: false, runtimeChunk: false, splitChunks: {} };
  return { ...mergeConfigs(host.configs.package, { optimization }), output };
}

/**
 * One export to a line, so that the line of an error tells which is missing.
 * @param {Demand} demand
 * @returns {string[]}
 */
function entryLinesOf({ request, names, isWhole }) {
  if (request.kind === 'require') return [`export const ${MODULE_EXPORTS} = require('${PACKAGE}');`];
  const exported = new Set([...[...names].sort(), ...(isWhole ? ['default'] : [])]);
  return [
    isWhole ? `export * from '${PACKAGE}';` : `import '${PACKAGE}';`,
    ...[...exported].map((name) => `export { ${JSON.stringify(name)} } from '${PACKAGE}';`),
    // The facade passes it on, whether or not anything takes it.
    ...(exported.has('default') ? [] : ['export default undefined;']),
  ];
}

class PackageBuild {
  /** @type {Map<string, Resolution>} */
  #externals = new Map();
  /** @type {Map<string, { file: string, lines: string[] }>} */
  #entries = new Map();

  /**
   * @param {Host} host
   * @param {Demand[]} demands
   */
  constructor(host, demands) {
    this.host = host;
    this.resolver = new Resolver(host, 'package');
    for (const demand of demands) {
      const entry = { file: demand.request.file, lines: entryLinesOf(demand) };
      this.#entries.set(ENTRY + entryNameOf(demand.request, host), entry);
    }
  }

  /**
   * @param {import('../../index.js').Config} [overrides]
   * @returns {Promise<Packages>}
   */
  async run(overrides) {
    const names = this.#entryNames();
    const entry = Object.fromEntries(names.map((name) => [name, { import: ENTRY + name, filename: name }]));
    /** @type {import('../../index.js').Config} */
    const own = {
      entry,
      resolveId: (specifier, importer, { kind }) => this.#resolve(specifier, importer, kind),
      load: (id) => this.#load(id),
    };
    try {
      return this.#sort(await bundleFor(this.host, mergeConfigs(configOf(this.host), own, overrides ?? {})));
    } catch (error) {
      if (!(error instanceof BundleError && this.#dropMissingNames(error))) throw error;
      return this.run(overrides);
    }
  }

  #entryNames() {
    return [...this.#entries.keys()].map((id) => id.slice(ENTRY.length)).sort();
  }

  /**
   * A name that an ES package lacks was a guess, or else a mistake that the host will show at the import.
   * @param {BundleError} error
   */
  #dropMissingNames({ errors }) {
    let hasDropped = false;
    for (const { code, file = '', line = 0 } of errors) {
      const lines = this.#entries.get(file)?.lines;
      if (!lines?.[line - 1] || (code !== 'MISSING_EXPORT' && code !== 'AMBIGUOUS_EXPORT')) continue;
      lines[line - 1] = '';
      hasDropped = true;
    }
    return hasDropped;
  }

  /**
   * @param {string} specifier
   * @param {string | undefined} importer
   * @param {import('../../index.js').ImportKind} kind
   */
  #resolve(specifier, importer, kind) {
    if (importer === undefined) return specifier;
    if (specifier === PACKAGE) return this.#entries.get(importer)?.file;
    if (specifier === EXTERNAL) return { id: importer.slice(REQUIRED_EXTERNAL.length, -'.js'.length), external: true };
    if (/^\.\.?(\/|$)/.test(specifier) && !importer.startsWith('\0') && !isStylesheet(specifier)) return null;
    return this.#resolveWithHost(specifier, importer, kind);
  }

  /**
   * @param {string} specifier
   * @param {string} importer
   * @param {import('../../index.js').ImportKind} kind
   */
  async #resolveWithHost(specifier, importer, kind) {
    let found = await this.resolver[isStylesheet(specifier) ? 'find' : 'byHost'](specifier, importer, kind);
    if (!found && isBuiltin(specifier)) found = { id: specifier, external: true };
    if (!found || (!found.external && !isStylesheet(found.id))) return found?.id;
    if (found.external) this.#externals.set(found.id, found);
    return kind === 'require-call' ? `${REQUIRED_EXTERNAL}${found.id}.js` : { id: found.id, external: true };
  }

  /** @param {string} id */
  #load(id) {
    // The host knows only `import`, under which a CommonJS module's exports are the default.
    if (id.startsWith(REQUIRED_EXTERNAL)) {
      return `import * as external from '${EXTERNAL}'; module.exports = 'default' in external ? external.default : external;`;
    }
    return this.#entries.get(id)?.lines.join('\n') ?? this.resolver.load(id);
  }

  /**
   * @param {import('../../index.js').BundleResult} result
   * @returns {Packages}
   */
  #sort({ files, stats }) {
    const chunks = new Map(files.flatMap((file) => (file.type === 'chunk' ? [[file.fileName, file]] : [])));
    const imported = new Set(this.#entryNames());
    for (const name of imported) for (const other of chunks.get(name)?.imports ?? []) imported.add(other);
    return {
      modules: new Map([...chunks].filter(([name]) => imported.has(name))),
      companions: files.filter(({ fileName }) => !imported.has(fileName)),
      externals: this.#externals,
      sources: stats.modules.map(({ id }) => id).filter((id) => !id.includes('rsbundle-')),
    };
  }
}

/**
 * Stylesheets are left to the host, which knows where its pages get theirs.
 * @param {string} specifier
 */
function isStylesheet(specifier) {
  return /\.(p?css|s[ac]ss|less|styl)$/i.test(withoutQuery(specifier));
}

/**
 * Resolves an import in one of the bundled files.
 * @param {Packages} packages
 * @param {string} specifier
 * @param {(fileName: string) => string} idOf
 * @returns {Resolution | null} Nothing for a stylesheet, which the host resolves.
 */
function resolveInPackages({ modules, externals }, specifier, idOf) {
  const fileName = specifier.replace(/^\.\//, '');
  if (modules.has(fileName)) return { id: idOf(fileName) };
  return externals.get(specifier) ?? (isBuiltin(specifier) ? { id: specifier, external: true } : null);
}

module.exports = { MODULE_EXPORTS, PackageBuild, entryNameOf, facadeWriter, resolveInPackages };
