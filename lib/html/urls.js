// Finds the URLs in an element that name something for the page to show.
'use strict';

const { escapeHtml, percentEncode } = require('./markup.js');

/**
 * A stretch of a page that holds URLs, which are at `index` in `value`. `print` gives its new text for a new value.
 * @typedef {object} Holder
 * @property {number} start
 * @property {number} end
 * @property {string} value
 * @property {Array<{ url: string, index: number, length: number, print: (url: string) => string }>} urls
 * @property {(value: string) => string} print
 */

/** @type {Record<string, string[]>} */
const URL_ATTRIBUTES = {
  audio: ['src'],
  embed: ['src'],
  image: ['href', 'xlink:href'],
  img: ['src', 'srcset'],
  input: ['src'],
  link: ['href', 'imagesrcset'],
  meta: ['content'],
  object: ['data'],
  source: ['src', 'srcset'],
  track: ['src'],
  use: ['href', 'xlink:href'],
  video: ['src', 'poster'],
};

const LINKED_FILE = /(^|\s)([\w-]*icon[\w-]*|apple-touch-startup-image|manifest|preload)(\s|$)/i;
const META_FILE = /^((og|twitter):(image|audio|video)(:url|:secure_url)?|msapplication-(tileimage|config|\w+logo))$/i;

/** A URL in a `srcset` may hold commas, but cannot end with one. */
const CANDIDATE = /(?<=^|,|\s)([^\s,](?:\S*[^\s,])?)(?:,+(?=\s|$)|[^,]*)/g;
const STRING = String.raw`"(?:[^"\\]|\\[^])*"|'(?:[^'\\]|\\[^])*'`;
/** Comments and other strings are matched so that they are stepped over. */
const CSS_TOKEN = new RegExp(
  String.raw`/\*[^]*?\*/|(?:\burl\(\s*|@import\s*|image-set\(\s*|\d(?:x|dppx)\s*,\s*)(${STRING})|\burl\(\s*((?:[^\s)\\]|\\[^])+)|${STRING}`,
  'gi',
);

/**
 * Not one with a scheme or a host, a place in the page itself, or a blank for a server to fill.
 * @param {string | undefined} url
 * @returns {url is string}
 */
function isLocal(url) {
  return url !== undefined && !/^\s*([a-z][a-z\d+.-]*:|[\\/]{2}|[#?]|$)|\{\{|\{%|<%|<\?|\$\{/i.test(url);
}

/** @param {string} url */
const asWritten = (url) => url;

/** @param {string} text */
function urlsInSrcset(text) {
  return Array.from(text.matchAll(CANDIDATE), ({ 1: url, index }) => ({
    url,
    index,
    length: url.length,
    print: (/** @type {string} */ given) => given.replace(/\s/g, percentEncode),
  }));
}

/** @param {string} text */
function urlsInCss(text) {
  return [...text.matchAll(CSS_TOKEN)].flatMap(({ 0: token, 1: quoted, 2: bare, index }) => {
    const written = quoted ?? bare;
    if (written === undefined) return [];
    const url = (quoted?.slice(1, -1) ?? bare).replace(/\\(?:([\da-f]{1,6})\s?|(.))/gi, (_, hex, character) =>
      hex ? String.fromCodePoint(Math.min(parseInt(hex, 16), 0x10ffff)) : character,
    );
    const quote = quoted?.[0] ?? '';
    const print = (/** @type {string} */ given) => quote + given.replace(/[\s"'()<\\]/g, percentEncode) + quote;
    return { url, index: index + token.length - written.length, length: written.length, print };
  });
}

/** @param {string} css */
function importsLocalSheet(css) {
  return urlsInCss(css).some(({ url, index }) => isLocal(url) && /@import\s*(url\(\s*)?$/i.test(css.slice(0, index)));
}

/**
 * The text between an element's tags, as saved.
 * @param {import('./document.js').Element} element
 * @param {string} html
 */
function contentOf({ location, node }, html) {
  const start = location.startTag.endOffset;
  // In an SVG, an element may close itself, or end with its parent.
  const end = location.endTag?.startOffset ?? node.childNodes.at(-1)?.sourceCodeLocation?.endOffset ?? start;
  return { start, end, value: html.slice(start, end) };
}

/**
 * @param {import('./document.js').Element} element
 * @param {string} html
 * @returns {Holder[]}
 */
function holdersIn(element, html) {
  const { tagName, attributes, location } = element;
  const isPassedOver =
    !Object.hasOwn(URL_ATTRIBUTES, tagName) ||
    (tagName === 'link' && !LINKED_FILE.test(attributes.rel ?? '')) ||
    (tagName === 'meta' && !META_FILE.test(attributes.property ?? attributes.name ?? ''));
  /** @type {Holder[]} */
  const holders = [];
  for (const name of ['style', ...(isPassedOver ? [] : URL_ATTRIBUTES[tagName])]) {
    const [value, span] = [attributes[name], location.attrs?.[name]];
    if (!value || !span) continue;
    const whole = [{ url: value, index: 0, length: value.length, print: asWritten }];
    const urls = name === 'style' ? urlsInCss(value) : name.endsWith('srcset') ? urlsInSrcset(value) : whole;
    const print = (/** @type {string} */ text) => `${name}="${escapeHtml(text)}"`;
    holders.push({ start: span.startOffset, end: span.endOffset, value, urls, print });
  }
  if (tagName === 'style') {
    const content = contentOf(element, html);
    holders.push({ ...content, urls: urlsInCss(content.value), print: asWritten });
  }
  return holders
    .map((holder) => ({ ...holder, urls: holder.urls.filter(({ url }) => isLocal(url)) }))
    .filter(({ urls }) => urls.length > 0);
}

module.exports = { contentOf, holdersIn, importsLocalSheet, isLocal };
