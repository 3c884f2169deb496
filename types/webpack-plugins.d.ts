// Classes with the names and options of webpack's plugins. They work in rsbundle alone, and so do the originals.

import type { Diagnostic } from '../index.js';

type Awaitable<Value> = Value | PromiseLike<Value>;
type OneOrMany<Value> = Value | Value[];

/** An instance of one of these classes, or of the original. Any that is not supported fails the build. */
export interface WebpackPlugin {
  apply(compiler: any): void;
}

declare class StandIn implements WebpackPlugin {
  /** Throws: only webpack would call it. */
  apply(compiler: unknown): never;
}

/** A prefix of the name, a pattern, or a function that decides. */
export type NameCondition = OneOrMany<string | RegExp | ((name: string) => boolean)>;

/** For `output.clean`. */
export interface CleanOptions {
  /** Files and folders to spare, by their path in `output.path`. */
  keep?: NameCondition;
  /** Reports what would be removed, as warnings, and removes nothing. */
  dry?: boolean;
}

/** For `ignoreWarnings`. A RegExp is matched against the message; `module` and `file`, against the source's path. */
export type WarningFilter =
  RegExp | { message?: RegExp; module?: RegExp; file?: RegExp } | ((warning: Diagnostic) => boolean);

/** A string is source text. An object also defines each of its members. */
export type DefineValue =
  | string
  | number
  | boolean
  | bigint
  | null
  | undefined
  | RegExp
  | Function
  | DefineValue[]
  | { [key: string]: DefineValue };

/** Replaces global expressions, as `define` does. */
export class DefinePlugin extends StandIn {
  constructor(definitions: Record<string, DefineValue>);
  /** A value that is computed when the config is read. A watcher reads it again when one of the files changes. */
  static runtimeValue(
    compute: (data: { key: string }) => Awaitable<DefineValue>,
    options?: true | string[] | { fileDependencies?: string[] },
  ): DefineValue;
}

/** Defines `process.env.NAME` and `import.meta.env.NAME`. A variable that is not set, and has no default, is an error. */
export class EnvironmentPlugin extends StandIn {
  constructor(...names: string[]);
  constructor(namesOrDefaults: string[] | Record<string, unknown>);
}

/** Imports a module wherever a free variable is used. An array is the request, then a path of properties. */
export class ProvidePlugin extends StandIn {
  constructor(definitions: Record<string, string | string[]>);
}

/** May hold `[name]`, `[file]`, `[path]`, `[base]`, `[ext]`, `[id]`, `[fullhash]` and `[chunkhash]`. */
export type Banner = string | ((data: { filename: string; hash: string; chunk: { name: string } }) => string);

export interface BannerPluginOptions {
  banner: Banner;
  /** Adds the text as it is, not as a comment. */
  raw?: boolean;
  /** Only for the files of entries. */
  entryOnly?: boolean;
  /** Adds it at the end. */
  footer?: boolean;
  /** The output files to add it to. Default: every script and stylesheet. */
  test?: NameCondition;
  /** Like `test`. */
  include?: NameCondition;
  /** The output files to leave alone. */
  exclude?: NameCondition;
  /** Has no effect: a banner is always added after minifying. */
  stage?: number;
}

/** Adds text to the top of each script and stylesheet. */
export class BannerPlugin extends StandIn {
  constructor(options: Banner | BannerPluginOptions);
}

export type IgnorePluginOptions =
  | {
      /** Matched against the request as written. */
      resourceRegExp: RegExp;
      /** Matched against the importer's folder. */
      contextRegExp?: RegExp;
    }
  | {
      /** Whether to leave a request out. */
      checkResource: (request: string, folder: string) => boolean;
    };

/** Leaves requests out of the bundle. They throw if they run. */
export class IgnorePlugin extends StandIn {
  constructor(options: IgnorePluginOptions);
}

/** Prints as its markup. So does an array of them in `htmlWebpackPlugin.tags`. */
export interface HtmlTag {
  tagName: string;
  voidTag: boolean;
  attributes: Record<string, string | boolean | null | undefined>;
  innerHTML?: string;
}

