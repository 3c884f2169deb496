// Rollup plugins, as rsbundle runs them. These types stand alone: Rollup need not be installed.

import type { ImportKind } from '../index.js';

type Awaitable<Value> = Value | PromiseLike<Value>;
type OneOrMany<Value> = Value | Value[];
type Nothing = null | undefined | void;

/**
 * What `plugins` takes as a Rollup plugin: one of the type {@link Plugin}, or one that was typed for Rollup, Rolldown or
 * Vite. The hooks of those declare a `this` with members that only their own host has.
 */
export type AnyRollupPlugin = Plugin | ForeignPlugin;

/** A plugin that was typed for another host. */
export interface ForeignPlugin {
  name: string;
}

/** A Rollup plugin. */
export interface Plugin<Api = any> extends PluginHooks {
  /** Names the plugin in errors and warnings. */
  name: string;
  version?: string;
  /** For other plugins, which find this one in `options.plugins`. */
  api?: Api;
  /** Moves the plugin before or after those that do not say, as in Vite. */
  enforce?: 'pre' | 'post';
  /** As in Vite. Every build is a `'build'`, so a plugin for `'serve'` is left out. */
  apply?: 'build' | 'serve' | ((config: any, environment: any) => boolean);
}

/** A method, so that its parameters are compared both ways: Rollup declares them with more members. */
type Handler<This, Parameters extends unknown[], Result> = {
  handler(this: This, ...parameters: Parameters): Awaitable<Result>;
}['handler'];

/** A function, or an object that says when to call it. */
export type PluginHook<Callback, Extra = {}> =
  | Callback
  | ({
      handler: Callback;
      /** Moves this hook before or after the same hook of other plugins. */
      order?: 'pre' | 'post' | null;
    } & Extra);

type InOrder<Parameters extends unknown[], Result = unknown, This = PluginContext> = PluginHook<
  Handler<This, Parameters, Result>
>;

type InParallel<Parameters extends unknown[]> = PluginHook<
  Handler<PluginContext, Parameters, unknown>,
  {
    /** Waits for the same hook of earlier plugins, and makes later ones wait. */
    sequential?: boolean;
  }
>;

type Addon = PluginHook<string | Handler<PluginContext, [chunk: RenderedChunk], string | Nothing>>;

/** `exclude` outranks `include`. */
export type PluginFilter =
  OneOrMany<string | RegExp> | { include?: OneOrMany<string | RegExp>; exclude?: OneOrMany<string | RegExp> };

interface IdFiltered {
  /** Tested in Rust. A string is a glob. */
  filter?: { id?: PluginFilter };
}

interface CodeFiltered {
  /** Tested in Rust. A string is a glob for `id`, and a substring for `code`. */
  filter?: { id?: PluginFilter; code?: PluginFilter };
}

