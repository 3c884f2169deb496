// Rollup's `bundle` object: filled from Rust's files, changed by plugins, and then written and returned.
// A file's content stays in Rust for as long as no plugin reads it.
'use strict';

const path = require('node:path');
const { refuseOverwriting } = require('../disk.js');
const { inputsOfConfig } = require('../draft.js');
const { BundleError } = require('../errors.js');
const { createResult, defineLazy } = require('../result.js');
const { describeAsset } = require('./assets.js');
const { blankChunk, describeChunk } = require('./chunk.js');
const { fillIn } = require('./hashes.js');
const { SourceMap } = require('./maps.js');

/** @typedef {import('../protocol.js').NativeOutput} NativeOutput */
/** @typedef {import('../protocol.js').ChunkSummary} ChunkSummary */
/** @typedef {import('./hooks.js').Hook} Hook */
/** @typedef {{ summary: import('../protocol.js').Summary, native: NativeOutput }} Generated */
/**
 * @template T
 * @typedef {import('../steps.js').Steps<T>} Steps
 */

/** @param {any} file */
const contentKey = (file) => (file.type === 'asset' ? 'source' : 'code');

/** @type {(target: object, key: string) => boolean} */
const isUnread = (target, key) => Object.getOwnPropertyDescriptor(target, key)?.get !== undefined;

/** @param {string | Uint8Array} content */
const toBytes = (content) =>
  typeof content === 'string'
    ? Buffer.from(content)
    : Buffer.from(content.buffer, content.byteOffset, content.byteLength);

/** @type {(a: any, b: any) => boolean} */
const isSameAsset = (a, b) => a.type === 'asset' && b.type === 'asset' && toBytes(a.source).equals(toBytes(b.source));

/** @param {unknown} map */
const mapText = (map) => (map == null ? null : typeof map === 'string' ? map : JSON.stringify(map));

/** @type {(code: string, fileName: string) => boolean} */
function mentions(code, fileName) {
  const name = path.posix.basename(fileName);
  return code.includes(name) || code.includes(encodeURI(name));
}

class Output {
  /** @type {Record<string, any>} */
  bundle = {};
  /**
   * Rust's chunks, by the index of their file.
   * @type {any[]}
   */
  #chunks = [];
  /**
   * The files whose content Rust has, until it is read.
   * @type {Map<object, { file: number, isMap?: boolean }>}
   */
  #origins = new Map();
  /** @type {Map<string, string>} */
  #hashes = new Map();
  /** @type {Generated | undefined} */
  #generated;

  /** @param {import('./driver.js').Driver} driver */
  constructor(driver) {
    this.driver = driver;
  }

  /**
   * @param {number} entry
   * @returns {string | undefined}
   */
  chunkName(entry) {
    return this.#chunks[entry]?.fileName;
  }

  /**
   * @param {any} file
   * @param {Hook} hook Which emitted it.
   */
  add(file, hook) {
    const { fileName } = file;
    const earlier = Object.hasOwn(this.bundle, fileName) ? this.bundle[fileName] : undefined;
    if (earlier?.type === 'chunk') throw conflict(fileName);
    if (earlier && !isSameAsset(earlier, file)) {
      this.driver.log('warn', { message: `The emitted file "${fileName}" replaces another of that name` }, hook);
    }
    this.bundle[fileName] = file;
  }

  /**
   * @param {import('../../types/plugins.js').EmittedPrebuiltChunk} file
   * @param {Hook} hook
   */
  addPrebuilt({ fileName, code, exports = [], map, sourcemapFileName }, hook) {
    const names = {
      fileName,
      name: fileName,
      preliminaryFileName: fileName,
      sourcemapFileName: sourcemapFileName ?? null,
    };
    this.add({ ...blankChunk(), ...names, code, exports, map: map ?? null }, hook);
  }

