import type { BundleError, BundleResult, Config } from '../index.js';

/** A glob, or a test of an absolute path. A regular expression sees the path with forward slashes. */
export type IgnoredPaths = string | RegExp | ((path: string) => boolean);

export interface WatchOptions {
  /**
   * Paths whose changes start no build. A glob is matched against the absolute path and the path from `context`, and
   * covers all that is below a folder that it matches.
   */
  ignored?: IgnoredPaths | readonly IgnoredPaths[];
  /**
   * How many milliseconds must pass without another change before a build starts.
   *
   * @default 2
   */
  aggregateTimeout?: number;
  /**
   * Looks for changes every so many milliseconds, for file systems that send no events. `true` is 500.
   *
   * @default false
   */
  poll?: boolean | number;
  /** Accepted for webpack's sake. Symbolic links, and what they lead to, are always watched. */
  followSymlinks?: boolean;
  /** On the command line: stop when standard input ends. */
  stdin?: boolean;
}

/** Gets `null` and the result, or the error of a build that failed. */
export type WatchCallback = (error: BundleError | null, result?: BundleResult) => unknown;

export interface Watching {
  /** Stops watching and abandons a running build. The callback is not called again, and Node can exit. */
  close(): Promise<void>;
}

/** Builds, and builds again whenever an input changes. Calls back after every build, once its output is written. */
export function watch(config?: Config, onBuild?: WatchCallback): Watching;
