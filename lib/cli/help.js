'use strict';

const { SECTIONS } = require('./options.js');

const INTRODUCTION = `Usage: rsbundle [entry...] [options]   Build once
       rsbundle watch [options]        Build again after every change
       rsbundle serve [options]        Run a development server
       rsbundle why MODULE             Explain why a file or package is in the bundle

Reads rsbundle.config.* or webpack.config.*. With neither, builds ./src/index into dist.`;

const EXAMPLES = `Examples:
  rsbundle -c webpack.prod.js --env api=/v2
  rsbundle src/server.ts -o dist/server.cjs --target node --devtool source-map

Rarer options are in docs/cli.md.`;

const USAGE_WIDTH = 29;

/** @param {[string, import('./options.js').Option]} option */
function describeOption([name, { short, value, help }]) {
  const usage = `  ${short ? `-${short},` : '   '} --${name} ${value ?? ''}`;
  return usage.padEnd(USAGE_WIDTH) + help;
}

function helpText() {
  const sections = Object.entries(SECTIONS).map(([title, options]) => {
    const listed = Object.entries(options).filter(([, option]) => option.help);
    return [`${title}:`, ...listed.map(describeOption)].join('\n');
  });
  return [INTRODUCTION, ...sections, EXAMPLES].join('\n\n');
}

module.exports = { helpText };
