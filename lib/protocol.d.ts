// What crosses between JavaScript and the addon. `src/binding/` is the other side.

import type { Diagnostic, Format, ImportKind, Mode } from '../index.js';

export interface Addon {
  /** `config` and `extras` are JSON, as `encode` in `config.js` writes it. */
  Session: new (config: string, extras: string, cwd: string) => NativeSession;
}

/** One config, and all that has been loaded for it. `session.js` is its only user. */
export interface NativeSession {
  /** Without `onNews`, the caller must `wait`. */
  start(ticket: number, command: string, onNews?: () => void): void;
  wait(): void;
  /** JSON: `{ questions: [ticket, Question][], outcomes: [ticket, { value } | { errors }][] }`. */
  news(): string;
  /** Whether any build in the process has work that does not wait for JavaScript, or this one has news. */
  isBusy(): boolean;
  answer(ticket: number, json: string): void;
  /** Copies bytes into Rust. An answer or a command can then name them, once, by the number returned. */
  stage(bytes: Uint8Array): number;
  /** The indices of the hooks in `Extras.hooks` whose `id` filter passes. */
  accepting(hook: keyof HookFilters, id: string): number[];
  /** JSON: `ModuleFacts[]`, of the last `load`. */
  modules(): string;
  /** The text that was compiled for a module: after any loaders and plugins. */
  moduleCode(index: number): string | null;
  /** The files of the last `generate` or `build`. */
  output(): NativeOutput;
  /** JSON: `Watched`, of the last `load`, even if it failed. With `onlyIfNew`, `null` if it is as when last asked. */
  watched(onlyIfNew?: boolean): string;
  /** JSON: the argument of `onProgress`. */
  progress(): string;
  /** Fails what is running, and frees everything but the outputs that were handed out. */
  close(): void;
}

export interface NativeOutput {
  /** The code of a chunk, or a text asset. */
  text(file: number): string;
  bytes(file: number): Buffer;
  map(file: number): string | null;
  /** JSON: `RenderedModule[]`. */
  renderedModules(file: number): string;
  /** JSON: `Stats`. */
  stats(): string;
  /** JSON: `string[]`. */
  watchFiles(): string;
  release(): void;
}

// Config

type OneOrMany<Value> = Value | Value[];

/** Settings that plugins and rules turn into, beside the public config. Functions in it are called by Rust's request. */
export interface Extras {
  /** Keep what a rebuild can use. */
  isWatching?: boolean;
  /**
   * Makes bundles that take hot updates, unless the config minifies, shakes or merges modules. Chunks and stylesheets
   * then keep their names from build to build, whatever hash their templates ask for.
   */
  isHot?: boolean;
  /** With `isHot`: React components keep their state, if `globalThis.rsbundleRefresh` is `react-refresh/runtime`. */
  refreshesReact?: boolean;
  hooks?: HookFilters;
  /** Only the conditions of `module.rules`. A `plan` question gets the effects. */
  rules?: RuleConditions[];
  /** A free variable, or a path such as `window.jQuery`, to a request and then a path of properties. */
  provide?: Record<string, string[]>;
  /** Requests that are not bundled, and throw when they run. */
  ignore?: Array<{ request: RegExp; folder?: RegExp } | { check: (request: string, folder: string) => boolean }>;
  /** Global functions whose calls, arguments included, become `void 0`: `console.log`, or `console.*`. */
  dropCalls?: string[];
  /** webpack's `exportsPresence`: an import that names no export is a warning (`true`) or nothing (`false`). */
  warnsOfMissingExports?: boolean;
  /** The most chunks that there may be, entries included. */
  maxChunks?: number;
  /** Whether to minify CSS. Default: as `optimization.minimize`. */
  minimizeCss?: boolean;
  /** The real paths of the files that the config came from. No output may replace one. */
  configFiles?: string[];
}

/** One item for each plugin that has the hook: its `filter`, or `{}`. A hook is known by its index here. */
export interface HookFilters {
  resolveId?: HookFilter[];
  resolveDynamicImport?: HookFilter[];
  load?: HookFilter[];
  transform?: HookFilter[];
}

type StringFilter =
  OneOrMany<string | RegExp> | { include?: OneOrMany<string | RegExp>; exclude?: OneOrMany<string | RegExp> };

/** As in Rollup: a string is a glob for `id`, and a substring for `code`. */
export interface HookFilter {
  id?: StringFilter;
  code?: StringFilter;
}

export type Condition =
  | string
  | RegExp
  | ((value: string) => boolean)
  | Condition[]
  | { and?: Condition[]; or?: Condition[]; not?: Condition };

