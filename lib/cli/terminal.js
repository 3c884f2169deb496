// Colour, and the status line that other output has to make way for.
'use strict';

const STYLE_CODES = { bold: [1, 22], dim: [2, 22], red: [31, 39], green: [32, 39], yellow: [33, 39], cyan: [36, 39] };
const ERASE_TO_END = '\x1b[K';

/** @typedef {keyof typeof STYLE_CODES} Style */

/** @type {boolean | undefined} */
let chosenColour;
let showsStatus = false;

/** @param {boolean | undefined} choice From `--color` or `--no-color`. */
function chooseColour(choice) {
  chosenColour = choice;
}

/** @param {NodeJS.WriteStream} stream */
function isTerminal(stream) {
  return Boolean(stream.isTTY) && process.env.TERM !== 'dumb';
}

/** @param {NodeJS.WriteStream} stream */
function showsColour(stream) {
  if (chosenColour !== undefined) return chosenColour;
  const { FORCE_COLOR, NO_COLOR } = process.env;
  if (NO_COLOR) return false;
  return FORCE_COLOR === undefined ? isTerminal(stream) : !['0', 'false'].includes(FORCE_COLOR);
}

/**
 * @param {NodeJS.WriteStream} stream Where the text will be written.
 * @param {Style} style
 * @param {string} text
 */
function paint(stream, style, text) {
  const [on, off] = STYLE_CODES[style];
  return text && showsColour(stream) ? `\x1b[${on}m${text}\x1b[${off}m` : text;
}

/**
 * The cursor goes back to the start of the line, so that whatever a plugin prints replaces the status.
 * @param {string} text
 */
function showStatus(text) {
  const fitting = text.slice(0, (process.stderr.columns || 80) - 1);
  process.stderr.write(`${paint(process.stderr, 'dim', fitting)}${ERASE_TO_END}\r`);
  showsStatus = true;
}

function clearStatus() {
  if (showsStatus) process.stderr.write(ERASE_TO_END);
  showsStatus = false;
}

/** @param {string} text */
function print(text) {
  clearStatus();
  console.log(text);
}

/**
 * @param {string} label
 * @param {Style} style
 * @param {string} text
 */
function printLabelled(label, style, text) {
  clearStatus();
  console.error(`${paint(process.stderr, style, `${label}:`)} ${text}`);
}

module.exports = { chooseColour, clearStatus, isTerminal, paint, print, printLabelled, showStatus };
