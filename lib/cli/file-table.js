// The list of a build's files, with their sizes.
'use strict';

const path = require('node:path');
const { countOf, formatSize } = require('../words.js');
const { formatPath } = require('./format.js');
const { paint } = require('./terminal.js');

/** @typedef {import('./outputs.js').Output} Output */

/** A copied folder or a set of locales would otherwise push everything else off the screen. */
const MOST_ROWS = 40;
/** From here, compressing on several threads repays starting them. */
const THREADED_FROM = 100_000;

/** @param {Output} output */
async function gzipSize({ content, size, isMap }) {
  if (isMap) return undefined;
  const zlib = require('node:zlib');
  if (size < THREADED_FROM) return zlib.gzipSync(content).length;
  return (await require('node:util').promisify(zlib.gzip)(content)).length;
}

/**
 * The entries, and then the largest files.
 * @param {Output[]} outputs
 */
function mostNotable(outputs) {
  const ranked = outputs.toSorted((a, b) => +b.isEntry - +a.isEntry || +a.isMap - +b.isMap || b.size - a.size);
  const chosen = new Set(ranked.slice(0, MOST_ROWS));
  return outputs.filter((output) => chosen.has(output));
}

/**
 * @param {Output[]} outputs
 * @param {string} folder
 * @param {boolean} listsAll
 */
async function formatFileTable(outputs, folder, listsAll) {
  /** @type {(style: import('./terminal.js').Style, text: string) => string} */
  const styled = (style, text) => paint(process.stdout, style, text);
  const listed = listsAll ? outputs : mostNotable(outputs);
  const rows = await Promise.all(
    listed.map(async (output) => {
      const gzipped = await gzipSize(output);
      return {
        isMap: output.isMap,
        name: formatPath(path.join(folder, output.name)),
        size: formatSize(output.size),
        gzip: gzipped === undefined ? '' : formatSize(gzipped),
      };
    }),
  );
  /** @param {'name' | 'size' | 'gzip'} column */
  const widthOf = (column) => rows.reduce((width, row) => Math.max(width, row[column].length), 0);
  const [nameWidth, sizeWidth, gzipWidth] = [widthOf('name'), widthOf('size'), widthOf('gzip')];
  const lines = rows.map(({ isMap, name, size, gzip }) => {
    const [left, right] = [name.padEnd(nameWidth), size.padStart(sizeWidth)];
    if (isMap) return styled('dim', `  ${left}  ${right}`);
    return `  ${styled('cyan', left)}  ${right}  ${styled('dim', `gzip ${gzip.padStart(gzipWidth)}`)}`;
  });
  const unlisted = outputs.length - listed.length;
  if (unlisted > 0) lines.push(styled('dim', `  … and ${countOf(unlisted, 'more file')}: --stats verbose lists all`));
  return lines.join('\n');
}

module.exports = { formatFileTable };
