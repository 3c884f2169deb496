// The plugin for Vite: sends each hook to the build's handler or to the dev server's.
'use strict';

const path = require('node:path');
const { createBuildHooks } = require('./build-plugin.js');
const { DevEnvironment, ROUTE } = require('./dev-server.js');
const { optimizerPlugin } = require('./optimizer.js');
const { readOptions } = require('./options.js');
const { reporting, toHostError } = require('./report.js');
const { withInlineMap } = require('./script.js');
const { readViteSettings } = require('./vite-settings.js');

/** @type {Record<string, string>} The types that browsers do not work out for themselves. */
const CONTENT_TYPES = { '.css': 'text/css', '.svg': 'image/svg+xml', '.wasm': 'application/wasm' };

/**
 * @param {any} server
 * @param {DevEnvironment[]} environments
 * @returns {(request: any, response: any, next: (error?: unknown) => void) => Promise<void>}
 */
function serveFiles(server, environments) {
  return async (request, response, next) => {
    const { base, server: settings } = server.config;
    const [url] = request.url.split('?');
    const route = url.slice(url.startsWith(base) ? base.length : 1);
    if (!route.startsWith(ROUTE) && !route.startsWith('@id/__x00__rsbundle/file/')) return next();
    try {
      const files = await Promise.all(environments.map((environment) => environment.fileAt(decodeURIComponent(route))));
      const file = files.find(Boolean);
      if (!file) return route.startsWith(ROUTE) ? response.writeHead(404).end() : next();
      const type =
        file.type === 'chunk' ? 'text/javascript; charset=utf-8' : CONTENT_TYPES[path.extname(file.fileName)];
      response.writeHead(200, {
        ...settings.headers,
        'Content-Type': type ?? 'application/octet-stream',
        'Cache-Control': 'no-cache',
        'Service-Worker-Allowed': '/',
      });
      response.end(file.type === 'chunk' ? withInlineMap(file) : file.source);
    } catch (error) {
      next(toHostError(error));
    }
  };
}

/** @param {unknown} [given] */
function vitePlugin(given) {
  const options = readOptions(given);
  const { hooks } = createBuildHooks(options, ({ environment }) => readViteSettings(environment.config, options));
  /**
   * By the config of a dev server.
   * @type {WeakMap<object, DevEnvironment[]>}
   */
  const servers = new WeakMap();
  /** @param {any} context */
  const environmentsOf = ({ environment }) => servers.get(environment.getTopLevelConfig()) ?? [];
  /**
   * By name, since Vite scans for dependencies in a stand-in for the environment.
   * @param {any} context
   */
  const devOf = (context) => environmentsOf(context).find((dev) => dev.environment.name === context.environment.name);
  /** @param {any} context */
  const isUnbundled = ({ environment }) => !environment.config.isBundled;
  let root = '';

  /**
   * @param {any} hook For builds.
   * @param {(dev: DevEnvironment, ...args: any[]) => unknown} [inDev]
   */
  function either(hook, inDev) {
    const serve = reporting(function (...args) {
      const dev = devOf(this);
      return dev && inDev?.(dev, ...args);
    });
    return {
      ...(hook.handler && hook),
      /** @type {(this: any, ...args: unknown[]) => unknown} */
      handler(...args) {
        return (isUnbundled(this) ? serve : (hook.handler ?? hook)).apply(this, args);
      },
    };
  }

  /** @type {Record<string, any> & ThisType<any>} */
  const plugin = {
    name: 'rsbundle',
    // So that `transform` sees the imports that other plugins add. The hooks that must be first say so.
    enforce: 'post',
    buildStart: either(hooks.buildStart),
    resolveId: either(hooks.resolveId, (dev, specifier, importer, details) =>
      dev.resolveId(specifier, importer, details),
    ),
    load: either(hooks.load, (dev, id) => dev.load(id)),
    buildEnd: either(hooks.buildEnd),
    generateBundle: hooks.generateBundle,

    /** @param {any} config */
    configResolved(config) {
      root = config.root;
    },
    /** @param {any} server */
    configureServer(server) {
      const unbundled = Object.values(server.environments).filter((environment) => isUnbundled({ environment }));
      const environments = unbundled.map((environment) => new DevEnvironment(server, environment, options));
      servers.set(server.config, environments);
      server.middlewares.use(serveFiles(server, environments));
    },
    /** @type {(this: any, file: string, change: { event: string }) => void} */
    watchChange(file, { event }) {
      // Vite calls this for the client's environment only.
      for (const dev of environmentsOf(this)) dev.forget(file, event);
    },
    /** @param {{ file: string, type: string, modules: unknown[] }} update */
    hotUpdate({ file, type, modules }) {
      const scripts = devOf(this)?.scriptModulesOf(file, type) ?? [];
      return scripts.length > 0 ? [...modules, ...scripts] : undefined;
    },
  };
  if (options.prebundle.length === 0) return plugin;

  /** @type {Record<string, any> & ThisType<any>} */
  const prebundling = {
    config: () => ({ optimizeDeps: { rolldownOptions: { plugins: [optimizerPlugin(options, () => root)] } } }),
    /** @type {(this: any, code: string, id: string) => void} */
    transform(code, id) {
      devOf(this)?.importers.set(id, code);
    },
  };
  return { ...plugin, ...prebundling };
}

module.exports = { vitePlugin };
