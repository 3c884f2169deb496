import type { AnyRollupPlugin } from './types/plugins.js';
import type { AssetPathData, ModuleOptions, ResolveLoaderOptions } from './types/rules.js';
import type { DevServerOptions } from './types/serve.js';
import type { Stats } from './types/stats.js';
import type { WatchOptions } from './types/watch.js';
import type { CleanOptions, WarningFilter, WebpackPlugin } from './types/webpack-plugins.js';

export type * from './types/hosts.js';
export type * from './types/plugins.js';
export type * from './types/rules.js';
// Rollup has a type of this name too.
export type { ModuleOptions } from './types/rules.js';
export * from './types/serve.js';
export type * from './types/stats.js';
export * from './types/watch.js';
export * from './types/webpack-plugins.js';

/**
 * Builds a bundle without blocking the event loop. It prints nothing, and writes to disk only when `output.path` is
 * set and `write` is not `false`. A failed build rejects with a {@link BundleError}.
 *
 * @example
 * const { code, map } = await bundle({ entry: './src/index.js', devtool: 'source-map' });
 */
export function bundle(config?: Config): Promise<BundleResult>;

/** Like {@link bundle}, but blocks until the build ends. Callbacks work as long as they return no promise. */
export function bundleSync(config?: Config): BundleResult;

/** Returns its argument, so that a config written in JavaScript gets type checks and completion. */
export function defineConfig(config: Config): Config;

/** A failed build. Its `message` describes the errors and is readable alone. */
export class BundleError extends Error {
  constructor(errors: Diagnostic[], options?: { cause?: unknown });
  /** Every error of the build, in an order that is the same on every run. */
  errors: Diagnostic[];
  /** What a callback threw, or the reason of an aborted `signal`. */
  cause?: unknown;
  /** The absolute paths of the files that the build had read, so that a watcher can see the fix. */
  watchFiles: string[];
}

// Config

/**
 * A webpack 5 config, with a few keys of rsbundle's own. A misspelt key is an error. A webpack key that is not
 * implemented is an error when ignoring it could change what the output does, and otherwise a warning; neither
 * kind is listed here.
 */
