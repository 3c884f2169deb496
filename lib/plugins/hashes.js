// The hashes in the names of chunks, for when plugins have a say in them.
'use strict';

const { hashOf } = require('../names.js');

const PLACEHOLDER = /!~\{[\w$]+\}~/g;

/** @param {string | Uint8Array} content */
function digest(content) {
  return hashOf([content], Infinity);
}

/**
 * @typedef {object} Hashed
 * @property {string} fileName With placeholders.
 * @property {Record<string, number>} placeholders Its own, each with the length of its hash.
 * @property {string} content All that the hash depends on.
 */

/**
 * A chunk's hash covers its own content, and that of every chunk whose name it holds, directly or not.
 * @param {Hashed[]} hashed The chunks that have placeholders.
 * @returns {Map<string, string>} The hash for each placeholder.
 */
function computeHashes(hashed) {
  const owners = new Map(
    hashed.flatMap(({ placeholders }, index) => Object.keys(placeholders).map((key) => [key, index])),
  );
  const nodes = hashed.map(({ content }) => {
    /** @type {Set<number>} */
    const mentions = new Set();
    // A placeholder's number shifts when an unrelated chunk is added.
    const neutral = content.replace(PLACEHOLDER, (placeholder) => {
      const owner = owners.get(placeholder);
      if (owner !== undefined) mentions.add(owner);
      return owner === undefined ? placeholder : '!~{}~';
    });
    return { mentions, hash: digest(neutral) };
  });

  /** @type {Map<string, string>} */
  const hashes = new Map();
  const taken = new Set();
  hashed.forEach(({ fileName, placeholders }, index) => {
    const reached = new Set([index]);
    for (const next of reached) for (const mention of nodes[next].mentions) reached.add(mention);
    let hash = Array.from(reached, (other) => nodes[other].hash).join();
    // Equal chunks need different names. The bound is for a hash too short to give them, which `write` reports.
    for (let attempt = 0; attempt === 0 || (attempt < 100 && taken.has(fillIn(fileName, hashes))); attempt++) {
      hash = digest(hash);
      for (const [placeholder, length] of Object.entries(placeholders)) hashes.set(placeholder, hash.slice(0, length));
    }
    taken.add(fillIn(fileName, hashes));
  });
  return hashes;
}

/**
 * @param {string} text
 * @param {Map<string, string>} hashes
 */
function fillIn(text, hashes) {
  return text.replace(PLACEHOLDER, (placeholder) => hashes.get(placeholder) ?? placeholder);
}

/**
 * `fillIn` as edits, for code that has a map.
 * @param {string} code
 * @param {Map<string, string>} hashes
 * @returns {import('../text.js').Edit[]}
 */
function hashEdits(code, hashes) {
  return [...code.matchAll(PLACEHOLDER)].flatMap(({ 0: placeholder, index }) => {
    const text = hashes.get(placeholder);
    return text === undefined ? [] : { start: index, end: index + placeholder.length, text };
  });
}

module.exports = { computeHashes, digest, fillIn, hashEdits };
