// Runs the benchmarks. Progress goes to stderr, and a Markdown report to stdout.
'use strict';

const { buildAddon } = require('../scripts/support/addon.js');
const { ensureDependencies } = require('../scripts/support/dependencies.js');
const { runScript } = require('../scripts/support/process.js');
const { HELP, SUITES, parseOptions } = require('./options.js');

/**
 * @param {string[]} suites
 * @param {object} options
 */
async function runSuites(suites, options) {
  for (const [index, suite] of suites.entries()) {
    if (index > 0) console.log();
    await require(SUITES[suite])(options);
  }
}

runScript(() => {
  const { help, suites, ...options } = parseOptions(process.argv.slice(2));
  if (help) {
    console.log(HELP);
    return;
  }

  if (options.tools.includes('rsbundle') || suites.some((suite) => suite !== 'bundlers')) buildAddon('release');
  ensureDependencies(__dirname);
  runSuites(suites, options).catch((error) => {
    console.error(error);
    process.exitCode = 1;
  });
});