export interface Config {
  /** A label for this config. It has no effect on the output. */
  name?: string;
  /** The folder that the config's relative paths start from. Default: the working directory. */
  context?: string;
  /** Where the program starts. A string or an array is one entry, named `main`. Default: `'./src/index'`. */
  entry?: Entry | (() => Awaitable<Entry>);
  /** Sets `process.env.NODE_ENV` and the defaults of `optimization`. Default: `'production'`. */
  mode?: Mode;
  /**
   * Where the output runs. An array combines a platform with a syntax level, as in `['web', 'es2017']`. A version or
   * a browserslist query lowers all bundled code; without one, syntax is left as written. Default: `'web'`.
   */
  target?: Target | Target[] | false;
  /** The kind of source map. Default: none. */
  devtool?: Devtool;
  output?: OutputOptions;
  resolve?: ResolveOptions;
  optimization?: OptimizationOptions;
  /** Rules that give modules their loaders and types. */
  module?: ModuleOptions;
  /** Where loaders are found. */
  resolveLoader?: ResolveLoaderOptions;
  /** Added to the `this` of every loader. */
  loader?: Record<string, unknown>;
  /** Rollup plugins and the supported webpack plugins, mixed. */
  plugins?: PluginOption[];
  /** Imports that stay out of the bundle and are looked up when it runs. */
  externals?: External | External[];
  /** How externals that name no type of their own are looked up. The default follows the output's format. */
  externalsType?: ExternalType;
  /** `node` says whether Node's built-in modules are external. The default follows `target`. */
  externalsPresets?: { node?: boolean };
  /** `true` leaves every bare import, such as `'react'`, external. */
  externalPackages?: boolean;
  /**
   * Replaces global expressions with source text. Branches that become dead are dropped, with the imports in them.
   *
   * @example { 'process.env.API': '"/v2"', DEBUG: false, 'typeof window': '"object"' }
   */
  define?: Record<string, string | number | boolean>;
  /**
   * In-memory files, by path relative to `context`. They shadow files on disk.
   *
   * @example { './entry.ts': 'export const answer: number = 42;' }
   */
  virtual?: Record<string, string>;
  /** Default: the settings of `tsconfig.json`, else the automatic runtime. */
  jsx?: JsxOptions;
  /**
   * By package name: turns `import { DatePicker } from 'ui-kit'` into a default import of that one file.
   *
   * @example { 'ui-kit': { path: 'ui-kit/lib/[kebab]', style: 'ui-kit/theme/[kebab].css' } }
   */
  importOnDemand?: Record<string, ImportOnDemandRule>;
  /** `false` turns AMD off, so that `define` is an ordinary global and UMD wrappers take their CommonJS branch. */
  amd?: false | Record<string, unknown>;
  /** What `__dirname`, `__filename` and `global` stand for. `false` leaves all three to the host. */
  node?: false | NodeOptions;
  /** Runs before the built-in resolver. A filter is matched against the specifier. */
  resolveId?: Hook<ResolveIdHandler>;
  /** Runs before a module is read from disk. A filter is matched against the id; relative globs start at `context`. */
  load?: Hook<LoadHandler>;
  /** Aborting it fails the build with the code `ABORTED`. */
  signal?: AbortSignal;
  /** Called about every 50 ms while the build runs. `done` and `total` count modules. `bundleSync` never calls it. */
  onProgress?: (progress: Progress) => void;
  /** Leaves the warnings that match out of the result. */
  ignoreWarnings?: WarningFilter[];
  /** `{ reasons: true }` fills `result.stats.reasons`. The command line reads webpack's presets too. */
  stats?: boolean | string | { reasons?: boolean; [key: string]: unknown };
  /** Has the command line watch. `bundle` builds once whatever it says. */
  watch?: boolean;
  watchOptions?: WatchOptions;
  /** For `serve`. */
  devServer?: DevServerOptions | false;
  /** For the command line, in an array of configs: the names of those to build first. */
  dependencies?: string[];
  /** `false` keeps the output in memory even though `output.path` is set. */
  write?: boolean;
  /** Accepted for webpack's sake. These features are always on. */
  experiments?: { [feature in 'css' | 'html' | 'outputModule' | 'topLevelAwait' | 'typescript']?: boolean };
}

/** Falsy items are skipped. */
export type PluginOption = Awaitable<AnyRollupPlugin | WebpackPlugin | Falsy | PluginOption[]>;

type Falsy = false | null | undefined | 0 | '';

export interface Progress {
  phase: 'load' | 'emit' | 'write';
  done: number;
  /** Grows as more modules are found. */
  total: number;
}

/**
 * `true` is the source file's path from `context`, and `'mock'` is `/` or `/index.js`, the default on the web. The rest
 * leave it to the host, which on Node describes the output file.
 */
export type FileGlobal = boolean | 'mock' | 'warn-mock' | 'node-module' | 'eval-only';

export interface NodeOptions {
  __dirname?: FileGlobal;
  __filename?: FileGlobal;
  /** Whether `global` is made to work where the host lacks it. On by default for the web. */
  global?: boolean | 'warn';
}

export type Mode = 'production' | 'development' | 'none';

/** The modules of an array run in order, and the last one provides the entry's exports. An HTML file is a page. */
export type Entry = string | string[] | Record<string, string | string[] | EntryDescription>;

export interface EntryDescription {
  import: string | string[];
  /** Replaces `output.filename` for this entry. */
  filename?: FileNameTemplate;
  /** Entries that the page loads first. What they hold is left out of this one. */
  dependOn?: string | string[];
}

/** Any other string is taken as a browserslist query. */
export type Target =
  | 'web'
  | 'webworker'
  | `${'' | 'async-'}node${'' | number}`
  | `electron${string}-${'main' | 'preload' | 'renderer'}`
  | `es${number}`
  | 'esnext'
  | 'browserslist'
  | `browserslist:${string}`
  | (string & {});

/**
 * - `inline-` puts the map in the chunk, `hidden-` writes it without a comment that points to it, and `eval-` gives
 *   each module its own `eval()` and map.
 * - `nosources-` leaves the text of the sources out.
 * - `cheap-` and `cheap-module-` change nothing: every map is exact to the token.
 */
