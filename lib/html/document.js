// A page or a template as its author saved it: its text, its elements, and places in it.
'use strict';

const { encodingOf, isFile, readInput } = require('../disk.js');
const { BundleError } = require('../errors.js');
const { positionAt, renderFrame } = require('../frame.js');

/** The parser takes time in proportion to the square of the depth. Browsers stop nesting at 512. */
const MAX_DEPTH = 5000;

/**
 * @typedef {object} Element
 * @property {string} tagName
 * @property {Record<string, string>} attributes
 * @property {any} location From parse5. An element that the text only implies has none.
 * @property {boolean} isInert Inside `<template>` or `<noscript>`.
 * @property {any} node From parse5.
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
  const bytes = (file) => (inMemory.has(file) ? Buffer.from(inMemory.get(file) ?? '') : readInput(file));
  return {
    bytes,
    /** @param {string} file */
    has: (file) => inMemory.has(file) || isFile(file),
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
  const encoding = encodingOf(bytes);
  const text = new TextDecoder(encoding).decode(bytes);
  if (text.includes('\ufffd') && !isValid(bytes, encoding)) refuseGarbled(text, encoding, file);
  // A browser may have nothing else to tell it the encoding.
  const needsMark =
    /^(fffe|feff|efbbbf)/.test(mark) && /\P{ASCII}/u.test(text) && !/<meta[^>]+charset\W+utf/i.test(text);
  return { text, mark: needsMark ? '\ufeff' : '' };
}

/**
 * @param {Buffer} bytes
 * @param {string} encoding
 */
function isValid(bytes, encoding) {
  try {
    return Boolean(new TextDecoder(encoding, { fatal: true }).decode(bytes));
  } catch {
    return false;
  }
}

/**
 * Invalid bytes do no harm in a comment.
 * @param {string} text With U+FFFD in their place.
 * @param {string} encoding
 * @param {string} file
 */
function refuseGarbled(text, encoding, file) {
  /** @type {Array<{ startOffset: number, endOffset: number }>} */
  const comments = nodesOf(text, file).flatMap(({ node }) =>
    node.nodeName === '#comment' ? node.sourceCodeLocation : [],
  );
  for (const { index } of text.matchAll(/\ufffd/g)) {
    if (comments.some(({ startOffset, endOffset }) => startOffset <= index && index < endOffset)) continue;
    const message = `These bytes are not valid ${encoding.toUpperCase()}`;
    const hint = 'Save the file as UTF-8.';
    throw new BundleError([{ code: 'INVALID_ENCODING', message, ...placeIn(file, text, index), hint }]);
  }
}

/**
 * @param {string} html
 * @param {string} [file]
 */
function parse(html, file) {
  const parse5 = require('parse5');
  let depth = 0;
  const treeAdapter = {
    ...parse5.defaultTreeAdapter,
    onItemPop: () => depth--,
    /** @param {any} element */
    onItemPush({ sourceCodeLocation }) {
      if (++depth <= MAX_DEPTH) return;
      const message = 'This page is nested too deeply to read';
      const place = file && placeIn(file, html, sourceCodeLocation?.startOffset ?? 0);
      const hint = `The limit is ${MAX_DEPTH} elements inside one another. Is an end tag missing?`;
      throw new BundleError([{ code: 'LIMIT_EXCEEDED', message, ...place, hint }]);
    },
  };
  // With scripting on, what is inside `<noscript>` would be text.
  return parse5.parse(html, { treeAdapter, sourceCodeLocationInfo: true, scriptingEnabled: false });
}

/**
 * In document order.
 * @param {string} html
 * @param {string} [file]
 */
function nodesOf(html, file) {
  const nodes = [];
  /** @type {Array<{ node: any, isInert: boolean }>} */
  const pending = [{ node: parse(html, file), isInert: false }];
  for (let next; (next = pending.pop());) {
    nodes.push(next);
    const { tagName, content, childNodes = [] } = next.node;
    const isInert = next.isInert || tagName === 'template' || tagName === 'noscript';
    for (const node of (content?.childNodes ?? childNodes).toReversed()) pending.push({ node, isInert });
  }
  return nodes;
}

/**
 * In document order.
 * @param {string} html
 * @param {string} [file] To blame if it cannot be read.
 * @returns {Element[]}
 */
function elementsOf(html, file) {
  return nodesOf(html, file).flatMap(({ node, isInert }) => {
    const { tagName, attrs, sourceCodeLocation: location } = node;
    if (!tagName) return [];
    const pairs = attrs.map((/** @type {any} */ { prefix, name, value }) => [
      prefix ? `${prefix}:${name}` : name,
      value,
    ]);
    return { tagName, attributes: Object.fromEntries(pairs), location, isInert, node };
  });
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
