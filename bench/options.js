'use strict';

const { parseArgs } = require('node:util');
const { ScriptError } = require('../scripts/support/process.js');
const { MODES, TOOLS } = require('./tools.js');
const { WORKLOADS } = require('./workloads.js');

/** Each is a file that exports a function, which prints a table. */
const SUITES = /** @type {Record<string, string>} */ ({
  bundlers: './bundlers.js',
  endurance: './endurance.js',
  plugins: './plugins.js',
  prebundle: './prebundle.js',
  rebuild: './rebuild.js',
  'small-builds': './small-builds.js',
});

const DEFAULTS = {
  suites: Object.keys(SUITES).join(','),
  workloads: 'three10x,react10k,effect3x,barrels,server,tiny',
  modes: 'plain,release',
  tools: Object.keys(TOOLS).join(','),
  runs: '5',
};

const HELP = `Usage: npm run bench -- [options]

  --suites LIST     bundlers (rsbundle beside its peers); plugins (what they cost); prebundle (inside Rollup);
                    rebuild (watch and serve, beside Rspack); small-builds (many bundle() calls, beside esbuild);
                    endurance (memory over 1,000 builds, and time for long chains of modules)
                    (default: all, or only bundlers with any of the last three options)
  --runs N          Timed runs of each tool, after one warm-up (default: ${DEFAULTS.runs})
  --workloads LIST  Any of ${Object.keys(WORKLOADS).join(',')}
                    (default: ${DEFAULTS.workloads})
  --modes LIST      plain; maps; release (minified, with maps); max (smallest, no maps)
                    (default: ${DEFAULTS.modes})
  --tools LIST      (default: ${DEFAULTS.tools})`;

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
  const { values, tokens } = parseArgs({
    args,
    tokens: true,
    options: {
      suites: { type: 'string' },
      workloads: { type: 'string', default: DEFAULTS.workloads },
      modes: { type: 'string', default: DEFAULTS.modes },
      tools: { type: 'string', default: DEFAULTS.tools },
      runs: { type: 'string', default: DEFAULTS.runs },
      help: { type: 'boolean', short: 'h' },
    },
  });
  if (!/^[1-9]\d*$/.test(values.runs)) throw new ScriptError(`--runs takes a number from 1, not "${values.runs}".`);
  const isAboutBundlers = tokens.some(
    (token) => 'name' in token && ['workloads', 'modes', 'tools'].includes(token.name),
  );
  return {
    help: values.help,
    suites: choose('suite', values.suites ?? (isAboutBundlers ? 'bundlers' : DEFAULTS.suites), SUITES),
    workloads: choose('workload', values.workloads, WORKLOADS),
    modes: choose('mode', values.modes, MODES),
    tools: choose('tool', values.tools, TOOLS),
    runs: Number(values.runs),
  };
}

module.exports = { HELP, SUITES, parseOptions };
