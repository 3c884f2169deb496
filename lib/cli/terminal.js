'use strict';

const COLOUR_CODES = { red: 31, green: 32, yellow: 33, cyan: 36 };

/**
 * @param {NodeJS.WriteStream} stream Where the text will be written.
 * @param {keyof typeof COLOUR_CODES} colour
 * @param {string} text
 */
function paint(stream, colour, text) {
  const showsColour = stream.isTTY && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
  return showsColour ? `\x1b[${COLOUR_CODES[colour]}m${text}\x1b[39m` : text;
}

/** @param {string} text */
function printError(text) {
  console.error(`${paint(process.stderr, 'red', 'error:')} ${text}`);
}

/** @param {string} text */
function printWarning(text) {
  console.error(`${paint(process.stderr, 'yellow', 'warning:')} ${text}`);
}

module.exports = { paint, printError, printWarning };
