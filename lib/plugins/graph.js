// What plugins can learn about modules: Rust's facts once the graph is loaded, and what hooks have said.
'use strict';

const { outline, parse } = require('./parse.js');

/** @typedef {import('../protocol.js').ModuleFacts} ModuleFacts */
/** @typedef {import('../../types/plugins.js').ModuleInfo} ModuleInfo */
/** @typedef {import('../../types/plugins.js').ModuleOptions} ModuleOptions */
/** @typedef {'imports' | 'dynamicImports'} Edge */

/** Outlasts a build, as Rust does not ask again about a module that it kept. */
class ModuleRecord {
  isEntry = false;
  isExternal = false;
  /** @type {Record<string, string>} */
  attributes = {};
  /** @type {Record<string, any> | undefined} */
  #meta;
  /**
   * `null` leaves it to `package.json`.
   * @type {boolean | null}
   */
  sideEffects = null;
  /** @type {boolean | string} */
  syntheticNamedExports = false;
  /**
   * As the `transform` hooks left it, if they have seen it.
   * @type {string | null}
   */
  code = null;
  /** @type {Set<string> | undefined} */
  watchFiles;
  /**
   * The ids that `this.load` resolved, before Rust did.
   * @type {Partial<Record<Edge, string[]>> | undefined}
   */
  foreseen;
  /** Whether its `load` and `transform` hooks have begun. What they say outranks any resolution. */
  hasBegun = false;
  /** @type {Partial<ModuleOptions> | undefined} */
  resolution;
  /** @type {ModuleInfo | undefined} */
  #info;
  #graph;

  /**
   * @param {string} id
   * @param {Graph} graph
   */
  constructor(id, graph) {
    this.id = id;
    this.#graph = graph;
  }

