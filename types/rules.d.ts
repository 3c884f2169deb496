/** `config.module`: what is done to a file before it is bundled, and what kind of module it is. */
export interface ModuleOptions {
  /** Every rule that matches a module applies to it. Falsy items and `'...'` are skipped. */
  rules?: RuleList;
  /** Applied before `rules`. It must hold `'...'`, since the built-in handling cannot be turned off. */
  defaultRules?: RuleList;
  /** Defaults for the `parser` of rules, by module type. Those for `asset` reach every `asset/…` type. */
  parser?: { [type in ModuleType | 'javascript']?: ParserOptions };
  /** Defaults for the `generator` of rules, likewise. They also reach the assets that have no rule. */
  generator?: { [type in ModuleType]?: GeneratorOptions };
  /** Files whose `require()` and `import()` calls are left as written, such as prebuilt libraries. */
  noParse?: RuleCondition;
  /** `false` is the same as `parser.javascript.exportsPresence: 'warn'`. */
  strictExportPresence?: boolean;
}

type Falsy = false | 0 | '' | null | undefined;
type RuleList = Array<Rule | '...' | Falsy>;

/** A rule matches a module when all of its conditions do. */
export interface Rule {
  /** Matched against the file's absolute path, which has no query. */
  test?: RuleCondition;
  /** The same as `test`. */
  include?: RuleCondition;
  /** The opposite of `test`. */
  exclude?: RuleCondition;
  /** The same as `test`. */
  resource?: RuleCondition;
  /** The same as `test`. */
  realResource?: RuleCondition;
  /** Matched against the query, with its `?`. */
  resourceQuery?: RuleCondition;
  /** Matched against the fragment, with its `#`. */
  resourceFragment?: RuleCondition;
  /** Matched against the importer's path, which is empty for an entry. */
  issuer?: RuleCondition;
  /** Matched against the kind of request: `esm`, `commonjs`, `url`, `worker` or `css`. */
  dependency?: RuleCondition;
  /** Matched against the config's `name`. */
  compiler?: RuleCondition;

  /** More rules for the modules that match this one. */
  rules?: RuleList;
  /** Likewise, but only the first that matches applies. */
  oneOf?: RuleList;

  /** Loaders, which run from the last to the first. */
  use?: RuleUse;
  /** Short for `use: [{ loader, options }]`. */
  loader?: string;
  /** The options of `loader`. */
  options?: LoaderOptions;
  /** Runs this rule's loaders before, or after, those of other rules and of inline requests. */
  enforce?: 'pre' | 'post';
  /** What the file, or the result of its loaders, is. Default: by its extension, or JavaScript after loaders. */
  type?: ModuleType;
  /** Overrides the `sideEffects` of `package.json`. */
  sideEffects?: boolean;
  parser?: ParserOptions;
  generator?: GeneratorOptions;
  /** No request needs to be fully specified. The `extensions` are added to those of the whole build. */
  resolve?: { fullySpecified?: boolean; extensions?: string[] };
}

/** A string must be the start of the value; for a path, it is absolute. An array matches if any item does. */
export type RuleCondition =
  | string
  | RegExp
  | ((value: string) => boolean)
  | Array<RuleCondition | Falsy>
  | { and?: RuleCondition[]; or?: RuleCondition[]; not?: RuleCondition };

/** An object, or a query such as `'a=1&b'`. */
export type LoaderOptions = string | Record<string, any>;

/** A string is a loader's name or path, and may have a query. A function is called for each module. */
export type RuleUse =
  | string
  | { loader: string; options?: LoaderOptions; ident?: string }
  | Array<RuleUse | Falsy>
  | ((info: RuleUseInfo) => RuleUse | Falsy);

export interface RuleUseInfo {
  /** The file's absolute path. */
  resource: string;
  /** The same as `resource`. */
  realResource: string;
  resourceQuery: string;
  /** The importer's path. */
  issuer: string;
  dependency: string;
  /** The config's `name`. */
  compiler: string | undefined;
}

/**
 * - `asset/resource` emits a file and exports its URL, `asset/inline` exports a data URL, and `asset` chooses by size.
 * - `asset/source` exports the text, and `asset/bytes` a `Uint8Array`.
 * - `css/module` is a CSS module, `css/auto` is one if named `*.module.*`, and `css/global` scopes only `:local`.
 */