export interface RuleConditions {
  /** What a `plan` question calls this rule. Without it, the rule has no effect of its own. */
  effect?: number;
  /** Its plan depends on the module, so it is asked for each one. */
  isDynamic?: boolean;
  /** Where it stands in the config, for errors: `config.module.rules[2].oneOf[0]`. */
  path: string;
  test?: Condition;
  include?: Condition;
  exclude?: Condition;
  resource?: Condition;
  realResource?: Condition;
  resourceQuery?: Condition;
  resourceFragment?: Condition;
  issuer?: Condition;
  dependency?: Condition;
  rules?: RuleConditions[];
  oneOf?: RuleConditions[];
}

// Commands

export interface Commands {
  /** Checks the config. Every other command does that too, if it is the first. */
  prepare: { takes: {}; gives: Settings };
  /** Resolves as the build would without plugins. `isFinal` means by `resolveId` or `externals`, which outrank them. */
  resolve: {
    takes: { specifier: string; importer: string | null; kind: ImportKind };
    gives: (ResolvedId & { isFinal: boolean }) | null;
  };
  /**
   * Loads the graph of the config's entries and then these, which are numbered after them. Modules that an earlier
   * `load` compiled are kept, unless `changes` concerns them.
   */
  load: { takes: { entries?: ExtraEntry[]; changes?: Changes }; gives: null };
  /** Makes the files, in memory. */
  generate: {
    takes: {
      /**
       * Leaves the hashes of chunks to JavaScript: names, and code that mentions them, hold Rollup's placeholders such
       * as `!~{001}~`, of the hash's length or of 8 characters if that is more. No `sourceMappingURL` comment is added.
       */
      defersHashes?: boolean;
      /** For `import.meta.ROLLUP_FILE_URL_<key>`: a file name, or the index of an entry, which needs `defersHashes`. */
      fileUrls?: Record<string, string | number>;
    };
    gives: Summary;
  };
  /** Checks that the names differ and spare the inputs. Then writes all the files, if the config says to write. */
  write: { takes: { files: FileToWrite[] }; gives: null };
  /** `load`, `generate` and `write` in one. */
  build: { takes: { changes?: Changes }; gives: Summary };
}

/** The config with its defaults filled in. Paths are absolute. */
export interface Settings {
  context: string;
  mode: Mode;
  platform: 'web' | 'webworker' | 'node';
  entries: Array<{ name: string; specifiers: string[] }>;
  format: Format;
  /** `context` if the config has no `output.path`. */
  outputPath: string;
  write: boolean;
  filename: string;
  chunkFilename: string;
  /** `null` is "auto". */
  publicPath: string | null;
  minimize: boolean;
  /** Where the maps of chunks go. `'eval'` maps are inside the code, and the chunk has none. */
  maps: 'linked' | 'hidden' | 'inline' | 'eval' | null;
  sourcesContent: boolean;
}

export interface ExtraEntry {
  name: string;
  specifier: string;
  importer?: string;
  /** A template like `output.filename`. */
  filename: string;
}

/** Absolute paths. */
export interface Changes {
  changed: string[];
  /** Files and folders that have come or gone, so that requests must be resolved again. */
  moved: string[];
}

/** Absolute paths whose change could change the build. */
export interface Watched {
  files: string[];
  /** Whatever comes or goes directly in one of these counts. */
  folders: string[];
  /** Any change anywhere under one of these counts. */
  trees: string[];
  /** The symbolic links that were followed. One that now leads elsewhere has `moved`. */
  links: string[];
  /** Looked for and not found. Only with `Extras.isWatching`. */
  missing: string[];
}

/** `bytes` is from `stage`. `file` is the index of a file of the last `generate`. */
export type FileToWrite = { fileName: string } & ({ bytes: number } | { file: number; isMap?: boolean });

export interface Summary {
  /** The entries in order, then the other chunks, then the assets. A stylesheet's map is an asset of its own. */
  files: Array<ChunkSummary | AssetSummary>;
  warnings: Diagnostic[];
  /** About how many bytes the output holds. */
  weight: number;
}

export interface ChunkSummary {
  type: 'chunk';
  fileName: string;
  /** What follows the file name in a URL, from a template such as `[name].js?v=[contenthash]`. */
  query: string;
  name: string;
  isEntry: boolean;
  hasMap: boolean;
  /** The index of the module that an entry, or an `import()`, starts from. */
  facade: number | null;
  /** File names of the chunks that must be loaded first, and the specifiers of externals. */
  imports: string[];
  dynamicImports: string[];
  exports: string[];
  /** At least the free variables of its code. */
  globals: string[];
  /** The stylesheets that a page must link for an entry, in order. Other chunks load theirs themselves. */
  css: string[];
  /** With `defersHashes`: by placeholder in this chunk's name, the length of the hash that it stands for. */
  placeholders: Record<string, number>;
}

