// The excerpt of source under a message, in the layout of `src/diagnostic/frame.rs`.
'use strict';

const LINE_END = /\r\n?|\n/;
const CONTEXT_LINES = 2;
const WIDTH = 120;

/**
 * @param {string} code
 * @param {number} offset
 */
function positionAt(code, offset) {
  const lines = code.slice(0, offset).split(LINE_END);
  return { line: lines.length, column: lines[lines.length - 1].length };
}

/**
 * @param {string} code
 * @param {{ line: number, column: number }} position
 * @returns {string} Empty if there is no such line.
 */
function renderFrame(code, { line, column }) {
  const lines = code.split(LINE_END, line + CONTEXT_LINES);
  if (line > lines.length) return '';
  const caret = Math.min(column, lines[line - 1].length);
  const skipped = caret < WIDTH ? 0 : caret - WIDTH / 2;
  const gutter = String(line + CONTEXT_LINES).length;
  const rows = [];
  for (let number = Math.max(1, line - CONTEXT_LINES); number <= line || lines[number - 1]; number++) {
    const shown = lines[number - 1].slice(skipped, skipped + WIDTH).replace(/\p{Control}/gu, ' ');
    rows.push(`${number === line ? '>' : ' '} ${String(number).padStart(gutter)} | ${shown}`.trimEnd());
    if (number === line) rows.push(`  ${' '.repeat(gutter)} | ${' '.repeat(caret - skipped)}^`);
  }
  return rows.join('\n');
}

module.exports = { positionAt, renderFrame };
