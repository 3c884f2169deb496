// Usage: npm run lint [-- step…]
'use strict';

const { ensureDependencies } = require('./support/dependencies.js');
const { ROOT, run, runScript, runTool } = require('./support/process.js');
const { runSteps } = require('./support/steps.js');

const STEPS = {
  rustfmt: () => run('cargo', ['fmt', '--check']),
  clippy: () => run('cargo', ['clippy', '--locked', '--all-targets', '--', '-D', 'warnings']),
  oxlint: () => runTool('oxlint', 'oxlint', ['--deny-warnings']),
  prettier: () => runTool('prettier', 'prettier', ['--check', '.']),
  tsc: () => runTool('typescript', 'tsc', ['-p', 'tsconfig.lint.json']),
  'tsc-runtime': () => runTool('typescript', 'tsc', ['-p', 'src/runtime', '--noEmit']),
  'tsc-example': () => runTool('typescript', 'tsc', ['-p', 'examples/night-sky']),
};

runScript(() => {
  ensureDependencies(ROOT);
  runSteps(STEPS, process.argv.slice(2));
});