export type ModuleType =
  | `javascript/${'auto' | 'esm' | 'dynamic'}`
  | 'json'
  | `asset${'' | '/resource' | '/inline' | '/source' | '/bytes'}`
  | `css${'' | '/auto' | '/module' | '/global'}`;

type AssetCallback<Result> = (content: Buffer, about: { filename: string; module: { resource: string } }) => Result;

export interface ParserOptions {
  /** For `asset`: which files are inlined. Default: `{ maxSize: 8096 }`, in bytes. */
  dataUrlCondition?: { maxSize?: number } | AssetCallback<boolean>;
  /** For `json`: reads another format, such as TOML. */
  parse?: (source: string) => unknown;
  /** For CSS: a file, a `<style>` element, or a default export. Default: `'link'`. */
  exportType?: 'link' | 'style' | 'text' | 'css-style-sheet';
  /** For CSS, `false` leaves `url()` as written. */
  url?: boolean;
  /** For CSS, `false` leaves `@import` as written. */
  import?: boolean;
  /** Has no effect: the names of a CSS module are named exports, and also properties of the default export. */
  namedExports?: boolean;
  /** In `module.parser.javascript`, the same as `config.amd`. */
  amd?: false;
  /** In `module.parser.javascript`, `'eager'` is the same as `output.asyncChunks: false`. */
  dynamicImportMode?: 'lazy' | 'eager';
  /** In `module.parser.javascript`: how importing a name that is not exported is reported. Default: `'error'`. */
  exportsPresence?: ExportsPresence;
  /** The same, for imports alone. If it differs from the setting for re-exports, both warn. */
  importExportsPresence?: ExportsPresence;
  /** The same, for re-exports alone. */
  reexportExportsPresence?: ExportsPresence;
}

/** `'auto'` is `'warn'`. Unless it is an error, the name is `undefined`. */
type ExportsPresence = 'error' | 'warn' | 'auto' | false;

export interface AssetPathData {
  /** The source file, relative to `context`. */
  filename: string;
  /** Given only to `filename`. */
  contentHash?: string;
  module: { resource: string };
}

export interface GeneratorOptions {
  /** Replaces `output.assetModuleFilename`. */
  filename?: string | ((data: AssetPathData) => string);
  /** A folder in `output.path` for the file. */
  outputPath?: string | ((data: AssetPathData) => string);
  /** Goes before `filename` in the URL, in place of `output.publicPath` and `outputPath`. */
  publicPath?: string | ((data: AssetPathData) => string);
  /** `false` gives the URL and writes no file, as a server's build needs. */
  emit?: boolean;
  /** How a data URL is made. `encoding: false` is percent-encoding, and a function returns the whole URL. */
  dataUrl?: { encoding?: 'base64' | false; mimetype?: string } | AssetCallback<string>;
  /** For CSS modules: the template of a scoped name, such as `'[name]__[local]--[hash:5]'`. */
  localIdentName?: string;
  /** Changes the hashes in scoped names. */
  localIdentHashSalt?: string;
  /** How a class is spelt as an export. Default: `'as-is'`. */
  exportsConvention?: 'as-is' | 'camel-case' | 'camel-case-only' | 'dashes' | 'dashes-only';
  /** Keeps only the names that a CSS module exports, and no CSS. */
  exportsOnly?: boolean;
}

/** `config.resolveLoader`: how loaders are found. In each list, `'...'` stands for the defaults. */
export interface ResolveLoaderOptions {
  /** Other names for loaders. */
  alias?: Record<string, string | string[] | false>;
  /** Default: `['node_modules']`. */
  modules?: string[];
  /** Default: `['.js']`. */
  extensions?: string[];
  /** Default: `['loader', 'main']`. */
  mainFields?: string[];
  /** Default: `['index']`. */
  mainFiles?: string[];
  /** Default: `['loader', 'require', 'node']`. */
  conditionNames?: string[];
  /** Whether a loader is known by its real path. Default: `true`. */
  symlinks?: boolean;
}

// Without this, a declaration file exports its private types too.
export {};