export type Devtool =
  | false
  | 'eval'
  | `${'' | 'inline-' | 'hidden-' | 'eval-'}${'' | 'nosources-'}${'' | 'cheap-' | 'cheap-module-'}source-map`;

export interface JsxOptions {
  /** `'automatic'` imports its functions from `importSource`; `'classic'` calls `pragma`. */
  runtime?: 'automatic' | 'classic';
  /** The package that provides `/jsx-runtime`. Default: `'react'`. */
  importSource?: string;
  /** Default: `'React.createElement'`. */
  pragma?: string;
  /** Default: `'React.Fragment'`. */
  pragmaFrag?: string;
}

/**
 * Both templates take the imported name as `[name]` (`DatePicker`), `[kebab]` (`date-picker`), `[snake]`
 * (`date_picker`) or `[camel]` (`datePicker`).
 */
export interface ImportOnDemandRule {
  /** The module whose default export replaces the named import. */
  path: string;
  /** A module that is imported with it, for its side effects. */
  style?: string;
}

// Output

export interface OutputOptions {
  /** The folder to write to. Without it, nothing is written. */
  path?: string;
  /** Names entry chunks, with `[name]`, `[id]`, `[contenthash]` and `[contenthash:N]`. Default: `'[name].js'`. */
  filename?: FileNameTemplate;
  /** Names the other chunks, with the same placeholders. Default: `filename`, with `[id].` added if it has none. */
  chunkFilename?: FileNameTemplate;
  /** Names the stylesheets of entries. Default: `filename`, ending in `.css`. */
  cssFilename?: FileNameTemplate;
  /** Names the stylesheets that are loaded on demand. Default: `chunkFilename`, ending in `.css`. */
  cssChunkFilename?: FileNameTemplate;
  /** Names assets, with `[name]`, `[ext]`, `[path]`, `[query]` and `[hash]`. Default: `'[hash][ext][query]'`. */
  assetModuleFilename?: string | ((data: AssetPathData) => string);
  /** After a build has been written, removes the other files in `path`. */
  clean?: boolean | CleanOptions;
  /** `false` for `arrowFunction`, `const`, `destructuring` or `forOf` is the same as `target: 'es5'`. */
  environment?: Record<string, boolean>;
  /** These follow from `format` and `target`, and must agree with them. `false` for the first two allows no chunks. */
  chunkFormat?: false | 'array-push' | 'commonjs' | 'module';
  chunkLoading?: ChunkLoading;
  workerChunkLoading?: ChunkLoading;
  scriptType?: false | 'text/javascript' | 'module';
  /** `false` is refused for a script on the web, whose variables would become globals. */
  iife?: boolean;
  /**
   * All but `'iife'`, the default, expose the entry's exports. In `'cjs'`, `'umd'` and `'amd'`, an entry that uses
   * top-level await exposes a promise of them.
   */
  format?: Format;
  /** webpack's spelling of `format: 'esm'`. Without `format`, it makes `filename` default to `'[name].mjs'`. */
  module?: boolean;
  /**
   * The URL prefix that chunks are loaded from. `'auto'` takes it from the running script's own URL. Assigning to
   * `__webpack_public_path__` changes it at run time.
   */
  publicPath?: string;
  /** Exposes the entry's exports, under this name where the type takes one. */
  library?: LibraryName | LibraryOptions;
  /** The same as `library.type`. */
  libraryTarget?: LibraryType;
  /** The same as `library.export`. */
  libraryExport?: string | string[];
  /** The same as `library.umdNamedDefine`. */
  umdNamedDefine?: boolean;
  /** The expression that the output uses for the global object, such as `'this'` or `'globalThis'`. */
  globalObject?: string;
  /** Keeps this build's shared runtime apart from those of other builds on the same page. */
  uniqueName?: string;
  /** `false` keeps the targets of `import()` in the importer's file. Default: `true`. */
  asyncChunks?: boolean;
  /** The `crossorigin` attribute of the script tags that load chunks. Default: `false`. */
  crossOriginLoading?: false | 'anonymous' | 'use-credentials';
}

/** A template, or a function that gives one for each file. */
export type FileNameTemplate = string | ((data: { chunk: { id: string; name?: string } }) => string);