/** URLs, as the page has to write them. */
export interface HtmlFiles {
  publicPath: string;
  js: string[];
  css: string[];
  favicon?: string;
}

export interface HtmlTags {
  headTags: HtmlTag[];
  bodyTags: HtmlTag[];
}

export interface HtmlTemplateParameters {
  htmlWebpackPlugin: { options: HtmlWebpackPluginOptions; files: HtmlFiles; tags: HtmlTags };
  webpackConfig: any;
  /** Has `hash`, `assets` and `options`. */
  compilation: any;
  [name: string]: any;
}

export interface HtmlWebpackPluginOptions {
  /** The page's title, as text. Default: `'Webpack App'`. */
  title?: string;
  /** May hold `[contenthash]`. `[name]`, or a function, gives a page for each entry. Default: `'index.html'`. */
  filename?: string | ((entry: string) => string);
  /** A file in lodash's template syntax, or one that a loader handles. Default: `src/index.ejs`, if it exists. */
  template?: string;
  /** The page itself, in place of `template`. */
  templateContent?: false | Awaitable<string> | ((parameters: HtmlTemplateParameters) => Awaitable<string>);
  /** More variables for the template. What a function returns replaces the usual ones. */
  templateParameters?:
    | false
    | Record<string, unknown>
    | ((compilation: any, files: HtmlFiles, tags: HtmlTags, options: HtmlWebpackPluginOptions) => Awaitable<object>);
  /** Where scripts go. `false` adds no tags at all. Default: the head, or the body for blocking scripts. */
  inject?: boolean | 'head' | 'body';
  /** Default: `'defer'`. With `'esm'` output, scripts are always modules. */
  scriptLoading?: 'blocking' | 'defer' | 'module' | 'systemjs-module';
  /** Replaces `output.publicPath` for this page. */
  publicPath?: string;
  /** A file to copy and link as the icon. */
  favicon?: false | string;
  /** `<meta>` tags: the content for each name, or all the attributes. */
  meta?: false | Record<string, string | false | Record<string, string | boolean>>;
  /** A `<base>` tag: its `href`, or all the attributes. */
  base?: false | string | Record<string, string>;
  /** An object is options for html-minifier-terser. Default: `'auto'`, which minifies in production. */
  minify?: 'auto' | boolean | Record<string, unknown>;
  /** Adds a hash of the build to each URL, as its query. */
  hash?: boolean;
  /** The entries to load. Default: `'all'`. */
  chunks?: 'all' | string[];
  /** The entries to leave out. */
  excludeChunks?: string[];
  /** `'manual'` orders entries as `chunks` lists them. Default: as `entry` does. */
  chunksSortMode?: 'auto' | 'none' | 'manual' | ((a: string, b: string) => number);
  /** Writes tags as XHTML. */
  xhtml?: boolean;
  /** For the template to read. */
  [name: string]: unknown;
}

/** Makes a page that loads the entries. */
export class HtmlWebpackPlugin extends StandIn {
  constructor(options?: HtmlWebpackPluginOptions);
}

export interface MiniCssExtractPluginOptions {
  /** Sets `output.cssFilename`. Default: `'[name].css'`. */
  filename?: string;
  /** Sets `output.cssChunkFilename`. Default: `filename`, with `[id].` added if it has no placeholder. */
  chunkFilename?: string;
  /** Has no effect. */
  ignoreOrder?: boolean;
}

/** Names the stylesheets. */
export class MiniCssExtractPlugin extends StandIn {
  constructor(options?: MiniCssExtractPluginOptions);
  /** In a rule, sends CSS to files. */
  static readonly loader: string;
}

type CopyTransform = (content: Buffer, file: string) => Awaitable<string | Uint8Array>;

