// Times rsbundle beside its peers. Progress goes to stderr, and a Markdown report to stdout.
'use strict';

const { buildAddon } = require('../scripts/support/addon.js');
const { ensureDependencies } = require('../scripts/support/dependencies.js');
const { runScript } = require('../scripts/support/process.js');
const { compare } = require('./compare.js');
const { HELP, parseOptions } = require('./options.js');
const { formatReport } = require('./report.js');

runScript(() => {
  const { help, workloads, modes, tools, runs } = parseOptions(process.argv.slice(2));
  if (help) {
    console.log(HELP);
    return;
  }

  if (tools.includes('rsbundle')) buildAddon('release');
  ensureDependencies(__dirname);

  const comparisons = workloads.flatMap((workload) =>
    modes.map((mode) => {
      console.error(`Timing ${workload}, ${mode}`);
      return compare(workload, mode, tools, runs);
    }),
  );
  console.log(formatReport(comparisons, tools, runs));
  if (comparisons.some(({ outcomes }) => outcomes.some(({ failure }) => failure))) process.exitCode = 1;
});
