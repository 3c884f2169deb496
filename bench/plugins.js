// What Rollup plugins add to the time of a large build.
'use strict';

const path = require('node:path');
const { race } = require('./compare.js');
const { formatTable, medianTime, whole } = require('./report.js');
const { MODES, driverCommand, rsbundleConfig } = require('./tools.js');

const WORKLOAD = 'react10k';

/**
 * By the name of a set in the driver. `bar` is the most that it should add, in percent.
 * @type {Record<string, { label: string, bar?: number }>}
 */
const SETS = {
  none: { label: 'None' },
  filtered: { label: 'Ten, with filters that match nothing', bar: 5 },
  unfiltered: { label: 'One no-op transform, with no filter', bar: 50 },
};

/** @param {{ runs: number }} options */
async function benchPlugins({ runs }) {
  console.error(`Timing ${WORKLOAD} with plugins`);
  const outcomes = race(WORKLOAD, MODES.plain, path.join(WORKLOAD, 'plugins'), Object.keys(SETS), runs, (set, job) => [
    ...driverCommand('rsbundle-plugins.js', rsbundleConfig(job)),
    set,
  ]);
  const failed = outcomes.find(({ failure }) => failure);
  if (failed) throw new Error(`The build failed with the plugins "${failed.tool}": ${failed.failure}`);

  const rows = outcomes.map((outcome) => {
    const { label, bar } = SETS[outcome.tool];
    const added = (medianTime(outcome) / medianTime(outcomes[0]) - 1) * 100;
    return [label, whole(medianTime(outcome)), ...(bar ? [`${added.toFixed(1)}%`, `under ${bar}%`] : ['-', '-'])];
  });
  console.log(formatTable([`Plugins, on ${WORKLOAD}`, 'Time (ms)', 'Added', 'Aim'], rows, 1));
  console.log(`\n- Time is that of the whole process: the median of ${runs}, after one warm-up.`);
}

module.exports = benchPlugins;
