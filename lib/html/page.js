// Reads a page that is an entry: what it runs, in what order, and what it shows.
'use strict';

const path = require('node:path');
const { positionAt } = require('../frame.js');
const { elementsOf } = require('./document.js');
const { contentOf, holdersIn, importsLocalSheet, isLocal } = require('./urls.js');

/** @typedef {import('./document.js').Element} Element */

/**
 * Scripts, or stylesheets, that can share a file because nothing takes effect between them.
 * @typedef {object} Run
 * @property {'deferred' | 'script' | 'styles' | 'sheet'} kind A `script` or a `sheet` shares with nothing.
 * @property {Element[]} elements
 * @property {string[]} files
 */

const HTML_NAMESPACE = 'http://www.w3.org/1999/xhtml';
const CLASSIC_TYPE = /^((text|application)\/(x-)?(java|ecma)script|text\/(babel|jsx|typescript))?$/;

class Page {
  /** @type {Run[]} */
  runs = [];
  /**
   * Inline modules and styles, as files beside the page.
   * @type {Record<string, string>}
   */
  virtual = {};
  /**
   * Classic scripts that have to stay as they are.
   * @type {Array<{ element: Element, file: string }>}
   */
  plainScripts = [];
  /** @type {import('./urls.js').Holder[]} */
  holders = [];
  /**
   * Hints to preload sources, which the output does not have.
   * @type {Element[]}
   */
  dropped = [];
  /**
   * Scripts and stylesheets that are not there.
   * @type {Array<{ url: string, offset: number }>}
   */
  missing = [];
  hasBase = false;
  /** @type {Partial<Record<Run['kind'], Run>>} */
  #open = {};

  /**
   * @param {string} file
   * @param {string[]} roots Where URLs that start with `/` are looked for.
   * @param {import('./document.js').Sources} sources
   */
  constructor(file, roots, sources) {
    this.file = file;
    this.roots = roots;
    this.sources = sources;
    const { text, mark } = sources.read(file);
    this.text = text;
    this.mark = mark;
    const parsed = elementsOf(text, file);
    this.headEnd = endOfHead(parsed);
    // The parser repeats an element that is closed out of order.
    const written = new Map(parsed.map((element) => [element.location?.startOffset, element]));
    written.delete(undefined);
    const elements = [...written.values()].sort((a, b) => a.location.startOffset - b.location.startOffset);
    this.hasBase = elements.some(({ tagName, attributes }) => tagName === 'base' && attributes.href?.startsWith('/'));
    for (const element of elements) {
      // Inside an SVG, a `<script src>` or a `<link>` would load nothing.
      const isHtml = element.node.namespaceURI === HTML_NAMESPACE;
      if (!isHtml && element.tagName === 'style') delete this.#open.styles;
      if (isHtml && element.tagName === 'script') this.#readScript(element);
      else if (!isHtml || !this.#readStyles(element)) this.holders.push(...holdersIn(element, text));
    }
  }

  /**
   * The file that a URL names, whether it exists or not, and what follows its path.
   * @param {string} url
   */
  locate(url) {
    const [, encoded, suffix] = /^([^?#]*)(.*)$/s.exec(url.trim()) ?? [];
    const name = require('node:querystring').unescape(encoded).replaceAll('\\', '/');
    const folders = name.startsWith('/') || this.hasBase ? this.roots : [path.dirname(this.file)];
    const files = folders.map((folder) => path.join(folder, name));
    const found = files.find(this.sources.has);
    return { file: found ?? files[0], exists: Boolean(found), name, suffix };
  }

  /** The files, besides the page, whose change or creation could change its entries. */
  decidingFiles() {
    return [...this.missing.map(({ url }) => this.locate(url)), ...this.plainScripts].map(({ file }) => file);
  }

  /** @param {Element} element */
  #readScript(element) {
    const { attributes, isInert } = element;
    const type = (attributes.type ?? '').trim().toLowerCase();
    const isModule = type === 'module';
    if (!isModule && !(CLASSIC_TYPE.test(type) && 'src' in attributes)) return;
    const isDeferred = (isModule || 'defer' in attributes) && !('async' in attributes) && !isInert;
    let file = 'src' in attributes ? this.#follow(element, 'src') : this.#extract(element, 'js');
    if (file && !isModule && ('nomodule' in attributes || needsGlobalScope(file, this.sources))) {
      this.plainScripts.push({ element, file });
      file = undefined;
    }
    if (file) this.#add(isDeferred ? 'deferred' : 'script', element, file);
    else if (isDeferred) delete this.#open.deferred;
  }

  /**
   * @param {Element} element
   * @returns {boolean} Whether there is nothing more to find in it.
   */
  #readStyles(element) {
    const { tagName, attributes, isInert } = element;
    const relations = tagName === 'link' ? (attributes.rel ?? '').toLowerCase().split(/\s+/) : [];
    if (
      relations.includes('modulepreload') ||
      (relations.includes('preload') && /^(script|style)$/.test(attributes.as))
    ) {
      const isBundled = isLocal(attributes.href) && this.locate(attributes.href).exists;
      if (isBundled && !attributes.onload) this.dropped.push(element);
      if (!isBundled || !attributes.onload) return true;
    } else if (tagName !== 'style' && !relations.includes('stylesheet')) {
      return false;
    }
    const isImporter = tagName === 'style' && importsLocalSheet(contentOf(element, this.text).value);
    const file = tagName === 'link' ? this.#follow(element, 'href') : isImporter && this.#extract(element, 'css');
    const isPlain = !isInert && Object.keys(attributes).every((name) => /^(rel|href|type|integrity)$/.test(name));
    if (!file || !isPlain) delete this.#open.styles;
    if (file) this.#add(isPlain ? 'styles' : 'sheet', element, file);
    return Boolean(file);
  }

  /**
   * @param {Element} element
   * @param {string} attribute
   */
  #follow({ attributes, location }, attribute) {
    const url = attributes[attribute];
    if (!isLocal(url)) return undefined;
    const { file, exists } = this.locate(url);
    if (!exists) this.missing.push({ url, offset: location.attrs[attribute].startOffset });
    return exists ? file : undefined;
  }

