// The latest build, as pages see it: holds its files, and works out what each new one means for the open pages.
'use strict';

const path = require('node:path');
const { isFile, readInput, refuseOverwriting, replaceFile } = require('../disk.js');
const { inputsOfConfig } = require('../draft.js');
const { prependToMap } = require('../map-text.js');
const { isInside } = require('../paths.js');
const { Channel } = require('./channel.js');
const { Output } = require('./output.js');
const { mountOf } = require('./paths.js');
const { preludeOf, prependToCode } = require('./prelude.js');
const { toProblem } = require('./problems.js');

/** @typedef {import('../../index.js').BundleResult} BundleResult */
/** @typedef {import('../../index.js').Diagnostic} Diagnostic */

const SOCKET_PATH = '/__rsbundle/socket';

class Site {
  channel = new Channel();
  /**
   * Of the last good build.
   * @type {Output | undefined}
   */
  output;
  /**
   * Those of the last build.
   * @type {import('./messages.js').Problem[]}
   */
  errors = [];
  /** The paths in the output that have been asked for, and the static files that have been sent. */
  requested = new Set();
  /** The server's own, for files on the disk. */
  host = '';
  /** @type {import('../protocol.js').Settings | undefined} */
  #settings;
  /** @type {Promise<unknown> | undefined} */
  #preparing;
  /** @type {Promise<void> | undefined} */
  #building;
  #release = () => {};
  /** Whether pages have heard about the scripts that differ from those of `output`. */
  #hasUpdated = false;
  /** @type {Set<string>} */
  #written = new Set();
  /** @type {string[]} */
  #inputsOfConfig = [];

  /** @param {import('./options.js').Options} options */
  constructor(options) {
    this.options = options;
    this.socketPath = options.client?.settings.socket.pathname ?? SOCKET_PATH;
    this.startBuild();
  }

  get hasClient() {
    return Boolean(this.options.client) && (this.#settings?.platform ?? 'web') === 'web';
  }

  async whenIdle() {
    while (this.#building) await this.#building;
  }

  /** @param {import('../builder.js').Builder} builder */
  adopt({ draft, session }) {
    const site = this;
    draft.warnings.push(...this.options.warnings);
    this.#inputsOfConfig = inputsOfConfig(draft);
    this.#hasUpdated = false;
    // The watcher reports a bad config.
    this.#preparing = Promise.resolve(session.run('prepare')).then(
      (settings) => (this.#settings = settings),
      () => {},
    );
    // oxlint-disable-next-line require-yield -- Handlers are generators, and this one waits for nothing.
    session.handlers.hotUpdate = function* ({ update }) {
      site.#hasUpdated = true;
      site.channel.announce({ update });
      return null;
    };
  }

  startBuild() {
    this.#building ??= new Promise((resolve) => (this.#release = resolve));
  }

  /** @param {BundleResult} result */
  async publish(result) {
    await this.#preparing;
    const { output: options, client } = this.options;
    const output = new Output(result, mountOf(options.publicPath ?? this.#settings?.publicPath ?? null));
    const change = this.#changeTo(output);
    this.#write(output, change ? this.channel.next : this.channel.latest);
    if (change) this.channel.announce(change);
    this.output = output;
    this.#hasUpdated = false;
    this.errors = [];
    this.#endBuild(true, client ? result.warnings.filter((warning) => client.showsWarning(warning)) : []);
  }

  /** @param {Diagnostic[]} errors */
  fail(errors) {
    const { client, context } = this.options;
    this.errors = errors.map((error) => toProblem(error, true, context));
    try {
      this.#endBuild(false, client ? errors.filter((error) => client.showsError(error)) : []);
    } catch {
      // The filter has thrown, and requests must not wait for ever.
      this.#endBuild(false, errors);
    }
  }

  /**
   * @param {boolean} isGood
   * @param {Diagnostic[]} shown
   */
  #endBuild(isGood, shown) {
    this.channel.endBuild(
      isGood,
      shown.map((diagnostic) => toProblem(diagnostic, !isGood, this.options.context)),
    );
    this.#building = undefined;
    this.#release();
  }

  /**
   * @param {Output} output
   * @returns {import('./messages.js').Change | undefined}
   */
  #changeTo(output) {
    const { hot, liveReload, output: options } = this.options;
    if (!this.output) return { reload: 'the build is fixed' };
    if (!hot && !liveReload) return undefined;
    // A report or a manifest that a plugin emits may differ after every edit, and no page has it.
    const change = output.changeSince(
      this.output,
      (pathname, { kind }) =>
        !(kind === 'script' && this.#hasUpdated) && (Boolean(options.writeToDisk) || this.requested.has(pathname)),
    );
    return change?.styles && !hot ? { reload: 'a stylesheet changed' } : change;
  }

  /**
   * @param {string[]} files
   * @param {import('./watched.js').Watched} watched
   */
  noteChanged(files, { root, isStatic }) {
    const { context } = this.options;
    // A static folder may hold the sources too, and their edits are for hot updates.
    const isSource = (/** @type {string} */ file) => isInside(root, context) || this.output?.inputs.has(file);
    const changed = files.find(
      (file) => !this.#written.has(file) && (!isStatic || this.requested.has(file) || !isSource(file)),
    );
    if (!changed) return;
    try {
      // The entries on the disk say which version they are.
      if (this.output && this.channel.version === this.channel.latest) this.#write(this.output, this.channel.next);
    } catch {
      // The next build reports it.
    }
    this.channel.reload(`${path.basename(changed)} changed`);
  }

  /**
   * @param {string} host The server's, as the page will name it.
   * @param {Output | undefined} output
   * @param {string} version
   */
  prelude(host, output = this.output, version = this.channel.version) {
    const { client, hot, liveReload } = this.options;
    if (!client) return '';
    const reloads = hot ? hot !== 'only' : liveReload;
    const settings = { ...client.settings, version, host, path: this.socketPath, reloads };
    return preludeOf(settings, Boolean(hot && output?.hasReact));
  }

  /**
   * @param {import('./output.js').File} file
   * @param {() => string} prelude
   */
  contentOf(file, prelude) {
    const content = file.read();
    if (!file.isEntry || !this.hasClient || typeof content !== 'string') return content;
    return (file.kind === 'map' ? prependToMap : prependToCode)(prelude(), content);
  }

  /**
   * @param {Output} output
   * @param {string} version
   */
  #write(output, version) {
    const { writeToDisk } = this.options.output;
    if (!writeToDisk || !this.#settings) return;
    const contents = new Map();
    for (const file of output.files.values()) {
      const target = path.resolve(this.#settings.outputPath, file.fileName);
      const content = this.contentOf(file, () => this.prelude(this.host, output, version));
      const isLinked = file.kind !== 'map' || this.#settings.maps !== 'inline';
      if (content !== null && isLinked && (writeToDisk === true || writeToDisk(target))) contents.set(target, content);
    }
    refuseOverwriting([...contents.keys()], () => [...output.inputs, ...this.#inputsOfConfig]);
    for (const [target, content] of contents) if (!hasContent(target, content)) replaceFile(target, content);
    this.#written = new Set(contents.keys());
  }
}

/**
 * @param {string} file
 * @param {string | Uint8Array} content
 */
function hasContent(file, content) {
  return isFile(file) && Buffer.from(content).equals(readInput(file));
}

module.exports = { Site };
