// What an explanation is made of. The terminal and the page each print it in their own way.
'use strict';

/**
 * @typedef {{ module: number, line?: number }} Link
 * @typedef {string | { code: string } | Link} Span
 * @typedef {{ text: Span[], excerpt?: string, isAdvice?: boolean }} Item
 * @typedef {{ heading: string, items: Item[], isChain?: boolean }} Section
 * @typedef {{ summary: Span[][], sections: Section[] }} Explanation
 */

/** Control characters, and those that break a line or turn its direction. */
const UNPRINTABLE = /[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu;

/**
 * Spells out what a terminal would obey, or a page would hide.
 * @param {string} text
 */
function printable(text) {
  return text.replace(UNPRINTABLE, (character) => {
    const hex = character.charCodeAt(0).toString(16);
    return hex === '0' ? '\\0' : hex.length > 2 ? `\\u${hex}` : `\\x${hex.padStart(2, '0')}`;
  });
}

/**
 * A template tag that keeps links and code apart from the words round them.
 * @param {TemplateStringsArray} words
 * @param {(Span | Span[] | number)[]} values
 * @returns {Span[]}
 */
function say(words, ...values) {
  return words
    .flatMap((word, index) => [word, values[index] ?? ''].flat())
    .map((span) => (typeof span === 'number' ? String(span) : span))
    .filter((span) => span !== '');
}

/** @param {string} text */
function code(text) {
  return { code: text };
}

/**
 * "a, b and c", or "a, b and 7 more".
 * @param {(Span | Span[])[]} things
 * @param {number} most
 * @returns {Span[]}
 */
function listOf(things, most) {
  const shown = things.length > most + 1 ? [...things.slice(0, most), `${things.length - most} more`] : things;
  return shown.flatMap((thing, index) => [index === 0 ? [] : index < shown.length - 1 ? ', ' : ' and ', thing].flat());
}

/**
 * Describes the first few, and counts the others.
 * @template T
 * @param {T[]} things
 * @param {number} most
 * @param {(thing: T) => Item} describe
 * @returns {Item[]}
 */
function firstFew(things, most, describe) {
  if (things.length <= most + 1) return things.map(describe);
  return [...things.slice(0, most).map(describe), { text: say`and ${things.length - most} more` }];
}

/**
 * @param {Span[]} text
 * @returns {Item}
 */
function advice(text) {
  return { text, isAdvice: true };
}

module.exports = { advice, code, firstFew, listOf, printable, say };