/** In the order of a build. */
export interface PluginHooks {
  /** Changes `input`, `external` or `plugins`. It runs once, in watch mode too. */
  options?: InOrder<[options: Record<string, any>], object | Nothing, MinimalPluginContext>;
  /** Changes the format, the folder, the names of files or the addons. It runs right after `options`. */
  outputOptions?: InOrder<[options: Record<string, any>], object | Nothing, MinimalPluginContext>;
  /** In watch mode, before a rebuild: once for each file that changed. */
  watchChange?: InParallel<[id: string, change: { event: 'create' | 'update' | 'delete' }]>;
  buildStart?: InParallel<[options: PluginInputOptions]>;
  /** Says which module a request means. The first plugin to answer wins. */
  resolveId?: PluginHook<
    Handler<
      PluginContext,
      [specifier: string, importer: string | undefined, options: ResolveHookOptions],
      ResolveHookResult
    >,
    IdFiltered
  >;
  /** Comes before `resolveId` for an `import()` of a string. */
  resolveDynamicImport?: InOrder<
    [specifier: any, importer: string, options: { attributes: Record<string, string> }],
    ResolveHookResult
  >;
  /** Gives a module's source. The first plugin to answer wins. */
  load?: PluginHook<
    Handler<PluginContext, [id: string, options?: ModuleHookOptions], string | SourceDescription | Nothing>,
    IdFiltered
  >;
  /** Changes a module's source, before its types and JSX are compiled. */
  transform?: PluginHook<
    Handler<
      TransformPluginContext,
      [code: string, id: string, options?: ModuleHookOptions],
      string | Partial<SourceDescription> | Nothing
    >,
    CodeFiltered
  >;
  /** Once for each module, when the graph is loaded. */
  moduleParsed?: InParallel<[info: ModuleInfo]>;
  buildEnd?: InParallel<[error?: Error]>;
  renderStart?: InParallel<[outputOptions: PluginOutputOptions, inputOptions: PluginInputOptions]>;
  /** Text for the top of a chunk. */
  banner?: Addon;
  /** Text for the top of a chunk, inside the format's wrapper. */
  intro?: Addon;
  /** Text for the end of a chunk, inside the format's wrapper. */
  outro?: Addon;
  /** Text for the end of a chunk. */
  footer?: Addon;
  /** Changes a chunk's code. Hashes and the source map follow. */
  renderChunk?: InOrder<
    [code: string, chunk: RenderedChunk, options: PluginOutputOptions, meta: { chunks: Record<string, RenderedChunk> }],
    string | { code: string; map?: PluginSourceMapInput } | Nothing
  >;
  /** Gives more text for a chunk's hash to depend on. */
  augmentChunkHash?: InOrder<[chunk: RenderedChunk], string | Nothing>;
  renderError?: InParallel<[error?: Error]>;
  /** Reads, changes, adds or deletes files before they are written. */
  generateBundle?: InOrder<[options: PluginOutputOptions, bundle: PluginBundle, isWrite: boolean]>;
  /** After the files are written, if they are. */
  writeBundle?: InParallel<[options: PluginOutputOptions, bundle: PluginBundle]>;
  /** The last hook of every build, even one that failed. */
  closeBundle?: InParallel<[error?: Error]>;
  closeWatcher?: InParallel<[]>;
  /** Sees warnings and logs, and returns `false` to drop one. */
  onLog?: InOrder<[level: 'warn' | 'info' | 'debug', log: PluginLog], boolean | Nothing, MinimalPluginContext>;
}

// Context

type Position = number | { line: number; column: number };
type Logger = (log: string | PluginLog | (() => string | PluginLog), position?: Position) => void;

export interface PluginLog {
  message: string;
  code?: string;
  /** The file that it is about. Default: the module at hand. */
  id?: string;
  /** Lines count from 1, and columns from 0. */
  loc?: { line: number; column: number; file?: string };
  /** An offset in the code that `transform` got. */
  pos?: number;
  frame?: string;
  cause?: unknown;
  plugin?: string;
  pluginCode?: unknown;
}

/** `this` in `options`, `outputOptions` and `onLog`. */
export interface MinimalPluginContext {
  meta: { rollupVersion: string; watchMode: boolean };
  /** Adds a `PLUGIN_WARNING` to the result. */
  warn: Logger;
  /** Goes to `onLog` hooks, and with `NODE_DEBUG=rsbundle` to stderr. */
  info: Logger;
  /** Goes where `info` does. */
  debug: Logger;
  /** Fails the build with a `PLUGIN_ERROR`. */
  error(log: string | PluginLog, position?: Position): never;
}

/** `this` in a hook. */
export interface PluginContext extends MinimalPluginContext {
  /** Resolves as an import would be, through the other plugins too. */
  resolve(specifier: string, importer?: string, options?: PluginResolveOptions): Promise<PluginResolvedId | null>;
  /** Runs a module's `load` and `transform` hooks now. That does not add it to the bundle. */
  load(options: PluginLoadOptions): Promise<ModuleInfo>;
  /** Adds a file to the output, and returns a reference to it. */
  emitFile(file: EmittedAsset | EmittedChunk | EmittedPrebuiltChunk): string;
  /** Completes an asset that was emitted without a source. */
  setAssetSource(reference: string, source: string | Uint8Array): void;
  /** An asset's name is known from `renderStart` on, and a chunk's after it. */
  getFileName(reference: string): string;
  /** Makes a change to this file or folder cause a rebuild. */
  addWatchFile(file: string): void;
  getWatchFiles(): string[];
  getModuleIds(): IterableIterator<string>;
  getModuleInfo(id: string): ModuleInfo | null;
  /** Gives an ESTree `Program`, whose nodes have `start` and `end`. */
  parse(code: string, options?: { allowReturnOutsideFunction?: boolean; jsx?: boolean }): any;
  /** Lasts from build to build, in watch mode. */
  cache: PluginCache;
  /** Node's `fs/promises`. */
  fs: any;
}

