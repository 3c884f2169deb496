// The files beside this one are joined into one script, which is compiled and shaken for each build.
// They are written in ES5, so that no target has to lower them. This lists what they expect to find.

// Replaced by literals.
declare const __HAS_GENERATORS: boolean;
declare const __HAS_ASYNC: boolean;
declare const __HAS_CHUNKS: boolean;
declare const __HAS_LAZY_CSS: boolean;
declare const __IS_HOT: boolean;
declare const __HOT_NAME: string;
declare const __HOT_ENTRIES: string[];
declare const __LOADING: 'import' | 'require' | 'script' | 'other';
declare const __IS_NODE: boolean;
declare const __IS_LIBRARY: boolean;
/** `null` stands for "auto". */
declare const __PUBLIC_PATH: string | null;
/** From the folder of the file that holds the runtime to the output folder, such as `../`. */
declare const __TO_ROOT: string;
declare const __CROSS_ORIGIN: string | null;

// Replaced by what would make a checker take these files for modules.
declare const __REQUIRE: (specifier: string) => any;
declare const __IMPORT_META: { url: string };
declare const __IMPORT: (url: string) => Promise<any>;

// Provided by the chunk.
declare const __runtime: object;
declare const __nodeModule: { createRequire(url: string): any };
declare const __nodeUrl: { fileURLToPath(url: string | URL): string };

// Provided by some hosts.
declare const require: any;
declare const module: any;
declare const __filename: string;
declare const __dirname: string;
declare const global: any;
declare const importScripts: (url: string) => void;

type Getters = Record<string, () => unknown>;

interface CommonJsModule {
  id: string;
  exports: any;
  loaded: boolean;
  /** By whether the importer follows Node's rules. */
  namespaces?: object[];
  amdModules?: Record<string, unknown>;
}

/** One group of ES modules, with the fields that the specification gives a cyclic module record. */
interface Unit {
  /** What other groups read from it. */
  exports: object;
  namespace?: any;
  body?: any;
  index?: number;
  ancestor?: number;
  /** Set once its whole cycle has been started. */
  root?: Unit;
  failure?: { error: unknown };
  hasAwait?: boolean;
  /** Its place among the modules that are waiting, or 0. */
  order?: number;
  pending?: number;
  parents?: Unit[];
  waiters?: Array<() => void>;
  required?: object;
}

/** The file's URL from the output folder, and either a way to load it or its key among the scripts. A stylesheet has neither. */
type ChunkFile = [url: string, source?: string | (() => any)];

/** What a module has said about updates since it last started. */
interface HotModule {
  /** Ids, by specifier. */
  imports: Record<string, string>;
  mayHaveComponents?: 1;
  acceptors: Acceptor[];
  disposers: Array<(data: object) => void>;
  pruners: Array<(data: object) => void>;
  rereaders: Array<[dependency: string, reread: () => void]>;
  declined: string[];
  listeners: Array<[event: string, listener: Function]>;
  /** What a stylesheet exports. */
  signature?: string;
  webpackHot?: object;
  viteHot?: object;
}

/** One call of `accept`. */
interface Acceptor {
  ids: string[];
  callback?: (updated: string[]) => void;
  onError?: (error: unknown, context: object) => void;
}

/** The module `owner` accepts the module `id`, which may be itself. */
interface Boundary {
  id: string;
  owner: string;
  acceptors: Acceptor[];
}

/** `lib/protocol.d.ts` describes this, and the update. */
interface HotRuntime {
  name: string;
  apply(
    update: { name: string; changed: string[]; removed: string[]; helpers: string[] },
    install: Function,
  ): Promise<string | undefined>;
  reload?: (reason: string) => void;
}
