import type { Config, OutputOptions } from '../index.js';

/**
 * The options of `rsbundle/rollup` and `rsbundle/vite`. Every key but `prebundle` is a key of rsbundle's config, and
 * applies to the builds that the plugin runs, over what it inherits from the host.
 */
export interface HostOptions extends Omit<
  Config,
  'entry' | 'resolveId' | 'load' | 'signal' | 'write' | 'devtool' | 'output'
> {
  /**
   * The packages to serve as ES modules, bundled by rsbundle. A name also covers the paths below it, and a regular
   * expression is tested against each bare specifier.
   *
   * @example ['react', 'react-dom/client', /^lodash/]
   */
  prebundle?: string | RegExp | readonly (string | RegExp)[];
  /** `false` makes no source maps, whatever the host's setting. */
  devtool?: false;
  /** For scripts only. With `filename`, a `?bundle-url` file gets that name in the host's output folder. */
  output?: Omit<OutputOptions, 'path'>;
}