export type ChunkLoading = false | 'jsonp' | 'import-scripts' | 'require' | 'async-node' | 'import';

export type Format = 'iife' | 'esm' | 'cjs' | 'umd' | 'amd' | 'system';

export type LibraryType = CommonType | 'commonjs-module' | 'modern-module';

/** The types that libraries and externals both have. */
type CommonType =
  | 'var'
  | 'assign'
  | 'this'
  | 'window'
  | 'self'
  | 'global'
  | 'commonjs'
  | 'commonjs2'
  | 'commonjs-static'
  | 'umd'
  | 'umd2'
  | 'amd'
  | 'system'
  | 'module';

/** An array is a path of properties. An object gives a UMD library one name for each environment. */
export type LibraryName = string | string[] | { root?: string | string[]; amd?: string; commonjs?: string };

export interface LibraryOptions {
  /** Must agree with `output.format`. Default: that format's own way, or `'var'` for an `'iife'` with a name. */
  type?: LibraryType;
  name?: LibraryName;
  /** Exposes this one export, or this path of properties, in place of all the exports. */
  export?: string | string[];
  /** Passes the library's name to AMD's `define` in a UMD wrapper. */
  umdNamedDefine?: boolean;
}

// Resolution

/** In `extensions`, `modules` and the lists of fields, files, conditions and roots, `'...'` stands for the defaults. */
export interface ResolveOptions {
  /** Redirects requests before they are resolved. */
  alias?: Aliases;
  /** Redirects requests that could not be resolved, such as Node's built-ins on the web. */
  fallback?: Aliases;
  /** Tried in order on a request that names no file as written. */
  extensions?: string[];
  /**
   * The extensions to try in place of the one written.
   *
   * @example { '.js': ['.ts', '.js'] }
   */
  extensionAlias?: Record<string, string | string[]>;
  /** Where packages are: absolute folders, or names looked up in each ancestor. Default: `['node_modules']`. */
  modules?: string[];
  /** The fields of `package.json` that name a package's entry when it has no `exports`. The default follows `target`. */
  mainFields?: string[];
  /** The files that stand for a folder. Default: `['index']`. */
  mainFiles?: string[];
  /** The fields of `package.json` that replace files, such as `browser`. The default follows `target`. */
  aliasFields?: string[];
  /** The conditions that match in `exports` and `imports`. The default follows `target`, `mode` and the kind of import. */
  conditionNames?: string[];
  /** Whether a module is known by its real path, not by the link that led to it. Default: `true`. */
  symlinks?: boolean;
  /** Tries `'name'` as `'./name'` before looking for a package. */
  preferRelative?: boolean;
  /** The folders in which requests that start with `/` are looked up. Default: `context`. */
  roots?: string[];
  /** Tries a request that starts with `/` as an absolute path before looking in `roots`. */
  preferAbsolute?: boolean;
  /** The path of the `tsconfig.json` to use, or `false` for none. By default it is found automatically. */
  tsconfig?: string | boolean;
  /** Always adds one of `extensions`, even to a request that names a file as written. */
  enforceExtension?: boolean;
  /** Only the default is accepted. */
  descriptionFiles?: ['package.json'];
  /** TsconfigPathsPlugin is the one that is supported. */
  plugins?: Array<WebpackPlugin | Falsy | '...'>;
}

/**
 * A name matches itself and the paths below it; ending in `$`, it matches only itself. An array lists targets to try
 * in order, and `false` gives an empty module.
 */
export type Aliases =
  | Record<string, string | string[] | false>
  | { name: string; alias: string | string[] | false; onlyModule?: boolean }[];

// Externals

/** A string or a regular expression makes the requests that match it external, under their own name. */
export type External = string | RegExp | Record<string, ExternalValue> | ExternalFunction;

/**
 * - A string is the name to look up, after an optional type: `'jQuery'`, `'commonjs lodash'`.
 * - An array is such a name, then a path of properties.
 * - An object gives a name for each format, such as `{ root: '_', commonjs: 'lodash' }`.
 * - `true` keeps the request as the name, and `false` bundles the module after all.
 */
export type ExternalValue = string | string[] | boolean | { [key in ExternalKey]?: string | string[] };

