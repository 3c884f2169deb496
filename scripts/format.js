// Usage: npm run format [-- step…]
'use strict';

const { ensureDependencies } = require('./support/dependencies.js');
const { ROOT, run, runScript, runTool } = require('./support/process.js');
const { runSteps } = require('./support/steps.js');

const STEPS = {
  rustfmt: () => run('cargo', ['fmt']),
  prettier: () => runTool('prettier', 'prettier', ['--write', '--list-different', '.']),
};

runScript(() => {
  ensureDependencies(ROOT);
  runSteps(STEPS, process.argv.slice(2));
});
