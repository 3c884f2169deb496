'use strict';

const { parseArgs } = require('node:util');
const { ScriptError } = require('../scripts/support/process.js');
const { MODES, TOOLS } = require('./tools.js');
const { WORKLOADS } = require('./workloads.js');

const DEFAULTS = {
  workloads: 'three10x,react10k,effect3x,barrels,server,tiny',
  modes: 'plain,release',
  tools: Object.keys(TOOLS).join(','),
  runs: '5',
};

const HELP = `Usage: npm run bench -- [options]

  --workloads LIST  Any of ${Object.keys(WORKLOADS).join(',')}
                    (default: ${DEFAULTS.workloads})
  --modes LIST      plain; maps; release (minified, with maps); max (smallest, no maps)
                    (default: ${DEFAULTS.modes})
  --tools LIST      (default: ${DEFAULTS.tools})
  --runs N          Timed runs of each tool, after one warm-up (default: ${DEFAULTS.runs})`;

/**
 * @param {string} kind
 * @param {string} list Names, separated by commas.
 * @param {object} choices
 */
function choose(kind, list, choices) {
  const names = [...new Set(list.split(','))];
  const unknown = names.find((name) => !Object.hasOwn(choices, name));
  if (unknown === undefined) return names;
  throw new ScriptError(`There is no ${kind} "${unknown}". Choose from: ${Object.keys(choices).join(', ')}.`);
}

/** @param {string[]} args */
function parseOptions(args) {
  const { values } = parseArgs({
    args,
    options: {
      workloads: { type: 'string', default: DEFAULTS.workloads },
      modes: { type: 'string', default: DEFAULTS.modes },
      tools: { type: 'string', default: DEFAULTS.tools },
      runs: { type: 'string', default: DEFAULTS.runs },
      help: { type: 'boolean', short: 'h' },
    },
  });
  if (!/^[1-9]\d*$/.test(values.runs)) throw new ScriptError(`--runs takes a number from 1, not "${values.runs}".`);
  return {
    help: values.help,
    workloads: choose('workload', values.workloads, WORKLOADS),
    modes: choose('mode', values.modes, MODES),
    tools: choose('tool', values.tools, TOOLS),
    runs: Number(values.runs),
  };
}

module.exports = { HELP, parseOptions };
