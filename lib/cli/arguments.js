'use strict';

const { parseArgs } = require('node:util');

const HELP = `Usage: rsbundle [entry...] [options]

Bundles the entry files into one program that runs them in order.
The default entry is ./src/index.

Options:
  -o, --output PATH   A folder, or a file ending in .js, .mjs or .cjs (default: dist)
      --mode MODE     production (default), development or none
      --target NAME   web (default), webworker, node, node18, es5 to esnext, or
                      browserslist[:query]; repeat it to combine targets
      --format NAME   iife, esm, cjs, umd, amd or system
                      (default: esm for a .mjs file, cjs for a .cjs file, else iife)
      --devtool NAME  source-map, inline-source-map, hidden-source-map, eval, ... or false
  -h, --help          Print this text
  -v, --version       Print the version

Examples:
  rsbundle src/index.js -o dist
  rsbundle src/server.ts -o dist/server.cjs --target node --devtool source-map`;

const OPTIONS = /** @type {const} */ ({
  output: { type: 'string', short: 'o' },
  mode: { type: 'string' },
  target: { type: 'string', multiple: true },
  format: { type: 'string' },
  devtool: { type: 'string' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
});

/**
 * @typedef {object} Arguments
 * @property {string[]} entries
 * @property {string} [output]
 * @property {string} [mode]
 * @property {string[]} [target]
 * @property {string} [format]
 * @property {string} [devtool]
 * @property {boolean} [help]
 * @property {boolean} [version]
 */

/** The command line itself is wrong, so no build was tried. */
class UsageError extends Error {}

/** @param {{ name: string, rawName: string, value?: string, inlineValue?: boolean }} option */
function checkOption({ name, rawName, value, inlineValue }) {
  if (!Object.hasOwn(OPTIONS, name)) throw new UsageError(`Unknown option ${rawName}.`);
  if (OPTIONS[/** @type {keyof typeof OPTIONS} */ (name)].type === 'boolean') {
    if (value !== undefined) throw new UsageError(`${rawName} takes no value.`);
  } else if (!value || (!inlineValue && value.startsWith('-'))) {
    throw new UsageError(`${rawName} needs a value.`);
  }
}

/**
 * Checks the shape of the command line. The values are left to `bundle()`, which knows what it accepts.
 * @param {string[]} argv
 * @returns {Arguments}
 */
function parseArguments(argv) {
  // Node's strict mode finds the same mistakes, but words them for programmers.
  const { values, positionals, tokens } = parseArgs({ args: argv, options: OPTIONS, strict: false, tokens: true });
  for (const token of tokens) if (token.kind === 'option') checkOption(token);
  return /** @type {Arguments} */ ({ ...values, entries: positionals });
}

module.exports = { HELP, UsageError, parseArguments };
