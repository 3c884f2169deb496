// A page or a template as its author saved it: its text, its elements, and places in it.
'use strict';

const fs = require('node:fs');
const { BundleError } = require('../errors.js');
const { positionAt, renderFrame } = require('../plugins/frame.js');
const { statOf } = require('../webpack/files.js');

/**
 * @typedef {object} Element
 * @property {string} tagName
 * @property {Record<string, string>} attributes
 * @property {any} location From parse5. An element that the text only implies has none.
 * @property {boolean} isInert Inside `<template>` or `<noscript>`.
 */

/**
 * The files that a config can see: those of `virtual`, then the disk's.
 * @param {Record<string, string> | undefined} virtual
 * @param {string} context
 */
function sourcesOf(virtual, context) {
  const { resolve } = require('node:path');
  const inMemory = new Map(Object.entries(virtual ?? {}).map(([name, text]) => [resolve(context, name), text]));
  /** @param {string} file */
  const bytes = (file) => (inMemory.has(file) ? Buffer.from(inMemory.get(file) ?? '') : fs.readFileSync(file));
  return {
    bytes,
    /** @param {string} file */
    has: (file) => inMemory.has(file) || Boolean(statOf(file)?.isFile()),
    /** @param {string} file */
    read: (file) => decode(bytes(file), file),
  };
}

/** @typedef {ReturnType<typeof sourcesOf>} Sources */

/**
 * @param {Buffer} bytes
 * @param {string} file
 */
function decode(bytes, file) {
  const mark = bytes.subarray(0, 3).toString('hex');
  const encoding = mark.startsWith('fffe') ? 'utf-16le' : mark.startsWith('feff') ? 'utf-16be' : 'utf-8';
  try {
    const text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
    // A browser may have nothing else to tell it the encoding.
    const needsMark = /^(fffe|feff|efbbbf)/.test(mark) && /\P{ASCII}/u.test(text) && !/<meta[^>]+charset/i.test(text);
    return { text, mark: needsMark ? '\ufeff' : '' };
  } catch {
    const message = `This file is not valid ${encoding.toUpperCase()}`;
    throw new BundleError([{ code: 'INVALID_ENCODING', message, file, hint: 'Save it as UTF-8.' }]);
  }
}

/**
 * In document order.
 * @param {string} html
 * @returns {Element[]}
 */
function elementsOf(html) {
  // With scripting on, what is inside `<noscript>` would be text.
  const document = require('parse5').parse(html, { sourceCodeLocationInfo: true, scriptingEnabled: false });
  const elements = [];
  /** @type {Array<{ node: any, isInert: boolean }>} */
  const pending = [{ node: document, isInert: false }];
  for (let next; (next = pending.pop());) {
    const { tagName, attrs, sourceCodeLocation: location, content, childNodes = [] } = next.node;
    if (tagName) {
      const pairs = attrs.map((/** @type {any} */ { prefix, name, value }) => [
        prefix ? `${prefix}:${name}` : name,
        value,
      ]);
      elements.push({ tagName, attributes: Object.fromEntries(pairs), location, isInert: next.isInert });
    }
    const isInert = next.isInert || tagName === 'template' || tagName === 'noscript';
    for (const node of (content?.childNodes ?? childNodes).toReversed()) pending.push({ node, isInert });
  }
  return elements;
}

/**
 * The part of a diagnostic that points at an offset.
 * @param {string} file
 * @param {string} text
 * @param {number} offset
 */
function placeIn(file, text, offset) {
  const position = positionAt(text, offset);
  return { file, ...position, frame: renderFrame(text, position) };
}

module.exports = { elementsOf, placeIn, sourcesOf };