export interface AssetSummary {
  type: 'asset';
  fileName: string;
  query: string;
  isText: boolean;
  /** The source file, relative to `context`. */
  originalFileName: string | null;
}

/** `start` and `end` are UTF-8 offsets in the chunk's code. After `minimize: 'max'`, only their distance means much. */
export interface RenderedModule {
  module: number;
  start: number;
  end: number;
  /** The exports that the output needs. */
  usedExports: string[];
}

export interface ModuleFacts {
  /** For an external, its specifier. */
  id: string;
  isExternal: boolean;
  isEntry: boolean;
  hasSideEffects: boolean;
  size: number;
  /** Indices of modules. `imports` includes `require()`. */
  imports: number[];
  dynamicImports: number[];
  /** `'*'` stands for any `export *`. */
  exports: string[];
}

// Questions

export interface Questions {
  /** Calls a function of the config or the extras, by its index. */
  call: { asks: { index: number; arguments: unknown[] }; answer: unknown };
  /** With `Extras.isHot`: a build after the first has this for pages that run the last. It may come before the files. */
  hotUpdate: { asks: { update: HotUpdate | null }; answer: null };
  /** The config's own callbacks. */
  resolveId: { asks: { specifier: string; importer: string | null; kind: ImportKind }; answer: ResolvedId | null };
  load: { asks: { id: string }; answer: { code: string; map: string | null } | null };
  external: {
    asks: { index: number; request: string; context: string; issuer: string; kind: 'esm' | 'commonjs' };
    answer: unknown;
  };

  /** The lists hold the hooks whose filters pass, and one of them is not empty. */
  pluginResolve: {
    asks: {
      specifier: string;
      importer: string | null;
      kind: ImportKind;
      /** The `with { … }` clause, as source text. */
      attributes: string | null;
      resolveDynamicImport: number[];
      resolveId: number[];
    };
    answer: ResolvedId | null;
  };
  /**
   * Runs the `load` hooks and then the `transform` hooks of one module. The lists hold those whose `id` filter passes.
   * Without a `load` hook, it is asked only if some `transform` hook's `code` filter passes too. `code` is what the
   * file or its loaders gave, or `null` if there is no such text. `null` answers that nothing changed.
   */
  pluginLoad: {
    asks: {
      id: string;
      code: string | null;
      isEntry: boolean;
      attributes: string | null;
      load: number[];
      transform: number[];
    };
    answer: PluginModule | null;
  };

  /**
   * What to do with the modules that match these rules. It is asked once for each distinct case, and the fields that
   * describe the module are those of any one such module, unless a rule `isDynamic`.
   */
  plan: {
    asks: {
      effects: number[];
      /** What stood before the resource in the request, such as `!!a?x!b!`, and the folder to resolve that from. */
      inline: { prefix: string; folder: string } | null;
      /** webpack's name for the kind of request: `esm`, `commonjs`, `url` or `worker`. Or `css`, for `@import` and `composes`. */
      dependency: string;
      /** Lower case, with its dot. */
      extension: string;
      path: string;
      query: string;
      issuer: string;
    };
    answer: Plan;
  };
  /** Runs a chain of loaders. `code` stands in for the file, when that is virtual or a callback loaded it. */
  runLoaders: {
    asks: { chain: number; path: string; suffix: string; code: string | null; map: string | null };
    answer: LoaderResult;
  };
}

/** `null` in its place means that only a reload will do. It is not asked at all if no script has changed. */
export interface HotUpdate {
  /** Of the build. `apply` skips the update of another. */
  name: string;
  /** A function expression that installs the new and changed factories. */
  code: string;
  /** The ids of the modules that have to run again, and of those that are gone. */
  changed: string[];
  removed: string[];
  /** The parts of the runtime that `code` needs. */
  helpers: string[];
}

/** Each running bundle that takes updates is in the array `globalThis.rsbundleHot`. `src/runtime/hot.js` makes them. */
export interface HotRuntime {
  name: string;
  /** `install` is the update's `code`, evaluated. Resolves to why the page must reload, or to nothing. */
  apply(update: HotUpdate, install: Function): Promise<string | undefined>;
  /** To be set by the client: called when a module invalidates itself later on and nothing accepts that. */
  reload?: (reason: string) => void;
}

export interface ResolvedId {
  id: string;
  external: boolean;
  moduleSideEffects: boolean | null;
}

/** Kept with a module for as long as it is not compiled again. Every field is optional. */
export interface ModuleNotes {
  /** Absolute paths whose change, creation or removal makes the module stale. */
  watchFiles?: string[];
  watchFolders?: string[];
  /** Paths at which there is nothing yet. */
  watchMissing?: string[];
  /** It is stale at every rebuild. */
  isVolatile?: boolean;
  warnings?: Diagnostic[];
  errors?: Diagnostic[];
  /** Files to add to the output. `bytes` is from `stage`. */
  assets?: Array<{ fileName: string; bytes: number }>;
}