export interface TransformPluginContext extends PluginContext {
  /** The map from the code that this hook got to the source. */
  getCombinedSourcemap(): PluginSourceMap;
}

export interface PluginCache {
  has(key: string): boolean;
  get<Value = any>(key: string): Value;
  set<Value = any>(key: string, value: Value): void;
  delete(key: string): boolean;
}

// Modules

export interface ModuleOptions {
  /** From the import's `with` clause. */
  attributes: Record<string, string> | null;
  /** Plugins' notes on the module, each under its own name. */
  meta: Record<string, any> | null;
  /** `false` lets the module be dropped when none of its exports is used. `null` leaves it to `package.json`. */
  moduleSideEffects: boolean | 'no-treeshake' | null;
  /** Not supported: a build fails if it is set. */
  syntheticNamedExports: boolean | string | null;
}

export interface ModuleHookOptions {
  attributes?: Record<string, string>;
}

export interface ResolveHookOptions {
  attributes: Record<string, string>;
  /** From the plugin that called `this.resolve`. */
  custom?: Record<string, any>;
  isEntry: boolean;
  kind?: ImportKind;
}

export interface PluginResolveOptions extends Partial<ResolveHookOptions> {
  /** Leaves out the calling plugin's own `resolveId`. Default: `true`. */
  skipSelf?: boolean;
}

export interface PartialResolvedId extends Partial<ModuleOptions> {
  id: string;
  /** Leaves the import in the output, with `id` as its specifier. */
  external?: boolean | 'absolute' | 'relative';
  resolvedBy?: string;
}

/** An id, `false` to leave the import external, or nothing to let others decide. */
export type ResolveHookResult = string | false | PartialResolvedId | Nothing;

export interface PluginResolvedId extends ModuleOptions {
  id: string;
  external: boolean | 'absolute';
  attributes: Record<string, string>;
  meta: Record<string, any>;
  /** A plugin's name, or `'rsbundle'`. */
  resolvedBy: string;
}

export interface PluginLoadOptions extends PartialResolvedId {
  /** Fills in `importedIds` and `dynamicallyImportedIds`. */
  resolveDependencies?: boolean;
}

export interface SourceDescription extends Partial<ModuleOptions> {
  code: string;
  /** `null` says that no code has moved. */
  map?: PluginSourceMapInput;
  /** `js`, `jsx`, `ts`, `tsx`, `json`, `css` or `text`. Default: by the extension, unless the code is now JavaScript. */
  moduleType?: string;
}

/** A version 3 source map, as JSON or as an object. `{ mappings: '' }` says that there is none. */
export type PluginSourceMapInput = string | object | null;

export interface PluginSourceMap {
  version: number;
  file?: string;
  sources: string[];
  sourcesContent?: (string | null)[];
  names: string[];
  mappings: string;
  toString(): string;
  /** As a data URL. */
  toUrl(): string;
}

/** The lists of ids are empty until the graph is loaded. */
export interface ModuleInfo {
  id: string;
  /** After `transform`. */
  code: string | null;
  /** Parsed on first use. */
  ast: any;
  isEntry: boolean;
  isExternal: boolean;
  /** Whether it is in a chunk. `null` until there are chunks. */
  isIncluded: boolean | null;
  /** With `'*'` for any `export *`. */
  exports: string[] | null;
  hasDefaultExport: boolean | null;
  /** Includes what it loads with `require()`. */
  importedIds: readonly string[];
  importedIdResolutions: readonly PluginResolvedId[];
  importers: readonly string[];
  dynamicallyImportedIds: readonly string[];
  dynamicallyImportedIdResolutions: readonly PluginResolvedId[];
  dynamicImporters: readonly string[];
  implicitlyLoadedAfterOneOf: readonly string[];
  implicitlyLoadedBefore: readonly string[];
  attributes: Record<string, string>;
  meta: Record<string, any>;
  moduleSideEffects: boolean | 'no-treeshake';
  syntheticNamedExports: boolean | string;
}

