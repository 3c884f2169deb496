// Reads the command line. Node's parseArgs has no lists (`--env a b`) and no optional values (`--json [file]`).
'use strict';

const { COMMANDS, OPTIONS, isServerOption, toProperty } = require('./options.js');

/** @typedef {import('./options.js').Command} Command */

/**
 * The options by their camel-case names, with entries in `entry`. A config function gets this as `argv`.
 * @typedef {Record<string, any>} Flags
 */

/** @typedef {{ command: Command, flags: Flags, query?: string }} Arguments */

/** The command line itself is wrong, so no build was tried. */
class UsageError extends Error {}

/** @param {string} spelling Such as `-c`, `--config` or `--no-color`. */
function findOption(spelling) {
  for (const [name, option] of OPTIONS) {
    const isNegated = Boolean(option.negatable) && spelling === `--no-${name}`;
    if (isNegated || spelling === `--${name}` || (option.short && spelling === `-${option.short}`)) {
      return { name, option, isNegated };
    }
  }
  throw new UsageError(`Unknown option ${spelling}.`);
}

/**
 * Sets one flag from `word`, taking its values from the front of `rest`.
 * @param {string} word
 * @param {string[]} rest
 * @param {Flags} flags
 * @param {boolean} takesLists
 */
function readOption(word, rest, flags, takesLists) {
  const [, spelling, attached] = /^(--[^=]*|-.)=?(.+)?$/s.exec(word) ?? [];
  const { name, option, isNegated } = findOption(spelling);
  const property = toProperty(name);
  if (isNegated || option.value === undefined) {
    if (word !== spelling) throw new UsageError(`${spelling} takes no value.`);
    flags[property] = !isNegated;
    return;
  }

  /** @param {RegExp} [pattern] */
  const take = (pattern = /^/) => (/^(?!-)/.test(rest[0] ?? '-') && pattern.test(rest[0]) ? rest.shift() : undefined);
  const value = word === spelling ? take(option.optional) : (attached ?? '');
  if (value === '' && !option.mayBeEmpty) throw new UsageError(`${spelling} needs a value.`);
  if (value === undefined) {
    if (!option.optional) throw new UsageError(`${spelling} needs a value.`);
    flags[property] = true;
  } else if (option.more) {
    flags[property] = [...(flags[property] || []), value];
    for (let next; takesLists && (next = take(option.more));) flags[property].push(next);
  } else {
    flags[property] = option.isNumeric && /^\d+$/.test(value) ? Number(value) : value;
  }
}

/**
 * Checks the shape of the command line. The values are left to `bundle()`, which knows what it accepts.
 * @param {string[]} argv
 * @returns {Arguments}
 */
function parseArguments(argv) {
  /** @type {Flags} */
  const flags = {};
  /** @type {Command | undefined} */
  let command;
  /** @type {string[]} */
  const operands = [];
  const rest = [...argv];
  for (let word; (word = rest.shift()) !== undefined;) {
    if (word === '--') operands.push(...rest.splice(0));
    // A list would swallow the module in `why -c FILE MODULE`.
    else if (/^-./.test(word)) readOption(word, rest, flags, command !== 'why' || operands.length > 0);
    else if (!command && operands.length === 0 && Object.hasOwn(COMMANDS, word)) command = COMMANDS[word];
    else operands.push(word);
  }

  if (flags.help || command === 'help') return { command: 'help', flags };
  if (flags.version || command === 'version') return { command: 'version', flags };
  for (const [name, option] of command === 'serve' ? [] : OPTIONS) {
    if (isServerOption(option) && toProperty(name) in flags) {
      throw new UsageError(`--${name} is an option of "rsbundle serve".`);
    }
  }
  const query = command === 'why' ? operands.shift() : undefined;
  if (command === 'why' && !query) throw new UsageError('"rsbundle why" needs a file or a package name.');
  if (operands.length > 0) flags.entry = [...operands, ...(flags.entry ?? [])];
  command ??= 'build';
  return { command: command === 'build' && flags.watch ? 'watch' : command, flags, query };
}

module.exports = { UsageError, parseArguments };
