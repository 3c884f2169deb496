// The plugin for Rollup.
'use strict';

const path = require('node:path');
const { contextOf } = require('../paths.js');
const { createBuildHooks, quoteScript } = require('./build-plugin.js');
const { OWN_ID } = require('./ids.js');
const { mergeConfigs, readOptions } = require('./options.js');

/**
 * Rollup has no mode and no defines. Its replace plugin stands for both.
 * @param {any} context
 * @param {import('./options.js').Options} options
 * @param {any[]} hostPlugins
 * @returns {Promise<import('./build-plugin.js').Settings>}
 */
async function readSettings(context, { config }, hostPlugins) {
  const root = contextOf(config);
  const replacers = hostPlugins.filter(({ name, transform }) => name === 'replace' && transform);
  const nodeEnv = await readNodeEnv(context, replacers, root);
  const mode = config.mode ?? (nodeEnv === 'development' ? 'development' : 'production');
  const plugins = replacers.length > 0 ? replacers.map(({ name, transform }) => ({ name, transform })) : undefined;
  // Whether an output wants maps is not known until it is generated.
  const inherited = { mode, plugins, devtool: 'hidden-source-map' };
  // Nor does Rollup know a platform, so packages are resolved for none, as by its node-resolve plugin.
  const neutral = { resolve: { mainFields: ['module', 'main'], aliasFields: [], conditionNames: ['module', mode] } };
  return {
    configs: {
      script: mergeConfigs(inherited, config, { context: root }),
      package: mergeConfigs(inherited, { amd: false }, config.target ? {} : neutral, config, { context: root }),
    },
    hasCommonJsPlugin: hostPlugins.some(({ name }) => name === 'commonjs'),
  };
}

/**
 * @param {any} context
 * @param {any[]} replacers
 * @param {string} root
 */
async function readNodeEnv(context, replacers, root) {
  for (const { transform } of replacers) {
    const result = await (transform.handler ?? transform).call(
      context,
      'process.env.NODE_ENV',
      path.join(root, 'a.js'),
    );
    const value = /^["'`](\w+)["'`]$/.exec(result?.code ?? '');
    if (value) return value[1];
  }
  return process.env.NODE_ENV;
}

/** @param {unknown} [given] */
function rollupPlugin(given) {
  const options = readOptions(given);
  const { hooks, buildOf } = createBuildHooks(options, (context, { plugins = [] }) =>
    readSettings(context, options, plugins),
  );
  /**
   * By the context of each output, since outputs may be generated at the same time.
   * @type {WeakMap<object, unknown>}
   */
  const sourcemaps = new WeakMap();

  /** @type {Record<string, any> & ThisType<any>} */
  const plugin = {
    name: 'rsbundle',
    ...hooks,
    // Rollup puts the module's id, which means nothing to a user, before an error from `load`. So it is thrown later.
    load: {
      ...hooks.load,
      /** @type {(this: any, id: string) => Promise<unknown>} */
      handler(id) {
        return hooks.load.handler.call(this, id).catch((/** @type {unknown} */ error) => {
          buildOf(this).failures.set(id, error);
          return 'export default undefined;';
        });
      },
    },
    /** @param {{ id: string }} module */
    moduleParsed({ id }) {
      const { failures } = buildOf(this);
      if (failures.has(id)) throw failures.get(id);
    },
    // A cached module would not resolve its imports again, and that is when packages are bundled.
    shouldTransformCachedModule: (/** @type {{ id: string }} */ { id }) => OWN_ID.test(id) || null,
    /** @param {any} output */
    renderStart(output) {
      sourcemaps.set(this, output.sourcemap);
    },
    /**
     * @param {string | null} property
     * @param {{ moduleId: string }} place
     */
    resolveImportMeta(property, { moduleId }) {
      const found = property === 'RSBUNDLE_SCRIPT' && buildOf(this).scripts.get(moduleId);
      return found ? quoteScript(found.script, sourcemaps.get(this)) : null;
    },
    renderChunk: {
      order: 'pre',
      /** @type {(this: any, code: string, chunk: unknown, output: any) => unknown} */
      handler(code, _chunk, output) {
        return buildOf(this).prebundle?.seals.unseal(code, Boolean(output.sourcemap));
      },
    },
  };
  return plugin;
}

module.exports = { rollupPlugin };
