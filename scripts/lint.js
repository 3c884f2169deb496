// Usage: npm run lint [-- step…]
'use strict';

const { ensureDependencies } = require('./support/dependencies.js');
const { checkDependencies, checkRustLayers, checkScriptCycles } = require('./support/imports.js');
const { ROOT, run, runScript, runTool } = require('./support/process.js');
const { runSteps } = require('./support/steps.js');

const STEPS = {
  rustfmt: () => run('cargo', ['fmt', '--check']),
  clippy: () => run('cargo', ['clippy', '--locked', '--all-targets', '--', '-D', 'warnings']),
  oxlint: () => runTool('oxlint', 'oxlint', ['--deny-warnings']),
  prettier: () => runTool('prettier', 'prettier', ['--check', '.']),
  layers: () => checkRustLayers(ROOT),
  cycles: () => checkScriptCycles(ROOT),
  dependencies: () => checkDependencies(ROOT),
  tsc: () => runTool('typescript', 'tsc', ['-p', 'tsconfig.lint.json']),
  'tsc-runtime': () => runTool('typescript', 'tsc', ['-p', 'src/runtime', '--noEmit']),
  'tsc-page': () => runTool('typescript', 'tsc', ['-p', 'lib/explain/client']),
  'tsc-client': () => runTool('typescript', 'tsc', ['-p', 'lib/serve/client']),
  'tsc-example': () => runTool('typescript', 'tsc', ['-p', 'examples/night-sky']),
};

runScript(() => {
  ensureDependencies(ROOT);
  runSteps(STEPS, process.argv.slice(2));
});
