// Turns what a config file threw into diagnostics that point at its source.
'use strict';

const { fileURLToPath } = require('node:url');
const { describe } = require('../config.js');
const { isFile, readText } = require('../disk.js');
const { BundleError } = require('../errors.js');
const { renderFrame } = require('../frame.js');
const { originalPosition } = require('./compiled-module.js');
const { isUsersFile, scanSources } = require('./config-sources.js');

/**
 * The places that a stack names, innermost first. Node puts that of a syntax error above the message, with a marker.
 * @param {string} stack
 */
function* placesIn(stack) {
  const marked = /^(.+):(\d+)\n.*\n(\s*)\^/.exec(stack);
  if (marked) yield { place: marked[1], line: Number(marked[2]), column: marked[3].length };
  for (const [, place, line, column] of stack.matchAll(/^ +at (?:async )?(?:[^(\n]* \()?(.+):(\d+):(\d+)\)?$/gm)) {
    yield { place, line: Number(line), column: Number(column) - 1 };
  }
}

/**
 * The innermost place in the user's own files.
 * @param {string} stack
 */
function findPosition(stack) {
  for (const { place, line, column } of placesIn(stack)) {
    const file = place.startsWith('file:') ? fileURLToPath(place) : place;
    if (!isUsersFile(file) || !isFile(file)) continue;
    const position = originalPosition({ file, line, column });
    if (position) return position;
  }
  return undefined;
}

/**
 * @param {any} thrown
 * @param {string} file The config file that was being read.
 * @returns {BundleError}
 */
function explainFailure(thrown, file) {
  if (thrown instanceof BundleError) return thrown;
  const isError = thrown instanceof Error;
  const position = isError ? findPosition(thrown.stack ?? '') : undefined;
  if (!position && (thrown instanceof SyntaxError || String(thrown?.code).endsWith('MODULE_NOT_FOUND'))) {
    const expected = thrown instanceof SyntaxError ? 'SYNTAX_ERROR' : 'UNRESOLVED_IMPORT';
    const errors = scanSources(file).errors.filter(({ code }) => code === expected);
    if (errors.length > 0) return new BundleError(errors, { cause: thrown });
  }
  const summary = isError
    ? String(thrown).replace(/^Error: |\nRequire stack:.*/gs, '')
    : `It threw ${describe(thrown)}`;
  const frame = position && renderFrame(readText(position.file), position);
  return new BundleError([{ code: 'CONFIG_FAILED', message: summary, file, ...position, frame }], { cause: thrown });
}

module.exports = { explainFailure };
