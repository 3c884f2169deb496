// Readies diagnostics for a page.
'use strict';

const path = require('node:path');
const { stripVTControlCharacters } = require('node:util');
const { escapeHtml } = require('../html/markup.js');
const { relativeName } = require('../paths.js');

/** @typedef {import('./messages.js').Problem} Problem */

/**
 * @param {import('../../index.js').Diagnostic} diagnostic
 * @param {boolean} isError
 * @param {string} context
 * @returns {Problem}
 */
function toProblem({ code, message, file, line, column, frame, hint }, isError, context) {
  const name = file && path.isAbsolute(file) ? relativeName(context, file) : file?.replaceAll('\0', '\\0');
  const place = name && [name, line, column].filter((part) => part !== undefined).join(':');
  // Loaders colour their messages for a terminal.
  const plain = (/** @type {string | undefined} */ text) => text && stripVTControlCharacters(text);
  return { isError, code, place, message: plain(message) ?? '', frame: plain(frame), hint: plain(hint) };
}

/**
 * Stands in for a page that no build has made yet.
 * @param {Problem[]} problems
 */
function failurePage(problems) {
  const text = problems.map(({ place, message, frame, hint }) =>
    [place, message, frame, hint].filter(Boolean).join('\n'),
  );
  return `<!DOCTYPE html>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="dark">
<title>Build failed</title>
<pre>${escapeHtml(text.join('\n\n'))}</pre>
`;
}

module.exports = { failurePage, toProblem };
