// Writes text, URLs and tags into a page.
'use strict';

const path = require('node:path');
const { relativeName } = require('../paths.js');

/**
 * In the shape that html-webpack-plugin gives templates.
 * @typedef {{ tagName: string, voidTag: boolean, attributes: Attributes, innerHTML?: string }} Tag
 * @typedef {Record<string, string | boolean | null | undefined>} Attributes
 */

/** @type {Record<string, string>} */
const ENTITIES = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#39;' };

/** @param {unknown} text */
function escapeHtml(text) {
  return String(text ?? '').replace(/[&<>"']/g, (character) => ENTITIES[character]);
}

/** @param {string} character In ASCII. */
function percentEncode(character) {
  return `%${character.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`;
}

/**
 * The result is safe in an attribute, a `srcset` and a `url()`.
 * @param {string} fileName
 */
function encodeFileName(fileName) {
  return encodeURIComponent(fileName).replaceAll('%2F', '/').replace(/['()]/g, percentEncode);
}

/**
 * What goes before a file's name in the URLs of one page.
 * @param {string | null} publicPath `null` is "auto".
 * @param {string} page The page's name in the output.
 * @param {string} outputPath
 */
function urlPrefix(publicPath, page, outputPath) {
  const back = relativeName(path.dirname(path.resolve(outputPath, page)), outputPath);
  const prefix = publicPath ?? encodeFileName(back);
  return prefix === '' || prefix.endsWith('/') ? prefix : `${prefix}/`;
}

/**
 * @param {string} tagName
 * @param {Attributes} attributes
 * @returns {Tag}
 */
function createTag(tagName, attributes) {
  return { tagName, voidTag: tagName !== 'script', attributes };
}

/**
 * @param {Tag} tag
 * @param {boolean} [isXhtml]
 */
function printTag({ tagName, voidTag, attributes, innerHTML = '' }, isXhtml) {
  const present = Object.entries(attributes).filter(([, value]) => value || value === '');
  const pairs = present.map(([name, value]) =>
    value === true && !isXhtml ? ` ${name}` : ` ${name}="${escapeHtml(value === true ? name : value)}"`,
  );
  const end = !voidTag ? `>${innerHTML}</${tagName}>` : isXhtml ? '/>' : '>';
  return `<${tagName}${pairs.join('')}${end}`;
}

module.exports = { createTag, encodeFileName, escapeHtml, percentEncode, printTag, urlPrefix };
