// Stand-ins for webpack's plugins, so that a config needs none of their packages. Each only holds its options, in the
// same fields as the original. This file is loaded at start-up, and requires nothing.
'use strict';

/** Registered, so that a config may get its classes from another copy of rsbundle. */
const STAND_IN = Symbol.for('rsbundle.standIn');

class WithOptions {
  constructor(options = {}) {
    this.options = options;
  }
}

class DefinePlugin {
  constructor(definitions = {}) {
    this.definitions = definitions;
  }

  /**
   * @param {Function} fn
   * @param {unknown} [options]
   */
  static runtimeValue(fn, options) {
    return new RuntimeValue(fn, Array.isArray(options) ? { fileDependencies: options } : options);
  }
}

class RuntimeValue {
  /**
   * @param {Function} fn
   * @param {unknown} options
   */
  constructor(fn, options) {
    this.fn = fn;
    this.options = options;
  }
}

class EnvironmentPlugin {
  /** @param {any[]} names */
  constructor(...names) {
    const hasDefaults = typeof names[0] === 'object' && !Array.isArray(names[0]);
    this.defaultValues = hasDefaults ? { ...names[0] } : {};
    this.keys = hasDefaults ? Object.keys(this.defaultValues) : names.flat();
  }
}

class ProvidePlugin {
  constructor(definitions = {}) {
    this.definitions = definitions;
  }
}

class BannerPlugin {
  /** @param {unknown} options */
  constructor(options) {
    this.options = typeof options === 'object' ? options : { banner: options };
  }
}

class CopyPlugin {
  /** @param {any} [options] */
  constructor(options) {
    this.patterns = options?.patterns;
  }
}

class MiniCssExtractPlugin extends WithOptions {
  static loader = 'mini-css-extract-plugin/loader';
}

class CleanWebpackPlugin extends WithOptions {}
class CssMinimizerPlugin extends WithOptions {}
class HotModuleReplacementPlugin extends WithOptions {}
class HtmlWebpackPlugin extends WithOptions {}
class IgnorePlugin extends WithOptions {}
class LimitChunkCountPlugin extends WithOptions {}
class NoEmitOnErrorsPlugin extends WithOptions {}
class ProgressPlugin extends WithOptions {}
class ReactRefreshWebpackPlugin extends WithOptions {}
class TerserPlugin extends WithOptions {}
class TsconfigPathsPlugin extends WithOptions {}

const optimize = { LimitChunkCountPlugin };

// Node reads the names for `import { DefinePlugin }` from this literal, so it may hold nothing but names.
module.exports = {
  BannerPlugin,
  CleanWebpackPlugin,
  CopyPlugin,
  CopyWebpackPlugin: CopyPlugin,
  CssMinimizerPlugin,
  DefinePlugin,
  EnvironmentPlugin,
  HotModuleReplacementPlugin,
  HtmlWebpackPlugin,
  IgnorePlugin,
  LimitChunkCountPlugin,
  MiniCssExtractPlugin,
  NoEmitOnErrorsPlugin,
  ProgressPlugin,
  ProvidePlugin,
  ReactRefreshWebpackPlugin,
  TerserPlugin,
  TsconfigPathsPlugin,
  optimize,
};

for (const standIn of new Set(Object.values(module.exports))) {
  if (typeof standIn !== 'function') continue;
  const { name, prototype } = standIn;
  const apply = () => {
    throw new Error(`This ${name} comes from rsbundle, and works only there`);
  };
  Object.defineProperty(prototype, 'apply', { value: Object.assign(apply, { [STAND_IN]: name }), writable: true });
}
