'use strict';

/**
 * Draws a box around lines of text.
 * @param {string} title
 * @param {string[]} lines
 */
exports.frame = (title, lines) => {
  const width = Math.max(title.length + 2, ...lines.map((line) => line.length));
  return [
    `╭─${` ${title} `.padEnd(width, '─')}─╮`,
    ...lines.map((line) => `│ ${line.padEnd(width)} │`),
    `╰─${'─'.repeat(width)}─╯`,
  ].join('\n');
};