type ExternalKey =
  | 'root'
  | 'var'
  | 'this'
  | 'window'
  | 'self'
  | 'global'
  | 'commonjs'
  | 'commonjs2'
  | 'umd'
  | 'amd'
  | 'system'
  | 'module'
  | 'import';

export type ExternalType =
  CommonType | 'commonjs-module' | 'node-commonjs' | 'amd-require' | 'module-import' | 'import' | 'promise' | 'script';

/**
 * A function that declares `callback` must answer through it; any other returns or promises its answer. No value
 * leaves the request to the later rules.
 */
export type ExternalFunction = (
  data: ExternalRequest,
  callback: (error?: Error | null, value?: ExternalValue, type?: ExternalType) => void,
) => Awaitable<ExternalValue | null | undefined | void>;

export interface ExternalRequest {
  /** The specifier as written. */
  request: string;
  /** The importer's folder. */
  context: string;
  /** `issuer` is the importer's id. */
  contextInfo: { issuer: string };
  /** `'esm'` for `import` and `import()`. */
  dependencyType: 'esm' | 'commonjs';
}

// Optimisation

export interface OptimizationOptions {
  /** `true` is fast, and the default in production. `'max'` takes longer and gives the smallest output. */
  minimize?: boolean | 'max';
  /** TerserPlugin and CssMinimizerPlugin stand for the built-in minifiers, and `'...'` for the defaults. */
  minimizer?: Array<WebpackPlugin | Falsy | '...'>;
  /** Keeps the `.name` of functions and classes through renaming. On in development. */
  keepNames?: boolean;
  /** Modules that several entries use go to a shared chunk. `false` gives each entry its own copy instead. */
  splitChunks?: false | SplitChunksOptions;
  /** Moves the runtime to a chunk of its own: one for all entries with `'single'` or a name, else one for each. */
  runtimeChunk?: boolean | 'single' | 'multiple' | { name?: string | ((entry: { name: string }) => string) };
  /** The value of `process.env.NODE_ENV`, or `false` to leave it alone. The default follows `mode`. */
  nodeEnv?: string | false;
  /** Drops unused modules whose `package.json` declares them free of side effects. On in production. */
  sideEffects?: boolean | 'flag';
  /** Drops unused exports, and the statements that only they need. On in production. */
  usedExports?: boolean | 'global';
  /** Merges ES modules into one scope wherever that keeps the order of evaluation. On in production. */
  concatenateModules?: boolean;
  /** `'named'` knows a module by its path; the others, by a short hash of it, which is production's default. */
  moduleIds?: 'named' | 'deterministic' | 'natural' | 'size' | 'hashed';
}

/**
 * Chunks that are loaded with an entry (`'initial'`), on demand (`'async'`), or either. A regular expression or a
 * function picks entries by name; the function is also asked once, with no name, about all the other chunks.
 */
export type ChunkSelection =
  'initial' | 'async' | 'all' | RegExp | ((chunk: { name?: string; canBeInitial(): boolean }) => unknown);

/** What the functions of a cache group are told about a module. */
export interface GroupedModule {
  /** Its absolute path, with any query. */
  resource: string;
  /** Its folder. */
  context: string;
  type: 'javascript/auto' | 'css/mini-extract';
  identifier(): string;
  nameForCondition(): string;
  size(): number;
}

/** In `splitChunks`, these are the defaults of every cache group. */
export interface CacheGroupDefaults {
  /** The chunks that modules may be taken from. Default: `'async'`. */
  chunks?: ChunkSelection;
  /** The `[name]` of the one chunk that takes them all. A function names the chunk of each module. */
  name?: string | false | ((module: GroupedModule, chunks: [], key: string) => string | undefined);
  /** Replaces the template that would name its chunks. */
  filename?: FileNameTemplate;
  /** How many of those chunks must need a module. Default: `1`. */
  minChunks?: number;
  /** The group is left out if it finds less source than this. Default: `0`, and 20,000 for the default vendors group. */
  minSize?: number | { javascript?: number };
}

/**
 * With `chunks` set to `'async'`, entries share nothing, as in webpack. With any other value, packages go to a `vendors`
 * group unless `cacheGroups.defaultVendors` is set.
 */
