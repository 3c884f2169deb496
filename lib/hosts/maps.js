// Fits rsbundle's source maps to a host.
'use strict';

const path = require('node:path');
const { mapUrl } = require('../map-text.js');

/** @param {string} json */
function inlineMapComment(json) {
  return `\n//# sourceMappingURL=${mapUrl(json)}`;
}

/**
 * @param {{ fileName: string, map: string | null }} chunk Of a build whose output folder is `root`.
 * @param {string} root
 * @returns {{ file?: string, sources: string[], sourcesContent?: unknown, names: string[], mappings: string } | null}
 */
function withAbsoluteSources({ fileName, map }, root) {
  if (!map) return null;
  const parsed = JSON.parse(map);
  const folder = path.dirname(path.join(root, fileName));
  const sources = parsed.sources.map((/** @type {string} */ source) => path.resolve(folder, source.replace('\0', '')));
  return { ...parsed, sources };
}

module.exports = { inlineMapComment, withAbsoluteSources };
