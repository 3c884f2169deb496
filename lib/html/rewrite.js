// Points the pages that are entries at the output, and changes nothing else in their text.
'use strict';

const path = require('node:path');
const { inActualCase } = require('../disk.js');
const { BundleError } = require('../errors.js');
const { hashOf } = require('../names.js');
const { relativeName, requestFor } = require('../paths.js');
const { addAsset } = require('../plugins/assets.js');
const { applyEdits } = require('../text.js');
const { placeIn } = require('./document.js');
const { entryChunk, filesOf, urlOf } = require('./entry-files.js');
const { inject } = require('./inject.js');
const { createTag, printTag, urlPrefix } = require('./markup.js');

/** @typedef {import('./document.js').Element} Element */
/** @typedef {import('./entries.js').Plan} Plan */
/** @typedef {import('./entries.js').PageEntry} PageEntry */
/** @typedef {import('../text.js').Edit} Edit */
/** @typedef {import('../builder.js').Draft} Draft */

/**
 * @param {Plan[]} plans
 * @param {Draft} draft
 * @param {any} plugin Its context.
 * @param {Record<string, any>} bundle
 * @returns {import('../steps.js').Steps<void>}
 */
function* emitPages(plans, draft, plugin, bundle) {
  const rewriters = plans.map((plan) => new Rewriter(plan, plugin, bundle));
  const errors = rewriters.flatMap((rewriter) => rewriter.findMissing());
  if (errors.length > 0) throw new BundleError(errors);
  for (const rewriter of rewriters) yield* rewriter.emit(draft);
  dropIdleChunks(
    plans.flatMap(({ entries }) => entries),
    bundle,
  );
}

/**
 * An entry of stylesheets has nothing to run, unless a rule has them injected.
 * @param {PageEntry} entry
 * @param {any} chunk
 */
function isIdle({ hasCode, styles }, chunk) {
  return !hasCode && (!styles || chunk.css.length > 0);
}

/**
 * @param {PageEntry[]} entries
 * @param {Record<string, any>} bundle
 */
function dropIdleChunks(entries, bundle) {
  const idle = entries
    .filter((entry) => isIdle(entry, entryChunk(bundle, entry.name)))
    .map(({ name }) => entryChunk(bundle, name));
  const candidates = filesOf(idle, bundle).scripts;
  const others = Object.values(bundle).filter((file) => file.type === 'chunk' && !candidates.includes(file));
  const needed = filesOf(others, bundle).scripts;
  for (const { fileName } of candidates.filter((chunk) => !needed.includes(chunk))) {
    delete bundle[fileName];
    delete bundle[`${fileName}.map`];
  }
}

class Rewriter {
  /** @type {Edit[]} */
  #edits = [];
  /** Tags that take the place of none. */
  #head = '';
  /** The files that the page loads so far. */
  #loaded = new Set();

  /**
   * @param {Plan} plan
   * @param {any} plugin
   * @param {Record<string, any>} bundle
   */
  constructor({ page, fileName, entries }, plugin, bundle) {
    this.page = page;
    this.fileName = fileName;
    this.entries = entries;
    this.plugin = plugin;
    this.bundle = bundle;
    /** @type {import('../protocol.js').Settings} */
    this.settings = plugin.rsbundle.settings;
    /** What its relative URLs start from. */
    this.origin = page.hasBase ? path.posix.basename(fileName) : fileName;
    this.prefix = urlPrefix(this.settings.publicPath, this.origin, this.settings.outputPath);
  }

  /**
   * A URL may also name a file that only the output has, such as a copied one.
   * @returns {import('../../index.js').Diagnostic[]}
   */
  findMissing() {
    const { page, plugin } = this;
    plugin.addWatchFile(page.file);
    const shown = page.holders.flatMap(({ start, end, urls }) =>
      urls.map(({ url }) => ({ url, offset: start + Math.max(0, page.text.slice(start, end).indexOf(url)) })),
    );
    const errors = [];
    for (const reference of [...page.missing, ...shown].sort((a, b) => a.offset - b.offset)) {
      const { file, exists, name } = page.locate(reference.url);
      if (exists) continue;
      plugin.addWatchFile(file);
      const isRooted = name.startsWith('/');
      if (Object.hasOwn(this.bundle, isRooted ? name.slice(1) : path.posix.join(this.origin, '..', name))) continue;
      const message = `Cannot find ${reference.url}`;
      const place = placeIn(page.file, page.text, reference.offset);
      if (isRooted && shown.includes(reference)) {
        plugin.warn({
          message: `${message}, so the server has to provide it`,
          id: page.file,
          loc: place,
          frame: place.frame,
        });
      } else {
        errors.push({ code: /** @type {const} */ ('UNRESOLVED_IMPORT'), message, ...place, ...caseHint(page, file) });
      }
    }
    return errors;
  }