export interface SplitChunksOptions extends CacheGroupDefaults {
  /** Rules that gather modules into chunks of their own. A rule may be just its `test`; `false` turns it off. */
  cacheGroups?: Record<string, CacheGroup | CacheGroup['test'] | false>;
}

export interface CacheGroup extends CacheGroupDefaults {
  /** Matched against a module's absolute path; a string must be its prefix. Default: every module. */
  test?: OneOrMany<RegExp | string> | ((module: GroupedModule) => unknown);
  /** Takes only stylesheets. */
  type?: 'css/mini-extract' | 'css';
  /** A module that matches several groups goes to the one with the highest. Default: `0`. */
  priority?: number;
  /** Does not inherit `minChunks` and `minSize`. */
  enforce?: boolean;
}

// Callbacks

type Awaitable<Value> = Value | PromiseLike<Value>;
type OneOrMany<Value> = Value | Value[];

/** A filter runs in Rust, so the modules that it rejects cost no call into JavaScript. */
export type Hook<Handler> =
  | Handler
  | {
      filter?: { id?: IdFilter };
      handler: Handler;
      /** Accepted for Rollup's sake, with no effect. */
      order?: 'pre' | 'post' | null;
    };

/** A string is a glob. */
type Pattern = RegExp | string;

/** Passes what matches any pattern to include and none to exclude. */
export type IdFilter = OneOrMany<Pattern> | { include?: OneOrMany<Pattern>; exclude?: OneOrMany<Pattern> };

export type ImportKind = 'entry' | 'import-statement' | 'require-call' | 'dynamic-import' | 'require-resolve';

/** `importer` is `undefined` for an entry. */
export type ResolveIdHandler = (
  specifier: string,
  importer: string | undefined,
  options: { kind: ImportKind },
) => Awaitable<ResolveIdResult | void>;

/** An id, `false` to leave the import external, or nothing to let the built-in resolver decide. */
export type ResolveIdResult = string | ResolvedId | false | null | undefined;

export interface ResolvedId {
  /** An absolute path, or any other string that `load` answers for. */
  id: string;
  /** Leaves the import in the output, with `id` as its specifier. */
  external?: boolean;
  /** `false` lets the module be dropped when none of its exports is used. */
  moduleSideEffects?: boolean | 'no-treeshake' | null;
}

export type LoadHandler = (id: string) => Awaitable<LoadResult | void>;

/** The module's source, or nothing to read the file. A `map` is composed into the bundle's source map. */
export type LoadResult = string | { code: string; map?: string | SourceMap | null } | null | undefined;

/** A version 3 source map. */
export interface SourceMap {
  version: number;
  sources: readonly (string | null)[];
  mappings: string;
  names?: readonly string[];
  sourcesContent?: readonly (string | null)[];
  sourceRoot?: string;
  file?: string | null;
}

// Result

/** Behaves as plain data (spread, `JSON.stringify`), though large strings may cross from Rust on first use. */
export interface BundleResult {
  /** The code of the first entry's chunk. */
  code: string;
  /** That chunk's source map, as JSON text. */
  map: string | null;
  /** Every output, with that chunk first. */
  files: OutputFile[];
  /** The absolute paths of the sources, and of the `package.json` and `tsconfig.json` files, that the build read. */
  watchFiles: string[];
  warnings: Diagnostic[];
  stats: Stats;
}

export type OutputFile = OutputChunk | OutputAsset;

export interface OutputChunk {
  type: 'chunk';
  /** Relative to `output.path`. */
  fileName: string;
  code: string;
  /** JSON text, written as `<fileName>.map` unless it is inline. `null` with no `devtool`, or an `eval` one. */
  map: string | null;
  isEntry: boolean;
  /** The chunks and externals that it imports, other than on demand. */
  imports: string[];
  /** The names that it exports. */
  exports: string[];
  /** The free variables of its code, and perhaps a few more. */
  globals: string[];
  /** For an entry: the stylesheets that its page must link, in order. Other chunks load their own. */
  css: string[];
}

/** A stylesheet or its map, a page, an image, or any file that a plugin or a loader has emitted. */
export interface OutputAsset {
  type: 'asset';
  /** Relative to `output.path`. */
  fileName: string;
  source: string | Uint8Array;
}

