// The hooks that change a chunk's code or its hash: the addons, `renderChunk` and `augmentChunkHash`.
'use strict';

const path = require('node:path');
const { applyEdits } = require('../text.js');
const { addonEdits } = require('./addons.js');
const { callHook, together } = require('./call.js');
const { computeHashes, fillIn, hashEdits } = require('./hashes.js');
const { ADDONS } = require('./hooks.js');
const { wrongResult } = require('./logs.js');
const { SourceMap, compose, editMap, readMap } = require('./maps.js');

/** @typedef {import('./maps.js').RawMap} RawMap */
/** @typedef {import('./driver.js').Driver} Driver */
/**
 * @template T
 * @typedef {import('../steps.js').Steps<T>} Steps
 */

/** As `url_path` in `src/text/paths.rs` writes it. */
const urlOf = (/** @type {string} */ name) =>
  name.replace(/[^\w.~@$+,=![\]-]+/g, (text) => Buffer.from(text).toString('hex').toUpperCase().replace(/../g, '%$&'));

/** A chunk's code, and a map that keeps up with it. */
class Rendering {
  /**
   * @param {any} chunk Rollup's `RenderedChunk`.
   * @param {Record<string, number>} placeholders
   * @param {string} code
   * @param {string | null} map
   */
  constructor(chunk, placeholders, code, map) {
    this.chunk = chunk;
    this.placeholders = placeholders;
    this.code = code;
    /** @type {RawMap | null} */
    this.map = map === null ? null : JSON.parse(map);
  }

  /** @param {import('../text.js').Edit[]} edits */
  edit(edits) {
    const moves = edits.some(({ start, end, text }) => text.length !== end - start);
    if (this.map && moves) this.map = editMap(this.map, this.code, edits);
    this.code = applyEdits(this.code, edits);
  }

  /**
   * @param {Map<string, string>} hashes
   * @param {import('../protocol.js').Settings['maps']} placement
   */
  finish(hashes, placement) {
    this.edit(hashEdits(this.code, hashes));
    if (!this.map) return { code: this.code, map: null };
    const file = path.posix.basename(fillIn(this.chunk.fileName, hashes));
    const map = new SourceMap({ ...this.map, file });
    if (placement === 'hidden') return { code: this.code, map };
    const url = placement === 'inline' ? map.toUrl() : `${urlOf(file)}.map`;
    return { code: `${this.code}${this.code.endsWith('\n') ? '' : '\n'}//# sourceMappingURL=${url}\n`, map };
  }
}

/** @param {unknown} result */
function readText(result) {
  if (result && typeof result !== 'string') throw wrongResult(result, 'a string');
  return result;
}

/** @param {any} result */
function readRendered(result) {
  const { code, map } = typeof result === 'string' ? { code: result, map: undefined } : result;
  if (typeof code !== 'string') throw wrongResult(result, 'a string, { code, map? }');
  return { code, map: map && readMap(map) };
}

/**
 * @param {Driver} driver
 * @param {import('./hooks.js').HookName} name
 * @param {unknown} chunk
 * @returns {Steps<string[]>}
 */
function* collectTexts(driver, name, chunk) {
  const texts = [];
  for (const hook of driver.hooks[name]) texts.push(yield* callHook(driver, hook, [chunk], undefined, readText));
  return texts.filter(Boolean);
}

/**
 * @param {Driver} driver
 * @param {Rendering} rendering
 * @param {{ chunks: Record<string, unknown> }} meta
 * @returns {Steps<void>}
 */
function* renderChunk(driver, rendering, meta) {
  const { chunk } = rendering;
  /** @type {any} */
  const addons = {};
  for (const name of ADDONS) addons[name] = yield* collectTexts(driver, name, chunk);
  rendering.edit(addonEdits(rendering.code, addons, driver.settings.format, chunk.isEntry));

  for (const hook of driver.hooks.renderChunk) {
    const parameters = [rendering.code, chunk, driver.outputOptions, meta];
    const rendered = yield* callHook(driver, hook, parameters, undefined, readRendered);
    if (!rendered || (rendered.code === rendering.code && !rendered.map)) continue;
    rendering.code = rendered.code;
    if (!rendering.map || rendered.map === null) continue;
    if (!rendered.map) driver.noteMissingMap(hook);
    rendering.map = compose(rendering.map, rendered.map || readMap({ mappings: '' }));
  }
}

/**
 * @param {Driver} driver
 * @param {Rendering[]} renderings
 * @returns {Steps<Map<string, string>>} The hash for each placeholder.
 */
function* renderChunks(driver, renderings) {
  const meta = { chunks: Object.fromEntries(renderings.map(({ chunk }) => [chunk.fileName, chunk])) };
  yield* together(
    renderings.map((rendering) => renderChunk(driver, rendering, meta)),
    driver.isSync,
  );
  const hashed = [];
  for (const { chunk, placeholders, code } of renderings) {
    if (Object.keys(placeholders).length === 0) continue;
    const texts = yield* collectTexts(driver, 'augmentChunkHash', chunk);
    hashed.push({ fileName: chunk.fileName, placeholders, content: code + texts.join('') });
  }
  return computeHashes(hashed);
}

module.exports = { Rendering, renderChunks };
