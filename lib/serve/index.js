// The development server: a watcher, a port, and the pages that follow the builds.
'use strict';

const path = require('node:path');
const { checkConfig, describe, isPlainObject } = require('../config.js');
const { findInstalled } = require('../disk.js');
const { BundleError } = require('../errors.js');
const { Watcher } = require('../watch/watcher.js');
const { Listener } = require('./listen.js');
const { openTabs } = require('./open.js');
const { readOptions } = require('./options.js');
const { Router } = require('./router.js');
const { Site } = require('./site.js');
const { follow } = require('./watched.js');

/** @typedef {import('../../index.js').Config} Config */
/** @typedef {import('../../types/watch.js').WatchCallback} Callback */

const CONFIG_CODES = ['INVALID_CONFIG', 'UNSUPPORTED_OPTION', 'UNSUPPORTED_PLUGIN'];

class Server {
  /** @type {Array<{ close(): unknown }>} */
  #parts = [];
  /** @type {Promise<void> | undefined} */
  #closing;

  /** @param {Config} config */
  constructor(config) {
    this.config = config;
    this.options = readOptions(config);
    this.site = new Site(this.options);
  }

  /**
   * Resolves to the URL after the first build, good or not.
   * @param {Callback} onBuild
   */
  async start(onBuild) {
    const { options, site } = this;
    const router = new Router(options, site);
    const listener = new Listener(router.answer.bind(router), router.upgrade.bind(router));
    const url = await listener.listen(options.host, options.port);
    this.#parts.push(site.channel, listener);
    site.host = new URL(url).host;
    for (const watched of options.liveReload ? options.watched : []) {
      this.#parts.push(follow(watched, (files) => site.noteChanged(files, watched)));
    }
    await this.#watch(onBuild);
    openTabs(options.tabs, url);
    return url;
  }

  /**
   * @param {Callback} onBuild
   * @returns {Promise<void>}
   */
  #watch(onBuild) {
    const { config, options, site } = this;
    const isHot = Boolean(options.hot) && options.client !== undefined;
    let isFirst = true;
    return new Promise((resolve, reject) => {
      const watcher = new Watcher(forServing(config, options), {
        occasion: { isHot, refreshesReact: isHot && mayHaveReact(config, options.context) },
        onBuilder: (builder) => site.adopt(builder),
        onStart: () => site.startBuild(),
        onBuild: async (failure, result) => {
          const error = result ? await site.publish(result).catch(toBundleError) : failure;
          const isAborted = config.signal?.aborted;
          if (isFirst && (isAborted || isOfConfig(error))) return reject(error);
          isFirst = false;
          resolve();
          if (isAborted) await this.close();
          else if (this.#closing) return;
          if (error) site.fail(toBundleError(error).errors);
          return error ? onBuild(error) : onBuild(null, result);
        },
      });
      this.#parts.push(watcher);
    });
  }

  /** @returns {Promise<void>} */
  close() {
    return (this.#closing ??= Promise.all(this.#parts.map((part) => part.close())).then(() => {}));
  }
}

/**
 * @param {Config} config
 * @param {import('./options.js').Options} options
 * @returns {Config}
 */
function forServing(config, { context, output: { writeToDisk } }) {
  const { mode = 'development', output = {} } = config;
  const needsPath = writeToDisk && isPlainObject(output) && !output.path;
  return {
    ...config,
    mode,
    write: false,
    ...(needsPath && { output: { ...output, path: path.join(context, 'dist') } }),
  };
}

/**
 * Spares other projects the transform. Whether React is in the build shows only afterwards.
 * @param {Config} config
 * @param {string} context
 */
function mayHaveReact({ resolve }, context) {
  return Boolean(resolve?.modules || resolve?.alias || findInstalled('react', context));
}

/**
 * No edit of a watched file could mend it.
 * @param {unknown} error
 */
function isOfConfig(error) {
  return error instanceof BundleError && error.errors.some(({ code, file }) => CONFIG_CODES.includes(code) && !file);
}

/** @param {any} cause */
function toBundleError(cause) {
  if (cause instanceof BundleError) return cause;
  return new BundleError([{ code: 'CALLBACK_FAILED', message: String(cause?.message ?? cause) }], { cause });
}

/**
 * @param {Config} [config]
 * @param {Callback} [onBuild]
 * @returns {Promise<import('../../types/serve.js').DevServer>}
 */
async function serve(config = {}, onBuild = () => {}) {
  if (typeof onBuild !== 'function') {
    throw new TypeError(`The callback of serve() must be a function, but is ${describe(onBuild)}`);
  }
  checkConfig(config);
  const server = new Server(config);
  try {
    return { url: await server.start(onBuild), close: () => server.close() };
  } catch (error) {
    await server.close();
    throw error;
  }
}

module.exports = { serve };
