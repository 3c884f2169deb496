// Turns the settings of one of Vite's environments into rsbundle's.
'use strict';

const path = require('node:path');
const { mergeConfigs } = require('./options.js');

/** @param {unknown} value */
const toSourceText = (value) => (typeof value === 'string' ? value : (JSON.stringify(value) ?? 'undefined'));

/** @param {any} config */
function definesOf({ define = {}, env, consumer, keepProcessEnv, build, mode }) {
  const given = Object.entries(define).map(([key, value]) => [key, toSourceText(value)]);
  const prefix = 'import.meta.env.';
  const variables = new Map(
    [
      ...Object.entries({ ...env, SSR: consumer === 'server' }).map(([name, value]) => [name, JSON.stringify(value)]),
      ...given.flatMap(([key, text]) => (key.startsWith(prefix) ? [[key.slice(prefix.length), text]] : [])),
    ].map(([name, text]) => [name, text]),
  );
  const members = [...variables].map(([name, text]) => `${JSON.stringify(name)}: ${text}`);
  const named = [...variables].filter(([name]) => /^[A-Za-z_$][\w$]*$/.test(name));
  const nodeEnv = JSON.stringify(process.env.NODE_ENV || mode);
  return {
    ...(!keepProcessEnv && !build.lib && { 'process.env': '{}', 'process.env.NODE_ENV': nodeEnv }),
    'import.meta.hot': 'undefined',
    'import.meta.env': `{ ${members.join(', ')} }`,
    ...Object.fromEntries(named.map(([name, text]) => [prefix + name, text])),
    ...Object.fromEntries(given),
  };
}

/**
 * @param {string | string[] | false} target Such as `'es2020'` or `['chrome111', 'safari16.4']`.
 * @returns {string[]}
 */
function syntaxOf(target) {
  const versions = [target || []].flat().flatMap((name) => {
    const [, engine, version] = /^(es|chrome|edge|firefox|safari|ios|opera)([\d.]+)$/.exec(name) ?? [];
    return engine ? [{ engine, version }] : [];
  });
  const edition = versions.find(({ engine }) => engine === 'es');
  if (edition) return [`es${edition.version === '6' ? 2015 : edition.version}`];
  return versions.length > 0 ? [versions.map(({ engine, version }) => `${engine} >= ${version}`).join(', ')] : [];
}

/** @param {any} jsx Vite's `oxc.jsx`. */
function jsxOf(jsx) {
  const { runtime, importSource, pragma, pragmaFrag } = typeof jsx === 'object' ? jsx : /** @type {any} */ ({});
  return { runtime, importSource, pragma, pragmaFrag };
}

/**
 * @param {any} config The environment's.
 * @param {import('./options.js').Options} options
 * @returns {import('./build-plugin.js').Settings}
 */
function readViteSettings(config, options) {
  const { build, command, consumer, isProduction, root } = config;
  const isBuild = command === 'build';
  const context = path.resolve(root, options.config.context ?? '');
  const inherited = {
    mode: isProduction ? 'production' : 'development',
    devtool: !isBuild || build.sourcemap ? 'hidden-source-map' : false,
    define: definesOf(config),
    jsx: jsxOf(config.oxc?.jsx),
    resolve: { symlinks: !config.resolve.preserveSymlinks },
  };
  const script = {
    target: ['web', ...(isBuild ? syntaxOf(build.target) : [])],
    optimization: { minimize: isBuild && Boolean(build.minify) },
  };
  const packages = { target: consumer === 'server' ? 'node' : 'web', amd: false, optimization: { nodeEnv: false } };
  return {
    configs: {
      script: mergeConfigs(inherited, script, options.config, { context }),
      package: mergeConfigs(inherited, packages, options.config, { context }),
    },
    sourcemap: build.sourcemap,
  };
}

module.exports = { readViteSettings };