export interface PluginModule extends ModuleNotes {
  /** What a `load` hook gave, with its map as JSON. */
  loaded?: { code: string; map: string | null };
  /**
   * The last code of the `transform` hooks, and in order the map of each step that moved anything, as JSON. `null`
   * stands for a step that changed the code and has no map.
   */
  transformed?: { code: string; maps: Array<string | null> };
  moduleSideEffects?: boolean;
  /** Overrides the extension: `js`, `jsx`, `ts`, `tsx`, `json`, `css` or `text`. */
  moduleType?: string;
}

export interface LoaderResult extends ModuleNotes {
  /** From `stage`. */
  bytes: number;
  /** JSON. Its sources are absolute, or relative to the module's folder. */
  map: string | null;
}

export interface Plan {
  /** The loaders that JavaScript has to run first, as a number of its own choosing. */
  chain?: number;
  /**
   * What the file, or the loaders' result, is. Default: by its extension. `'javascript'` still goes by the extension
   * for TypeScript and JSX, and `'module'` and `'commonjs'` are webpack's `javascript/esm` and `javascript/dynamic`.
   */
  type?:
    | 'javascript'
    | 'module'
    | 'commonjs'
    | 'json'
    | 'css'
    | 'asset'
    | 'asset/resource'
    | 'asset/inline'
    | 'asset/source'
    | 'asset/bytes';
  sideEffects?: boolean;
  /** Leaves its `require()` and `import()` calls to the host. */
  noParse?: boolean;
  asset?: AssetOptions;
  css?: CssOptions;
  warnings?: Diagnostic[];
}

/** A function is sent as `session.encode(fn)` gives it. */
export interface AssetOptions {
  /**
   * With `[name]`, `[ext]` (which has its dot), `[base]`, `[path]`, `[file]`, `[folder]`, `[query]`, `[fragment]`,
   * `[hash]`, `[contenthash]` and `[hash:N]`. Default: `output.assetModuleFilename`. A function gets
   * `{ filename, contentHash, module: { resource } }`, and returns a template.
   */
  filename?: unknown;
  /** What `[path]` and `[file]` are relative to. Default: `context`. */
  context?: string;
  /** Goes before the name on disk. Unless `publicPath` is set, also in the URL. */
  outputPath?: string;
  /** Goes before the name in the URL, in place of `output.publicPath`. */
  publicPath?: string;
  emit?: boolean;
  /** For `'asset'`: the largest size that is inlined (default 8096), or a function of `(base64, path)` that decides. */
  inlineUpTo?: unknown;
  mimeType?: string;
  /** `false` gives a percent-encoded data URL. */
  base64?: boolean;
  /** A function of `(base64, path)` that returns the whole data URL. */
  dataUrl?: unknown;
  /** `require()` gives `{ default }`, as with file-loader, not the value itself. */
  esModule?: boolean;
}

export interface CssOptions {
  /**
   * To a file (the default), into a `<style>` element, or as the default export: css-loader's list, a string or a
   * `CSSStyleSheet`. `'none'` leaves only the exported names.
   */
  delivery?: 'extract' | 'inject' | 'list' | 'string' | 'sheet' | 'none';
  /** `false` leaves `url()`, or `@import`, as written. A function of `(url, path)` decides for each. */
  url?: unknown;
  import?: unknown;
  /**
   * Gives the files that `@import` and `composes` reach these same options and these loaders, `null` for none. Without
   * it, they go by the rules.
   */
  importChain?: number | null;
  /** For `url()` in an extracted file, in place of `output.publicPath`. `'auto'` is relative to the file. */
  publicPath?: string;
  /** For `'inject'`: the element's attributes, and a selector for its parent. */
  attributes?: Record<string, string>;
  insert?: string;
  /** `false` turns CSS modules off. Default: on for `*.module.*` and `*.modules.*`, and `'icss'` for `*.icss.*`. */
  modules?: false | CssModuleOptions;
}

/** The names are always both named exports and properties of the default export. */
export interface CssModuleOptions {
  /** Which files: all, those of the default names (`true`), or those whose path passes a RegExp or a function. */
  auto?: unknown;
  mode?: 'local' | 'global' | 'pure' | 'icss';
  /** With `[local]`, `[name]`, `[path]`, `[folder]`, `[file]`, `[ext]`, `[hash]` and `[hash:base64:N]`. */
  localIdentName?: string;
  /** A function of `(path, localIdentName, localName)`, which returns the name or `null`. */
  getLocalIdent?: unknown;
  context?: string;
  hashSalt?: string;
  convention?: 'as-is' | 'camel-case' | 'camel-case-only' | 'dashes' | 'dashes-only';
  exportGlobals?: boolean;
}
