/** Sizes are in bytes. A module's id is its path relative to the project, such as `'./src/a.js'`. */
export interface Stats {
  /** Every module that was loaded. */
  modules: ModuleStats[];
  /** `modules` holds the ids of the chunk's modules. */
  chunks: { fileName: string; name: string | null; size: number; modules: string[] }[];
  /** Milliseconds per phase. `load` covers resolving, reading and compiling. */
  time: { load: number; link: number; emit: number; write: number; total: number };
  /** Only with `stats: { reasons: true }` in the config. */
  reasons?: Reasons;
}

export interface ModuleStats {
  id: string;
  /** Of its source. */
  size: number;
}

/** Why the output holds what it does. A module is named by its index in `modules` here. */
export interface Reasons {
  /** Whether unused code is dropped at all: in development it is not. */
  isTreeShaken: boolean;
  modules: ModuleReasons[];
  /** The chunks, stylesheets and assets that come from modules, with how much of it each module wrote. The rest is the runtime and glue. */
  files: { fileName: string; size: number; isEntry: boolean; modules: { module: number; size: number }[] }[];
  /** Each holds modules that all reach one another through `import` and `require()`. */
  cycles: number[][];
}

export interface ModuleReasons {
  /** A file that is treated in two ways is two modules with one id. An external's id is its specifier. */
  id: string;
  type: 'esm' | 'commonjs' | 'json' | 'css' | 'asset' | 'external';
  size: number;
  isEntry: boolean;
  /** False if it was loaded, and then found to be of no use. */
  isIncluded: boolean;
  /** From the nearest `package.json` that has a name. `folder` is relative to the project. */
  package: { name: string; version: string | null; folder: string } | null;
  /** The requests that it makes, in source order. */
  imports: ImportReason[];
  /** Its own exports; for CommonJS, those that it visibly has. */
  exports: { name: string; isUsed: boolean; /** Modules whose remaining code reads it. */ usedBy: number[] }[];
  /** What keeps code of it beyond those exports. Only the first ten statements are listed. */
  keptBy: KeepReason[];
}

export interface ImportReason {
  module: number;
  kind: 'import' | 'require' | 'dynamic-import' | 'url' | 'worker';
  specifier: string;
  line: number;
  /** False if the code that made it was dropped. */
  isLive: boolean;
}

/** `line` counts from 1 and `column` from 0. `text` is the start of the statement, or of the line. */
export interface SourcePlace {
  module: number;
  line: number;
  column: number;
  text: string;
}

export type KeepReason =
  /** A statement of its own whose effect could be observed. */
  | ({ reason: 'side-effect' } & SourcePlace)
  /** Its CommonJS exports object is handed on or replaced there, so any property may be used. */
  | ({ reason: 'exports-escape' } & SourcePlace)
  /** Its namespace object is used whole there. */
  | ({ reason: 'namespace-escapes' } & SourcePlace)
  /** It is run for its effects, since the `package.json` of its package has no `sideEffects` field. */
  | { reason: 'no-side-effects-field' }
  /** It calls `eval` directly, which may look up any name. */
  | { reason: 'eval' }
  /** It is an entry whose exports the bundle exposes. */
  | { reason: 'entry-exports' };
