// rsbundle beside its peers.
'use strict';

const { compare } = require('./compare.js');
const { formatReport } = require('./report.js');

/** @param {{ workloads: string[], modes: string[], tools: string[], runs: number }} options */
async function benchBundlers({ workloads, modes, tools, runs }) {
  const comparisons = workloads.flatMap((workload) =>
    modes.map((mode) => {
      console.error(`Timing ${workload}, ${mode}`);
      return compare(workload, mode, tools, runs);
    }),
  );
  console.log(formatReport(comparisons, tools, runs));
  if (comparisons.some(({ outcomes }) => outcomes.some(({ failure }) => failure))) process.exitCode = 1;
}

module.exports = benchBundlers;
