// Usage: npm run tarballs [-- folder]
// Packs the main package and this platform's, with the addon that was last built.
'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { parseArgs } = require('node:util');
const { CLONE_ADDON } = require('../lib/native.js');
const { SHIPPED_PROFILE, buildAddon } = require('./support/addon.js');
const { packForThisMachine } = require('./support/packages.js');
const { ROOT, runScript } = require('./support/process.js');

runScript(() => {
  const [folder = path.join(ROOT, 'dist')] = parseArgs({ allowPositionals: true }).positionals;
  if (!fs.existsSync(CLONE_ADDON)) buildAddon(SHIPPED_PROFILE);
  const { main, platform } = packForThisMachine(path.resolve(process.env.INIT_CWD ?? '', folder));
  console.log(`${main}\n${platform}`);
});
