// The page of `--analyze`: one file that holds its style, its script and its data.
'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { bundleSync } = require('../bundle.js');
const { reasonsOf } = require('./graph.js');

/** @param {string} name */
function readPart(name) {
  return fs.readFileSync(path.join(__dirname, 'client', name), 'utf8');
}

/**
 * @param {import('../../types/stats.js').Stats} stats
 * @returns {string}
 */
function renderPage(stats) {
  // Without a "<", nothing in the data can end its element or start a comment.
  const data = JSON.stringify(reasonsOf(stats)).replaceAll('<', '\\u003c');
  const { code } = bundleSync({ context: __dirname, entry: './client/main.js' });
  const style = `<style>\n${readPart('style.css')}</style>`;
  const scripts = `<script type="application/json" id="reasons">${data}</script>\n<script>${code}</script>`;
  return readPart('index.html').replace(/<!-- (style|scripts) -->/g, (_, slot) => (slot === 'style' ? style : scripts));
}

module.exports = { renderPage };
