// The files that a page loads for some entries.
'use strict';

const { encodeFileName } = require('./markup.js');

/**
 * Each chunk comes after those that it needs, and only once, however many entries need it.
 * @param {any[]} entries Chunks.
 * @param {Record<string, any>} bundle
 * @param {Set<unknown>} seen The files that the page has already. Those found are added.
 * @returns {{ scripts: any[], styles: any[] }}
 */
function filesOf(entries, bundle, seen = new Set()) {
  /** @type {any[]} */
  const scripts = [];
  /** @param {any} file An external has none. */
  const isNew = (file) => file?.type && !seen.has(file) && seen.add(file);
  /** @param {any} chunk */
  const visit = (chunk) => {
    if (!isNew(chunk)) return;
    for (const name of chunk.imports) visit(bundle[name]);
    scripts.push(chunk);
  };
  entries.forEach(visit);
  return {
    scripts,
    styles: entries.flatMap(({ css = [] }) => css.map((/** @type {string} */ name) => bundle[name])).filter(isNew),
  };
}

/**
 * @param {string} prefix
 * @param {{ fileName: string, query?: string }} file
 */
function urlOf(prefix, { fileName, query = '' }) {
  return prefix + encodeFileName(fileName) + query;
}

/**
 * @param {Record<string, any>} bundle
 * @param {string} name
 */
function entryChunk(bundle, name) {
  return Object.values(bundle).find((file) => file.isEntry && file.name === name);
}

module.exports = { entryChunk, filesOf, urlOf };
