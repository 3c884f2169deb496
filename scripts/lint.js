// Usage: npm run lint [-- step…]
'use strict';

const { ensureDependencies } = require('./support/dependencies.js');
const { checkDependencies, checkRustLayers, checkScriptCycles } = require('./support/imports.js');
const { ROOT, run, runScript, runTool } = require('./support/process.js');
const { runSteps } = require('./support/steps.js');

/** Code that runs in different places needs different settings. */
const TYPED = {
  tsc: 'tsconfig.lint.json',
  'tsc-types': '__test__/consumer/tsconfig.lint.json',
  'tsc-runtime': 'src/runtime',
  'tsc-page': 'lib/explain/client',
  'tsc-client': 'lib/serve/client',
  'tsc-example': 'examples/night-sky',
  'tsc-react-example': 'examples/webpack-react',
};

/** @param {string} project */
const typeCheck = (project) => runTool('typescript', 'tsc', ['-p', project, '--noEmit']);

const STEPS = {
  rustfmt: () => run('cargo', ['fmt', '--check']),
  clippy: () => run('cargo', ['clippy', '--locked', '--all-targets', '--', '-D', 'warnings']),
  oxlint: () => runTool('oxlint', 'oxlint', ['--deny-warnings']),
  prettier: () => runTool('prettier', 'prettier', ['--check', '.']),
  layers: () => checkRustLayers(ROOT),
  cycles: () => checkScriptCycles(ROOT),
  dependencies: () => checkDependencies(ROOT),
  ...Object.fromEntries(Object.entries(TYPED).map(([step, project]) => [step, () => typeCheck(project)])),
};

runScript(() => {
  ensureDependencies(ROOT);
  runSteps(STEPS, process.argv.slice(2));
});
