// `this.emitFile`: the assets and chunks that plugins add, and their names.
'use strict';

const path = require('node:path');
const { describe } = require('../config.js');
const { withoutQuery } = require('../paths.js');
const { compareText } = require('../text.js');
const { describeAsset } = require('./assets.js');
const { digest } = require('./hashes.js');
const { toBundleError } = require('./logs.js');
const { asEntry } = require('./resolve.js');

/**
 * @typedef {object} Emitted
 * @property {any} file A copy of what the plugin passed.
 * @property {import('./hooks.js').Hook} hook
 * @property {string | undefined} module The file is part of every build that this module is. Otherwise, of one build.
 * @property {string} [fileName] In this build, once it is known.
 * @property {number} [entry] For a chunk, its index among the entries of this build.
 */

const HASH_LENGTH = 8;

/**
 * @param {string} key
 * @param {unknown} name
 */
function checkName(key, name) {
  if (name == null) return;
  if (typeof name === 'string' && !/^(?:[/\\]|[a-z]:|\.[/\\])|(?:^|[/\\])\.\.(?:[/\\]|$)/i.test(name)) return;
  throw new TypeError(
    `An emitted file's ${key} must be a path in the output folder, such as "a/b.txt", but is ${describe(name)}`,
  );
}

/** @param {unknown} source */
function checkSource(source) {
  if (typeof source === 'string' || ArrayBuffer.isView(source)) return;
  throw new TypeError(`An emitted file's content must be a string or a Uint8Array, but is ${describe(source)}`);
}

/** @param {any} file */
function checkFile(file) {
  if (!['asset', 'chunk', 'prebuilt-chunk'].includes(file?.type)) {
    throw new TypeError(
      `An emitted file's type must be "asset", "chunk" or "prebuilt-chunk", but is ${describe(file?.type)}`,
    );
  }
  checkName('fileName', file.fileName);
  if (!file.fileName) checkName('name', file.name);
  if (file.type === 'asset' && file.source !== undefined) checkSource(file.source);
  if (file.type === 'chunk' && typeof file.id !== 'string') throw new TypeError('An emitted chunk needs an id');
  if (file.type === 'prebuilt-chunk' && (typeof file.code !== 'string' || !file.fileName)) {
    throw new TypeError('A prebuilt chunk needs its code and a fileName');
  }
}

