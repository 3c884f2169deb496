'use strict';

const { HELP, UsageError, parseArguments } = require('./arguments.js');
const { printError } = require('./terminal.js');

const EXIT_CODE = { success: 0, buildFailed: 1, badUsage: 2 };

/**
 * @param {string[]} argv The arguments after the program's name.
 * @returns {Promise<number>} The exit code.
 */
async function main(argv) {
  let args;
  try {
    args = parseArguments(argv);
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    printError(`${error.message}\nRun "rsbundle --help" to see the options.`);
    return EXIT_CODE.badUsage;
  }

  if (args.help || args.version) {
    console.log(args.help ? HELP : require('../../package.json').version);
    return EXIT_CODE.success;
  }

  // Required only now, so that --help and --version work without the addon.
  const { build } = require('./build.js');
  return (await build(args)) ? EXIT_CODE.success : EXIT_CODE.buildFailed;
}

module.exports = { main };
