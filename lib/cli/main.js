'use strict';

const { UsageError, parseArguments } = require('./arguments.js');
const { EXIT_CODE } = require('./exit-code.js');
const { chooseColour, print, printLabelled } = require('./terminal.js');

/** Node leaves quietly when all that remains is a promise that nothing will settle. */
function reportDeadEnd() {
  printLabelled('error', 'red', 'The build cannot finish: a promise from the config or a plugin never settles.');
  process.exitCode = EXIT_CODE.buildFailed;
}

/**
 * @param {string[]} argv The arguments after the program's name.
 * @returns {Promise<number>} The exit code.
 */
async function main(argv) {
  process.once('beforeExit', reportDeadEnd);
  try {
    const args = parseArguments(argv);
    chooseColour(args.flags.color);
    // Each part is required only when it is needed, so --help and --version work without the addon.
    if (args.command === 'help') print(require('./help.js').helpText());
    else if (args.command === 'version') print(require('../../package.json').version);
    else return await require('./run.js').run(args);
    return EXIT_CODE.success;
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    printLabelled('error', 'red', `${error.message}\nRun "rsbundle --help" to see the options.`);
    return EXIT_CODE.badUsage;
  } finally {
    process.off('beforeExit', reportDeadEnd);
  }
}

module.exports = { main };