/** An error or a warning. */
export interface Diagnostic {
  /** Stable between releases, unlike `message`. */
  code: ErrorCode | WarningCode;
  message: string;
  /** An absolute path, or the id that a callback gave. */
  file?: string;
  /** Counted from 1. */
  line?: number;
  /** Counted from 0. */
  column?: number;
  /** The source around the position, with a marker under it. */
  frame?: string;
  /** What to do about it. */
  hint?: string;
  /** The name of the plugin that it comes from. */
  plugin?: string;
}

export type ErrorCode =
  /** A config key is unknown, or its value is not accepted. */
  | 'INVALID_CONFIG'
  /** A webpack option is not implemented, and ignoring it could change what the output does. */
  | 'UNSUPPORTED_OPTION'
  | 'UNRESOLVED_ENTRY'
  | 'UNRESOLVED_IMPORT'
  /** One of Node's built-in modules is imported for a target that has none. */
  | 'NODE_BUILTIN'
  | 'READ_FAILED'
  /** A source file cannot be decoded as text. */
  | 'INVALID_ENCODING'
  | 'SYNTAX_ERROR'
  /** Valid syntax that the target, the format or rsbundle cannot express. */
  | 'UNSUPPORTED_SYNTAX'
  | 'MISSING_EXPORT'
  /** Several `export *` provide the imported name. */
  | 'AMBIGUOUS_EXPORT'
  /** A callback threw or rejected. */
  | 'CALLBACK_FAILED'
  /** A callback returned a value of the wrong shape, or a promise under `bundleSync`. */
  | 'CALLBACK_RESULT'
  /** Input is nested more deeply, or is larger, than rsbundle takes. */
  | 'LIMIT_EXCEEDED'
  /** A Rollup plugin threw, called `this.error`, or broke a rule of its hook. */
  | 'PLUGIN_ERROR'
  /** A webpack plugin is not one of those that rsbundle does natively. */
  | 'UNSUPPORTED_PLUGIN'
  /** A loader threw, or reported an error. */
  | 'LOADER_ERROR'
  | 'UNRESOLVED_LOADER'
  /** The config file threw. */
  | 'CONFIG_FAILED'
  /** The folder to clean holds sources. */
  | 'UNSAFE_CLEAN'
  /** Output files would get the same name, or one would overwrite a source. */
  | 'OUTPUT_CONFLICT'
  | 'WRITE_FAILED'
  /** The dev server cannot have its port. */
  | 'LISTEN_FAILED'
  | 'ABORTED'
  /** The native part of rsbundle is not installed, or cannot be loaded. */
  | 'ADDON_NOT_LOADED'
  /** A bug in rsbundle. */
  | 'INTERNAL_ERROR';

export type WarningCode =
  /** A webpack option is not implemented, and the output behaves the same without it. */
  | 'IGNORED_OPTION'
  /** An import cycle makes a module read a binding before it is initialised. */
  | 'CYCLE_EARLY_READ'
  /** A `require()` inside `try` cannot be resolved, and will throw when it runs. */
  | 'UNRESOLVED_OPTIONAL'
  /** A request is an expression whose modules cannot be known at build time. */
  | 'DYNAMIC_REQUEST'
  /** An import is assigned to, which throws a `TypeError` when it runs. */
  | 'IMPORT_ASSIGNMENT'
  /** A member read from a namespace import is not exported, so it is `undefined`. */
  | 'MISSING_MEMBER'
  /** Some CSS is invalid, or is not understood and is left as written. */
  | 'CSS_WARNING'
  | 'PLUGIN_WARNING'
  /** A plugin has a hook that rsbundle never calls. */
  | 'UNSUPPORTED_HOOK'
  /** A plugin is not needed, and is left out. */
  | 'SKIPPED_PLUGIN'
  | 'LOADER_WARNING'
  /** ts-loader, or a checker plugin, would have checked types. */
  | 'TYPES_NOT_CHECKED'
  /** An output is over the budget in `performance`. An error with `hints: 'error'`. */
  | 'SIZE_LIMIT';

// Without this, a declaration file exports its private types too.
export {};