  /**
   * @param {Draft} draft
   * @returns {import('../steps.js').Steps<void>}
   */
  *emit(draft) {
    const { page } = this;
    /** @param {PageEntry} entry */
    const position = ({ scripts }) => scripts?.elements[0].location.startOffset ?? 0;
    for (const entry of this.entries.toSorted((a, b) => position(a) - position(b))) this.#placeEntry(entry);
    for (const { element, file } of page.plainScripts) this.#placePlainScript(element, file);
    this.#replace(page.dropped, '');
    yield* this.#placeAssets(draft);
    const { headEnd } = page;
    const html =
      headEnd === undefined
        ? inject(applyEdits(page.text, this.#edits), this.#head, '')
        : applyEdits(page.text, [{ start: headEnd, end: headEnd, text: this.#head }, ...this.#edits]);
    addAsset(this.bundle, this.fileName, page.mark + html);
  }

  /**
   * Puts markup where the first element is, and takes out the rest.
   * @param {Element[] | undefined} elements
   * @param {string} markup
   */
  #replace(elements, markup) {
    if (!elements) this.#head += markup;
    for (const [index, { location }] of elements?.entries() ?? []) {
      const { startOffset: start, endOffset: end } = location;
      this.#edits.push({ start, end: Math.max(end, location.startTag.endOffset), text: index === 0 ? markup : '' });
    }
  }

  /** @param {PageEntry} entry */
  #placeEntry(entry) {
    const chunk = entryChunk(this.bundle, entry.name);
    const [script, link] = [entry.scripts?.elements[0], entry.styles?.elements[0]];
    // What may never be loaded cannot be counted on by the rest.
    const { scripts, styles } = filesOf(
      [chunk],
      this.bundle,
      script?.isInert || !entry.hasCode ? new Set() : this.#loaded,
    );
    const links = styles.map((file) =>
      printTag(createTag('link', { rel: 'stylesheet', ...attributesOf(link), href: urlOf(this.prefix, file) })),
    );
    this.#replace(entry.styles?.elements, links.join(''));
    if (isIdle(entry, chunk)) return;
    const tags = scripts.map((file) => (file === chunk ? this.#entryTag(file, script) : this.#sharedTag(file, script)));
    this.#replace(entry.scripts?.elements, tags.map((tag) => printTag(tag)).join(''));
  }

  /**
   * @param {any} chunk
   * @param {Element} [script]
   */
  #entryTag(chunk, script) {
    const attributes = attributesOf(script);
    const waits = !script || script.attributes.type?.trim().toLowerCase() === 'module';
    const loading = this.settings.format === 'esm' ? { type: 'module', defer: false } : waits && { defer: true };
    return createTag('script', { ...attributes, ...loading, src: urlOf(this.prefix, chunk) });
  }

  /**
   * @param {any} chunk
   * @param {Element} [script]
   */
  #sharedTag(chunk, script) {
    const url = urlOf(this.prefix, chunk);
    const { nonce, crossorigin } = attributesOf(script);
    if (this.settings.format === 'esm')
      return createTag('link', { rel: 'modulepreload', nonce, crossorigin, href: url });
    // It has to run before any script that may need it.
    const defer = !this.page.runs.some(({ kind }) => kind === 'script');
    return createTag('script', { nonce, crossorigin, defer, src: url });
  }

  /**
   * @param {Element} element
   * @param {string} file
   */
  #placePlainScript(element, file) {
    this.plugin.addWatchFile(file);
    const source = this.page.sources.bytes(file);
    const { name, ext } = path.parse(file);
    const fileName = `${name}.${hashOf([source], 8)}${ext}`;
    addAsset(this.bundle, fileName, source);
    this.#replace(
      [element],
      printTag(createTag('script', { ...attributesOf(element), src: urlOf(this.prefix, { fileName }) })),
    );
  }

  /**
   * @param {Draft} draft
   * @returns {import('../steps.js').Steps<void>}
   */
  *#placeAssets(draft) {
    const { page } = this;
    const found = page.holders
      .flatMap(({ urls }) => urls.map(({ url }) => page.locate(url)))
      .filter(({ exists }) => exists);
    const files = [...new Set(found.map(({ file }) => file))];
    if (files.length === 0) return;

    const requests = files.map((file) => JSON.stringify(requestFor(this.settings.context, file)));
    const code = `export default [${requests.map((request) => `new URL(${request}, import.meta.url).href`)}];`;
    const job = { code, publicPath: this.prefix };
    const run = yield* require('./nested-build.js').buildNested(draft, this.plugin, this.bundle, job);
    /** @type {Map<string, string>} */
    const outputs = new Map(
      run({}).default.map((/** @type {string} */ url, /** @type {number} */ index) => [files[index], url]),
    );

    for (const { start, end, value, urls, print } of page.holders) {
      const edits = urls.flatMap(({ url, index, length, print }) => {
        const { file, suffix } = page.locate(url);
        const output = outputs.get(file);
        if (output === undefined) return [];
        const kept = /^data:|\?/.test(output) ? suffix.replace(/^[^#]*/, '') : suffix;
        return { start: index, end: index + length, text: print(output + kept) };
      });
      if (edits.length > 0) this.#edits.push({ start, end, text: print(applyEdits(value, edits)) });
    }
  }
}

/**
 * @param {import('./page.js').Page} page
 * @param {string} missing
 */
function caseHint(page, missing) {
  const actual = inActualCase(missing);
  if (!actual || !page.sources.has(actual)) return {};
  return { hint: `Did you mean "${relativeName(path.dirname(page.file), actual)}"? Only the letter case differs.` };
}

/**
 * Those that still hold for the built file.
 * @param {Element | undefined} element
 * @returns {import('./markup.js').Attributes}
 */
function attributesOf(element) {
  const kept = Object.entries(element?.attributes ?? {}).filter(([name]) => !/^(src|href|type|integrity)$/.test(name));
  return Object.fromEntries(kept.map(([name, value]) => [name, value || true]));
}

module.exports = { emitPages };