  /**
   * Blanks stand for the page up to there, so that errors and source maps give the page's lines and columns.
   * @param {Element} element
   * @param {string} extension
   */
  #extract(element, extension) {
    const { start, value } = contentOf(element, this.text);
    const { line, column } = positionAt(this.text, start);
    const file = `${this.file}.${Object.keys(this.virtual).length + 1}.${extension}`;
    this.virtual[file] = '\n'.repeat(line - 1) + ' '.repeat(column) + value;
    return file;
  }

  /**
   * @param {Run['kind']} kind
   * @param {Element} element
   * @param {string} file
   */
  #add(kind, element, file) {
    const run = this.#open[kind] ?? { kind, elements: [], files: [] };
    if (run.elements.length === 0) this.runs.push(run);
    if (kind === 'deferred' || kind === 'styles') this.#open[kind] = run;
    run.elements.push(element);
    run.files.push(file);
  }
}

/**
 * Where a tag can be added after all those of the head, whose own tags may be left out. Nothing if there is no head.
 * @param {Element[]} elements
 * @returns {number | undefined}
 */
function endOfHead(elements) {
  const head = elements.find(({ tagName }) => tagName === 'head');
  const last = head?.node.childNodes.findLast((/** @type {any} */ node) => node.tagName)?.sourceCodeLocation;
  const isClosed = last?.endTag || last?.endOffset === last?.startTag.endOffset;
  return head?.location?.endTag?.startOffset ?? (isClosed ? last?.endOffset : undefined);
}

/**
 * Whether a classic script makes globals that bundling would hide, and has no use for a bundler: it declares names at
 * its top level, hands `this` to a wrapper, or looks for a module system.
 * @param {string} file
 * @param {import('./document.js').Sources} sources
 */
function needsGlobalScope(file, sources) {
  if (!file.endsWith('.js')) return false;
  const code = String(sources.bytes(file));
  const isUniversal = /\btypeof (module|exports|define)\b/.test(code);
  if (!isUniversal && /\b(require|import)\s*\(|\bprocess\.env\b|\bmodule\.(exports|hot)\b|\bexports\./.test(code))
    return false;
  try {
    const { body } = require('acorn').parse(code, { ecmaVersion: 'latest' });
    return isUniversal || /\(this[,)]/.test(code) || body.some(({ type }) => type.endsWith('Declaration'));
  } catch {
    // It is a module, or else the bundler will say what is wrong with it.
    return false;
  }
}

module.exports = { Page };
