// Compares, escapes and edits strings.
'use strict';

/** @typedef {{ start: number, end: number, text: string }} Edit */

/**
 * The same order in every locale.
 * @param {string} a
 * @param {string} b
 */
function compareText(a, b) {
  return Number(a > b) - Number(a < b);
}

/** @param {string} text */
function escapeRegExp(text) {
  return text.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&');
}

/**
 * Edits that start at one place stay in the order given.
 * @param {string} text
 * @param {Edit[]} edits
 */
function applyEdits(text, edits) {
  let [result, done] = ['', 0];
  for (const edit of edits.toSorted((a, b) => a.start - b.start)) {
    // In broken markup, one element's text can hold another's.
    if (edit.start < done && edit.end > edit.start) continue;
    result += text.slice(done, edit.start) + edit.text;
    done = Math.max(done, edit.end);
  }
  return result + text.slice(done);
}

module.exports = { applyEdits, compareText, escapeRegExp };
