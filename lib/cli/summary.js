'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { paint } = require('./terminal.js');

/**
 * @param {number} count
 * @param {string} noun
 */
function countOf(count, noun) {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** @param {number} bytes */
function formatSize(bytes) {
  if (bytes < 1e3) return `${bytes} B`;
  return bytes < 1e6 ? `${(bytes / 1e3).toFixed(1)} kB` : `${(bytes / 1e6).toFixed(2)} MB`;
}

/** @param {number} milliseconds */
function formatTime(milliseconds) {
  return milliseconds < 1000 ? `${Math.round(milliseconds)} ms` : `${(milliseconds / 1000).toFixed(2)} s`;
}

/**
 * Sizes come from the disk, because reading `code` or `map` would copy them out of the addon.
 * @param {import('../../index.js').BundleResult} result
 * @param {import('./config.js').WritingConfig} config
 */
function writtenFiles({ files }, { devtool, output }) {
  const writesMaps = devtool && !/inline|eval/.test(devtool);
  return files
    .flatMap(({ type, fileName }) => (type === 'chunk' && writesMaps ? [fileName, `${fileName}.map`] : [fileName]))
    .flatMap((fileName) => {
      const file = path.join(output.path, fileName);
      const stats = fs.statSync(file, { throwIfNoEntry: false });
      return stats ? [{ name: path.relative('', file), size: formatSize(stats.size) }] : [];
    });
}

/**
 * @param {import('../../index.js').BundleResult} result
 * @param {import('./config.js').WritingConfig} config
 * @param {number} milliseconds
 */
function printSuccess(result, config, milliseconds) {
  const files = writtenFiles(result, config);
  const nameWidth = Math.max(...files.map(({ name }) => name.length));
  const sizeWidth = Math.max(...files.map(({ size }) => size.length));
  for (const { name, size } of files) {
    console.log(`  ${paint(process.stdout, 'cyan', name.padEnd(nameWidth))}  ${size.padStart(sizeWidth)}`);
  }
  const warnings = result.warnings.length > 0 ? ` with ${countOf(result.warnings.length, 'warning')}` : '';
  const line = `Built ${countOf(files.length, 'file')} in ${formatTime(milliseconds)}${warnings}.`;
  console.log(`\n${paint(process.stdout, 'green', line)}`);
}

/** @param {number} errorCount */
function printFailure(errorCount) {
  console.error(paint(process.stderr, 'red', `Build failed with ${countOf(errorCount, 'error')}.`));
}

module.exports = { printFailure, printSuccess };
