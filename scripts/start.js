// Takes a fresh clone to a running bundle.
'use strict';

const { ensureAddon } = require('./support/addon.js');
const { ensureDependencies } = require('./support/dependencies.js');
const { ROOT, run, runScript } = require('./support/process.js');

const EXAMPLE = 'examples/night-sky';

runScript(() => {
  ensureDependencies(ROOT);
  ensureAddon();
  for (const script of [`${EXAMPLE}/build.js`, `${EXAMPLE}/dist/main.js`]) {
    console.log(`\n$ node ${script}`);
    run(process.execPath, [script]);
  }
});