  /**
   * Has Rust make its files, and runs the hooks that render chunks.
   * @param {boolean} defersHashes
   * @returns {Steps<void>}
   */
  *generate(defersHashes) {
    const { session, emitter, graph } = this.driver;
    /** @type {import('../protocol.js').Summary} */
    const summary = yield session.run('generate', { defersHashes, fileUrls: emitter.fileUrls() });
    const native = session.native.output();
    this.#generated = { summary, native };

    const { snapshot } = graph;
    const summaries = summary.files.filter((file) => file.type === 'chunk');
    const chunks = summaries.map((chunk, file) => describeChunk(chunk, native, file, () => snapshot?.modules ?? []));
    this.#chunks = chunks;
    /** @type {Set<string> | undefined} */
    let included;
    graph.included = () => (included ??= new Set(chunks.flatMap((chunk) => chunk.moduleIds)));

    const maps = defersHashes ? yield* this.#render(summaries, native) : this.#keep(summaries, native);
    const emitted = Object.values(this.bundle);
    const assets = summary.files.flatMap((asset, file) => {
      if (asset.type === 'chunk') return [];
      const { fileName, query, originalFileName, isText } = asset;
      const described = {
        fileName,
        query,
        ...describeAsset({ name: path.posix.basename(originalFileName ?? fileName), originalFileName }),
      };
      return this.#lend(described, { file }, () => (isText ? native.text(file) : native.bytes(file)));
    });
    for (const chunk of this.#chunks) {
      defineLazy(chunk, 'referencedFiles', () =>
        emitted.map(({ fileName }) => fileName).filter((name) => mentions(chunk.code, name)),
      );
    }
    const isWanted = (/** @type {any} */ { needsCodeReference, fileName }) =>
      !needsCodeReference || this.#chunks.some((chunk) => chunk.referencedFiles.includes(fileName));

    this.bundle = {};
    for (const file of [...this.#chunks, ...assets, ...maps, ...emitted.filter(isWanted)]) {
      if (!Object.hasOwn(this.bundle, file.fileName)) this.bundle[file.fileName] = file;
      else if (!isSameAsset(this.bundle[file.fileName], file)) throw conflict(file.fileName);
    }
  }

  /**
   * @param {any} file
   * @param {{ file: number, isMap?: boolean }} origin
   * @param {() => unknown} read
   */
  #lend(file, origin, read) {
    defineLazy(file, contentKey(file), read);
    this.#origins.set(file, origin);
    return file;
  }