  get meta() {
    return (this.#meta ??= {});
  }

  get info() {
    return (this.#info ??= createInfo(this, this.#graph));
  }

  /** Goes back to what its resolution said. */
  reset() {
    if (this.hasBegun) {
      Object.assign(this, { sideEffects: null, syntheticNamedExports: false, hasBegun: false });
      this.#meta = undefined;
      this.update(this.resolution ?? {});
    }
    this.code = null;
    this.watchFiles = this.foreseen = undefined;
  }

  /** @param {Partial<ModuleOptions>} options From a hook. */
  update({ meta, moduleSideEffects, syntheticNamedExports }) {
    if (meta) Object.assign(this.meta, meta);
    if (moduleSideEffects != null) this.sideEffects = Boolean(moduleSideEffects);
    if (syntheticNamedExports != null) this.syntheticNamedExports = syntheticNamedExports;
  }
}

/**
 * Like Rollup's, it is live: one that was taken in `transform` knows its importers in `buildEnd`.
 * @param {ModuleRecord} record
 * @param {Graph} graph
 * @returns {ModuleInfo}
 */
function createInfo(record, graph) {
  const { id } = record;
  const facts = () => graph.factsOf(id);
  /** @type {{ code: string | null, ast: any }} */
  let parsed = { code: null, ast: null };
  /** @param {Edge} edge */
  const targets = (edge) => facts()?.[edge].map((index) => graph.modules[index].id) ?? record.foreseen?.[edge] ?? [];
  /** @param {Edge} edge */
  const resolutions = (edge) =>
    targets(edge).map((target) => {
      const { isExternal, attributes, meta, moduleSideEffects } = graph.recordOf(target).info;
      const rest = { attributes, meta, moduleSideEffects, resolvedBy: 'rsbundle', syntheticNamedExports: false };
      return { id: target, external: isExternal, ...rest };
    });

  return {
    id,
    implicitlyLoadedAfterOneOf: [],
    implicitlyLoadedBefore: [],
    syntheticNamedExports: false,
    get meta() {
      return record.meta;
    },
    get attributes() {
      return record.attributes;
    },
    get isEntry() {
      return facts()?.isEntry ?? record.isEntry;
    },
    get isExternal() {
      return facts()?.isExternal ?? record.isExternal;
    },
    get isIncluded() {
      return graph.isIncluded(id);
    },
    get moduleSideEffects() {
      return record.sideEffects ?? facts()?.hasSideEffects ?? true;
    },
    set moduleSideEffects(moduleSideEffects) {
      record.update({ moduleSideEffects });
    },
    get code() {
      return (record.code ??= graph.codeOf(id));
    },
    get ast() {
      const { code } = this;
      if (code !== parsed.code) parsed = { code, ast: tryParse(code, id) };
      return parsed.ast;
    },
    get exports() {
      return this.isExternal ? null : (facts()?.exports ?? (this.ast && outline(this.ast).exports));
    },
    get hasDefaultExport() {
      return this.exports?.includes('default') ?? null;
    },
    get importedIds() {
      return targets('imports');
    },
    get importedIdResolutions() {
      return resolutions('imports');
    },
    get dynamicallyImportedIds() {
      return targets('dynamicImports');
    },
    get dynamicallyImportedIdResolutions() {
      return resolutions('dynamicImports');
    },
    get importers() {
      return graph.importersOf(id, 'imports');
    },
    get dynamicImporters() {
      return graph.importersOf(id, 'dynamicImports');
    },
  };
}

/**
 * A stylesheet has no tree, and a syntax error is for the compiler to report.
 * @param {string | null} code
 * @param {string} id
 */
function tryParse(code, id) {
  try {
    return code === null ? null : parse(code, { allowReturnOutsideFunction: true }, id);
  } catch {
    return null;
  }
}

/** Rust's facts about one `load`. Each part is made on first use. */
class Snapshot {
  /** @type {ModuleFacts[] | undefined} */
  #modules;
  /** @type {Map<string, number> | undefined} */
  #indices;
  /** @type {Partial<Record<Edge, string[][]>>} */
  #importers = {};

  /** @param {() => string} read */
  constructor(read) {
    this.read = read;
  }

  /** @returns {ModuleFacts[]} */
  get modules() {
    return (this.#modules ??= JSON.parse(this.read()));
  }

  get indices() {
    return (this.#indices ??= new Map(this.modules.map(({ id }, index) => [id, index])));
  }

  /** @param {Edge} edge */
  importers(edge) {
    if (this.#importers[edge]) return this.#importers[edge];
    const lists = this.modules.map(() => /** @type {string[]} */ ([]));
    for (const facts of this.modules) for (const target of new Set(facts[edge])) lists[target].push(facts.id);
    return (this.#importers[edge] = lists);
  }
}

class Graph {
  /** @type {Map<string, ModuleRecord>} */
  records = new Map();
  /**
   * Nothing while Rust is loading.
   * @type {Snapshot | undefined}
   */
  snapshot;
  /**
   * The ids of the modules that are in the output, once there is one.
   * @type {(() => Set<string>) | undefined}
   */
  included;
  /** @type {import('../protocol.js').NativeSession | undefined} */
  #native;

  get modules() {
    return this.snapshot?.modules ?? [];
  }

  startLoading() {
    this.snapshot = this.included = undefined;
  }

  /**
   * @param {import('../protocol.js').NativeSession} native
   * @param {boolean} isShown Whether a plugin may get hold of the facts, and so read them after the session has closed.
   */
  finishLoading(native, isShown) {
    const json = isShown ? native.modules() : undefined;
    this.#native = native;
    this.snapshot = new Snapshot(() => json ?? native.modules());
  }

  /** @param {string} id */
  recordOf(id) {
    let record = this.records.get(id);
    if (!record) this.records.set(id, (record = new ModuleRecord(id, this)));
    return record;
  }

  /**
   * Takes in a resolution.
   * @param {import('../../types/plugins.js').PluginLoadOptions} resolution
   */
  meet(resolution) {
    const record = this.recordOf(resolution.id);
    record.resolution = resolution;
    if (record.hasBegun) return record;
    record.update(resolution);
    record.isExternal = Boolean(resolution.external);
    record.attributes = resolution.attributes ?? record.attributes;
    return record;
  }

  /** @param {string} id */
  has(id) {
    return this.snapshot?.indices.has(id) ?? false;
  }

  /** @param {string} id */
  factsOf(id) {
    return /** @type {ModuleFacts | undefined} */ (this.modules[this.snapshot?.indices.get(id) ?? -1]);
  }

  /** @param {string} id */
  codeOf(id) {
    const index = this.snapshot?.indices.get(id);
    return index === undefined ? null : (this.#native?.moduleCode(index) ?? null);
  }

  /**
   * @param {string} id
   * @param {Edge} edge
   */
  importersOf(id, edge) {
    return this.snapshot?.importers(edge)[this.snapshot.indices.get(id) ?? -1]?.toSorted() ?? [];
  }

  /** @param {string} id */
  isIncluded(id) {
    return this.included && !this.factsOf(id)?.isExternal ? this.included().has(id) : null;
  }

  ids() {
    return (this.snapshot?.indices ?? this.records).keys();
  }

  /** @param {string} id */
  infoOf(id) {
    return this.records.has(id) || this.has(id) ? this.recordOf(id).info : null;
  }
}

module.exports = { Graph, ModuleRecord };