/** Rollup's rule: these would break a URL, or a path on some system. */
const sanitize = (/** @type {string} */ name) => name.replace(/[\p{Control}"#$%&*+,:;<=>?[\]^`{|}]/gu, '_');

/** @type {(a: string, b: string) => number} */
const shortestFirst = (a, b) => a.length - b.length || compareText(a, b);

/**
 * @param {import('../../types/plugins.js').PluginOutputOptions['assetFileNames']} pattern
 * @param {any} file
 * @param {string} hash
 */
function assetName(pattern, file, hash) {
  const template = typeof pattern === 'function' ? pattern(describeAsset(file)) : pattern;
  const name = sanitize(file.name || 'asset');
  const extname = path.posix.extname(name);
  /** @type {Record<string, string>} */
  const values = { name: name.slice(0, name.length - extname.length), extname, ext: extname.slice(1) };
  return template.replace(/\[(\w+)(?::(\d+))?\]/g, (whole, key, length = HASH_LENGTH) => {
    if (key === 'hash') return hash.slice(0, Number(length));
    if (!Object.hasOwn(values, key)) throw new Error(`The name of an emitted asset cannot use ${whole}`);
    return values[key];
  });
}

/**
 * `a.txt`, `a2.txt`, `a3.txt`.
 * @param {string} name
 * @param {Set<string>} taken In lower case, as some disks ignore case. The result is added.
 */
function claim(name, taken) {
  const extension = path.posix.extname(name);
  let unique = name;
  for (let count = 2; taken.has(unique.toLowerCase()); count++) {
    unique = `${name.slice(0, name.length - extension.length)}${count}${extension}`;
  }
  taken.add(unique.toLowerCase());
  return unique;
}

class Emitter {
  /**
   * By reference.
   * @type {Map<string, Emitted>}
   */
  #files = new Map();
  /**
   * The references of each module's files.
   * @type {Map<string, string[]>}
   */
  #byModule = new Map();
  /**
   * The extra entries of this build, by what makes two of them the same.
   * @type {Map<string, import('../protocol.js').ExtraEntry>}
   */
  #entries = new Map();
  /**
   * The assets that were named after their content, by its hash.
   * @type {Map<string, any>}
   */
  #byContent = new Map();
  /** @type {Set<string>} */
  #taken = new Set();
  /**
   * Where files go as soon as they are complete. Nothing until modules are loaded.
   * @type {import('./output.js').Output | undefined}
   */
  #output;
  #takesChunks = true;

  /** @param {import('./driver.js').Driver} driver */
  constructor(driver) {
    this.driver = driver;
  }

  startBuild() {
    this.#output = undefined;
    this.#takesChunks = true;
    for (const state of [this.#entries, this.#byContent, this.#taken]) state.clear();
    for (const [reference, emitted] of this.#files) {
      if (emitted.module === undefined) this.#files.delete(reference);
      emitted.fileName = emitted.file.fileName;
      emitted.entry = undefined;
    }
  }

  /** @param {string} module Its hooks are about to run again. */
  forget(module) {
    for (const reference of this.#byModule.get(module) ?? []) this.#files.delete(reference);
    this.#byModule.delete(module);
  }

  /**
   * @param {any} file
   * @param {import('./hooks.js').Hook} hook
   * @param {string} [module]
   */
  emit(file, hook, module) {
    checkFile(file);
    if (file.type === 'chunk' && !this.#takesChunks)
      throw new Error('A chunk cannot be emitted after modules have been loaded');
    // A module that Rust kept still holds the references of an earlier build, so they must not depend on timing.
    const root = this.driver.settings.context;
    const seed = [hook.owner.name, module, file.fileName, file.name, file.id].join('\0').replaceAll(root, '');
    let reference = `r${digest(seed).slice(0, 11)}`;
    for (let count = 2, first = reference; this.#files.has(reference); count++) reference = `${first}_${count}`;

    const emitted = { file: { ...file }, hook, module, fileName: file.fileName || undefined };
    this.#files.set(reference, emitted);
    if (module !== undefined) this.#byModule.set(module, [...(this.#byModule.get(module) ?? []), reference]);
    this.#deliver(emitted);
    return reference;
  }

  /**
   * @param {string} reference
   * @param {string | Uint8Array} source
   */
  setSource(reference, source) {
    const emitted = this.#find(reference);
    if (emitted.file.type !== 'asset')
      throw new Error(`"${reference}" is a chunk, and only an asset's source can be set`);
    if (emitted.file.source !== undefined)
      throw new Error(`The source of the asset "${labelOf(emitted)}" is set already`);
    checkSource(source);
    emitted.file.source = source;
    this.#deliver(emitted);
  }

  /** @param {string} reference */
  fileNameOf(reference) {
    const emitted = this.#find(reference);
    const fileName = emitted.entry === undefined ? emitted.fileName : this.#output?.chunkName(emitted.entry);
    const known = fileName ?? emitted.fileName;
    if (known !== undefined) return known;
    const when = emitted.file.type === 'chunk' ? 'after renderStart' : 'from renderStart on, once it has a source';
    throw new Error(`The file name of the ${emitted.file.type} "${labelOf(emitted)}" is known only ${when}`);
  }

  /** @param {string} reference */
  #find(reference) {
    const emitted = this.#files.get(reference);
    if (!emitted) throw new Error(`No emitted file has the reference ${describe(reference)}`);
    return emitted;
  }

  /** Those of this build, in an order that does not depend on which module was loaded first. */
  #current() {
    return [...this.#files]
      .filter(([, { module }]) => module === undefined || this.driver.isInBuild(module))
      .sort(([, a], [, b]) => shortestFirst(a.module ?? '', b.module ?? ''));
  }

  /** Gives each chunk that was emitted since the last call an entry, and returns all the entries. */
  entries() {
    const { context, entries } = this.driver.settings;
    const names = new Set([...entries, ...this.#entries.values()].map(({ name }) => name.toLowerCase()));
    for (const [, emitted] of this.#current()) {
      const { type, id, importer, name, fileName } = emitted.file;
      if (type !== 'chunk' || emitted.entry !== undefined) continue;
      const specifier = importer ? id : asEntry(id, context);
      const target = specifier.startsWith('.') ? path.resolve(importer ? path.dirname(importer) : context, id) : id;
      // Rollup reuses an entry that is asked for again under no other name.
      const configured = entries.findIndex(({ specifiers }) =>
        specifiers.every((own) => path.resolve(context, own) === target),
      );
      if (configured >= 0 && !fileName && (!name || name === entries[configured].name)) {
        emitted.entry = configured;
        continue;
      }
      const key = `${fileName ?? ''}\0${target}`;
      if (!this.#entries.has(key)) {
        const unique = claim(sanitize(name || path.parse(withoutQuery(fileName || id)).name), names);
        this.#entries.set(key, {
          name: unique,
          specifier,
          importer,
          filename: fileName || this.#template(unique, emitted),
        });
      }
      emitted.entry = entries.length + [...this.#entries.keys()].indexOf(key);
    }
    return [...this.#entries.values()];
  }

  /**
   * `output.chunkFilename`. Its default can go by `[id]`, but the plugin has chosen a name.
   * @param {string} name
   * @param {Emitted} emitted
   * @returns {string}
   */
  #template(name, { hook }) {
    const { draft, settings } = this.driver;
    const chosen = draft.config.output?.chunkFilename ?? settings.chunkFilename.replace('[id]', '[name]');
    try {
      return typeof chosen === 'function' ? chosen({ chunk: { name, id: name } }) : chosen;
    } catch (error) {
      throw toBundleError(error, hook);
    }
  }

  finishLoading() {
    this.#takesChunks = false;
  }

  hasChunks() {
    return this.#current().some(([, { file }]) => file.type === 'chunk');
  }

  /** @param {import('./output.js').Output} output Gets the files so far, and each later one. */
  startOutput(output) {
    this.#output = output;
    const files = this.#current().map(([, emitted]) => emitted);
    // Fixed names come first, to keep others off them. Of equal assets, the shortest name wins, as in Rollup.
    const rankOf = (/** @type {Emitted} */ { file }) => (file.fileName ? '' : file.name || 'asset');
    for (const emitted of files.sort((a, b) => shortestFirst(rankOf(a), rankOf(b)))) {
      try {
        this.#deliver(emitted);
      } catch (error) {
        throw toBundleError(error, emitted.hook);
      }
    }
  }

  /** @param {Emitted} emitted */
  #deliver(emitted) {
    const { file, hook } = emitted;
    const output = this.#output;
    if (!output) return;
    if (file.fileName) this.#taken.add(file.fileName.toLowerCase());
    if (file.type === 'prebuilt-chunk') return output.addPrebuilt(file, hook);
    if (file.type === 'chunk' || file.source === undefined) return;
    if (file.fileName) return output.add({ fileName: file.fileName, ...describeAsset(file) }, hook);

    const hash = digest(file.source);
    const asset = describeAsset(file);
    const twin = this.#byContent.get(hash);
    if (twin && output.bundle[twin.fileName] === twin) {
      for (const key of /** @type {const} */ (['names', 'originalFileNames']))
        twin[key] = [...new Set([...twin[key], ...asset[key]])];
      twin.needsCodeReference &&= asset.needsCodeReference;
      emitted.fileName = twin.fileName;
      return;
    }
    const name = assetName(this.driver.outputOptions.assetFileNames, file, hash);
    if (name in output.bundle) this.#taken.add(name.toLowerCase());
    emitted.fileName = claim(name, this.#taken);
    this.#byContent.set(hash, Object.assign(asset, { fileName: emitted.fileName }));
    output.add(asset, hook);
  }

  /** For `import.meta.ROLLUP_FILE_URL_<reference>`. */
  fileUrls() {
    const known = this.#current().map(([reference, { entry, fileName }]) => [reference, entry ?? fileName]);
    return /** @type {Record<string, string | number>} */ (
      Object.fromEntries(known.filter(([, url]) => url !== undefined))
    );
  }

  checkComplete() {
    for (const [, emitted] of this.#current()) {
      if (emitted.file.type !== 'asset' || emitted.file.source !== undefined) continue;
      throw toBundleError(new Error(`The asset "${labelOf(emitted)}" was never given a source`), emitted.hook);
    }
  }
}

/** @param {Emitted} emitted */
function labelOf({ file }) {
  return file.fileName ?? file.name ?? file.id ?? 'asset';
}

module.exports = { Emitter };