  /**
   * Names the map's file, if it has one.
   * @param {any} chunk
   * @param {boolean} hasMap
   * @returns {any[]} The asset for the map, without its source.
   */
  #mapAssets(chunk, hasMap) {
    chunk.sourcemapFileName = hasMap && this.driver.settings.maps !== 'inline' ? `${chunk.fileName}.map` : null;
    return chunk.sourcemapFileName ? [{ fileName: chunk.sourcemapFileName, ...describeAsset({}) }] : [];
  }

  /**
   * Completes the chunks with the code that Rust made.
   * @param {ChunkSummary[]} summaries
   * @param {NativeOutput} native
   * @returns {any[]} The assets for their maps.
   */
  #keep(summaries, native) {
    return this.#chunks.flatMap((chunk, file) => {
      const { hasMap } = summaries[file];
      chunk.preliminaryFileName = chunk.fileName;
      this.#lend(chunk, { file }, () => native.text(file));
      defineLazy(chunk, 'map', () => (hasMap ? new SourceMap(JSON.parse(String(native.map(file)))) : null));
      return this.#mapAssets(chunk, hasMap).map((asset) =>
        this.#lend(asset, { file, isMap: true }, () => native.map(file)),
      );
    });
  }

  /**
   * Completes the chunks with the code that the hooks make, under their final names.
   * @param {ChunkSummary[]} summaries
   * @param {NativeOutput} native
   * @returns {Steps<any[]>} The assets for their maps.
   */
  *#render(summaries, native) {
    const { Rendering, renderChunks } = require('./render.js');
    const renderings = this.#chunks.map(
      (chunk, file) => new Rendering(chunk, summaries[file].placeholders, native.text(file), native.map(file)),
    );
    const hashes = (this.#hashes = yield* renderChunks(this.driver, renderings));
    const fill = (/** @type {string} */ text) => fillIn(text, hashes);

    // A plugin may have kept the object that `renderChunk` got, so the final chunk is another.
    this.#chunks = renderings.map((rendering) => {
      const { fileName, query, imports, dynamicImports } = rendering.chunk;
      const chunk = {};
      for (const key of Object.keys(rendering.chunk)) defineLazy(chunk, key, () => rendering.chunk[key]);
      return Object.assign(chunk, rendering.finish(hashes, this.driver.settings.maps), {
        preliminaryFileName: fileName,
        fileName: fill(fileName),
        query: fill(query),
        imports: imports.map(fill),
        dynamicImports: dynamicImports.map(fill),
      });
    });
    return this.#chunks.flatMap((chunk) =>
      this.#mapAssets(chunk, chunk.map !== null).map((asset) => {
        defineLazy(asset, 'source', () => mapText(chunk.map));
        return asset;
      }),
    );
  }

  /**
   * The bundle as `generateBundle` left it, with the chunks first. A chunk stands for its map's file too.
   * @returns {Array<{ file: any, mapFile?: any }>}
   */
  #files() {
    const files = Object.entries(this.bundle).map(([key, file]) => checked(key, file));
    const byName = new Map(files.map((file) => [file.fileName, file]));
    const order = new Map(this.#chunks.map((chunk, index) => [chunk, index]));
    /** @param {any} file */
    const rank = (file) => order.get(file) ?? (file.isEntry ? order.size - 0.5 : order.size);
    const chunks = files
      .filter((file) => file.type !== 'asset')
      .sort((a, b) => rank(a) - rank(b))
      .map((file) => ({ file, mapFile: byName.get(`${file.fileName}.map`) }));
    const mapFiles = new Set(chunks.map(({ mapFile }) => mapFile));
    return [
      ...chunks,
      ...files.filter((file) => file.type === 'asset' && !mapFiles.has(file)).map((file) => ({ file })),
    ];
  }

  /** @param {any} file */
  #originOf(file) {
    return isUnread(file, contentKey(file)) ? this.#origins.get(file) : undefined;
  }

  /**
   * Writes the files, if the config says to, and makes the result.
   * @returns {Steps<import('../../index.js').BundleResult>}
   */
  *finish() {
    const { draft, session, settings } = this.driver;
    const { summary, native } = /** @type {Generated} */ (this.#generated);
    const files = this.#files();
    for (const { file, mapFile } of files) {
      // A plugin that edits a chunk updates either of the two forms of its map.
      if (mapFile && isUnread(mapFile, 'source') && !isUnread(file, 'map') && file.map)
        mapFile.source = mapText(file.map);
    }

    /** @param {any} file */
    const content = (file) =>
      this.#originOf(file) ?? {
        bytes: session.native.stage(settings.write ? toBytes(file[contentKey(file)]) : Buffer.alloc(0)),
      };
    const written = files.flatMap(({ file, mapFile }) => (mapFile ? [file, mapFile] : [file]));
    const targets = settings.write ? written.map(({ fileName }) => path.resolve(settings.outputPath, fileName)) : [];
    refuseOverwriting(targets, () => [...this.driver.addedWatchFiles, ...inputsOfConfig(draft)]);
    yield session.run('write', { files: written.map((file) => ({ fileName: file.fileName, ...content(file) })) });

    /** @param {number} index */
    const read = (index) => files[index].file[contentKey(files[index].file)];
    /** @type {NativeOutput} */
    const edited = {
      text: read,
      bytes: read,
      map: (index) => {
        const { file, mapFile } = files[index];
        if (mapFile) return typeof mapFile.source === 'string' ? mapFile.source : toBytes(mapFile.source).toString();
        return settings.maps === 'inline' || !this.#chunks.includes(file) ? mapText(file.map) : null;
      },
      renderedModules: (index) => native.renderedModules(index),
      stats: () => JSON.stringify(this.#stats(native, written)),
      watchFiles: () => native.watchFiles(),
      // A plugin may have kept a chunk, and read its code later.
      release() {},
    };
    const summaries = files.map(({ file }) => {
      if (file.type === 'asset') return { type: 'asset', fileName: file.fileName, isText: true };
      const { fileName, isEntry = false, imports = [], exports = [], globals = [], css = [] } = file;
      return { type: 'chunk', fileName, isEntry, imports, exports, globals, css };
    });
    return createResult({ ...summary, files: /** @type {any} */ (summaries) }, edited);
  }

  /**
   * Rust's figures, with the names and sizes that the chunks have now.
   * @param {NativeOutput} native
   * @param {any[]} written
   */
  #stats(native, written) {
    /** @type {import('../../index.js').Stats} */
    const stats = JSON.parse(fillIn(native.stats(), this.#hashes));
    const byFirstName = new Map(this.#chunks.map((chunk) => [fillIn(chunk.preliminaryFileName, this.#hashes), chunk]));
    const remaining = new Set(written);
    const chunks = stats.chunks.flatMap((figures) => {
      const own = byFirstName.get(figures.fileName);
      const chunk = remaining.has(own) ? own : written.find(({ fileName }) => fileName === figures.fileName);
      if (!chunk) return [];
      const size = this.#originOf(chunk) ? figures.size : Buffer.byteLength(chunk[contentKey(chunk)]);
      return { ...figures, fileName: chunk.fileName, size };
    });
    return { ...stats, chunks };
  }
}

/** @param {string} fileName */
function conflict(fileName) {
  return new BundleError([{ code: 'OUTPUT_CONFLICT', message: `Two output files would be named "${fileName}"` }]);
}

/**
 * @param {string} key
 * @param {any} file Which a plugin may have put there, or changed.
 */
function checked(key, file) {
  const name = file && contentKey(file);
  const hasContent = name && (isUnread(file, name) || typeof file[name] === 'string' || ArrayBuffer.isView(file[name]));
  if (hasContent && typeof file.fileName === 'string') return file;
  const message = `A plugin left bundle[${JSON.stringify(key)}] without a fileName, or without its code or source`;
  throw new BundleError([{ code: 'PLUGIN_ERROR', message }]);
}

module.exports = { Output };