export interface CopyPattern {
  /** A file, a folder or a glob. */
  from: string;
  /** A folder, a file, or a template with `[path]`, `[name]`, `[ext]` and `[contenthash]`. Default: `output.path`. */
  to?: string | ((data: { context: string; absoluteFilename: string }) => Awaitable<string>);
  /** Which of those `to` is. Default: a folder if it has no extension or ends with a slash. */
  toType?: 'dir' | 'file' | 'template';
  /** The folder that `from` starts from, and that the names of a glob's files are relative to. */
  context?: string;
  /** Options for tinyglobby. */
  globOptions?: { ignore?: string[]; dot?: boolean; [name: string]: unknown };
  /** Whether to copy a file, by its absolute path. */
  filter?: (file: string) => Awaitable<boolean>;
  /** Gives the content of each copy. */
  transform?: CopyTransform | { transformer: CopyTransform; cache?: unknown };
  /** Makes one file, named by `to`, of them all. */
  transformAll?: (
    files: { data: Buffer; sourceFilename: string; absoluteFilename: string }[],
  ) => Awaitable<string | Uint8Array>;
  /** Replaces a file that the build, or an earlier pattern, has under the same name. */
  force?: boolean;
  /** Patterns are applied from the lowest up. Default: `0`. */
  priority?: number;
  /** Lets `from` match nothing. */
  noErrorOnMissing?: boolean;
  /** Has no effect: copies are never minified. */
  info?: unknown;
}

/** Copies files into the output. */
export class CopyPlugin extends StandIn {
  constructor(options: { patterns: (string | CopyPattern)[]; options?: { concurrency?: number } });
}

export { CopyPlugin as CopyWebpackPlugin };

export interface CleanWebpackPluginOptions {
  /** Globs in `output.path` to remove with the first build; `!` spares. Default: everything. */
  cleanOnceBeforeBuildPatterns?: string[];
  /** Globs to remove with every build. */
  cleanAfterEveryBuildPatterns?: string[];
  /** Whether a rebuild removes what only the build before it wrote. Default: `true`. */
  cleanStaleWebpackAssets?: boolean;
  /** `false` lets `cleanAfterEveryBuildPatterns` remove the build's own files. */
  protectWebpackAssets?: boolean;
  /** Reports what would be removed, as warnings, and removes nothing. */
  dry?: boolean;
  /** Has no effect: a build prints nothing. */
  verbose?: boolean;
}

/** Removes old files from `output.path`, once the build has been written. */
export class CleanWebpackPlugin extends StandIn {
  constructor(options?: CleanWebpackPluginOptions);
}

export interface TerserPluginOptions {
  /** `keep_fnames` and `keep_classnames` set `optimization.keepNames`. The manual lists the rest. */
  terserOptions?: Record<string, unknown>;
  /** Has no effect: licence comments stay in the code. */
  extractComments?: boolean;
  /** Has no effect. */
  parallel?: boolean | number;
}

/** Stands for the built-in JavaScript minifier. */
export class TerserPlugin extends StandIn {
  constructor(options?: TerserPluginOptions);
}

/** Stands for the built-in CSS minifier, which has no options. */
export class CssMinimizerPlugin extends StandIn {
  constructor(options?: Record<string, unknown>);
}

/** Sets `resolve.tsconfig`. */
export class TsconfigPathsPlugin extends StandIn {
  constructor(options?: {
    /** Relative to the working directory. Default: the `tsconfig.json` nearest to each file. */
    configFile?: string;
    /** Has no effect: `resolve.extensions` applies. */
    extensions?: string[];
  });
}

/** Merges chunks until there are no more than `maxChunks`. */
export class LimitChunkCountPlugin extends StandIn {
  constructor(options: { maxChunks: number });
}

export const optimize: { LimitChunkCountPlugin: typeof LimitChunkCountPlugin };

/** Skipped with a notice. The command line shows progress, and `onProgress` reports it. */
export class ProgressPlugin extends StandIn {
  constructor(options?: unknown);
}

/** Accepted: the dev server replaces modules by itself. */
export class HotModuleReplacementPlugin extends StandIn {}

/** Accepted: the dev server refreshes React components by itself. */
export class ReactRefreshWebpackPlugin extends StandIn {
  constructor(options?: unknown);
}

/** Accepted: a failed build never writes anything. */
export class NoEmitOnErrorsPlugin extends StandIn {}