// Options

export interface PluginInputOptions {
  input: string[] | Record<string, string>;
  /** Whether a string, a pattern or a key in `externals` matches. */
  external(id: string, importer: string | undefined, isResolved: boolean): boolean;
  plugins: Array<{ name: string; api?: any }>;
  preserveSymlinks: boolean;
}

export interface PluginOutputOptions {
  /** `output.path`, or else `context`. */
  dir: string | undefined;
  file: string | undefined;
  format: 'es' | 'cjs' | 'iife' | 'umd' | 'amd' | 'system';
  /** Of the library. */
  name: string | undefined;
  entryFileNames: string | ((chunk: any) => string);
  chunkFileNames: string | ((chunk: any) => string);
  assetFileNames: string | ((asset: any) => string);
  sourcemap: boolean | 'inline' | 'hidden';
  sourcemapExcludeSources: boolean;
  /** Whether chunks are minified. */
  compact: boolean;
  inlineDynamicImports: boolean;
  preserveModules: boolean;
  globals: object;
  plugins: unknown[];
}

// Output

export interface EmittedAsset {
  type: 'asset';
  /** Goes into a hashed file name. */
  name?: string;
  /** The exact name, relative to the output folder. */
  fileName?: string;
  originalFileName?: string | null;
  source?: string | Uint8Array;
  /** Leaves it out unless some chunk refers to it. */
  needsCodeReference?: boolean;
}

/** Another entry. It can be emitted until the graph is loaded. */
export interface EmittedChunk {
  type: 'chunk';
  /** Resolved like an entry, or from `importer`. */
  id: string;
  importer?: string;
  /** The `[name]` in `output.chunkFilename`. */
  name?: string;
  /** The exact name, relative to the output folder. */
  fileName?: string;
}

/** A chunk whose code is final. */
export interface EmittedPrebuiltChunk {
  type: 'prebuilt-chunk';
  fileName: string;
  code: string;
  exports?: string[];
  map?: PluginSourceMap;
  sourcemapFileName?: string;
}

export interface RenderedModule {
  readonly code: string | null;
  originalLength: number;
  renderedLength: number;
  renderedExports: string[];
  removedExports: string[];
}

/** Before `generateBundle`, file names hold placeholders where their hashes will be. */
export interface RenderedChunk {
  type: 'chunk';
  fileName: string;
  name: string;
  isEntry: boolean;
  isDynamicEntry: boolean;
  /** The module that an entry, or an `import()`, starts from. */
  facadeModuleId: string | null;
  /** File names of chunks, and specifiers of externals. */
  imports: string[];
  dynamicImports: string[];
  exports: string[];
  moduleIds: string[];
  modules: Record<string, RenderedModule>;
  /** The emitted files that it names. */
  referencedFiles: string[];
  /** rsbundle's own: the stylesheets that a page must link for an entry. */
  css?: string[];
  /** rsbundle's own: what follows the file name in a URL. */
  query?: string;
}

export interface BundleChunk extends RenderedChunk {
  code: string;
  map: PluginSourceMap | null;
  sourcemapFileName: string | null;
  /** `fileName`, as `renderChunk` saw it. */
  preliminaryFileName: string;
}

export interface BundleAsset {
  type: 'asset';
  fileName: string;
  source: string | Uint8Array;
  names: string[];
  /** Relative to `context`. */
  originalFileNames: string[];
  needsCodeReference: boolean;
}

/** By file name. A source map is an asset. */
export type PluginBundle = Record<string, BundleChunk | BundleAsset>;

// Without this, a declaration file exports its private types too.
export {};
