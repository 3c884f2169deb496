// Usage: node scripts/build.js [--release | --profile NAME]
'use strict';

const { parseArgs } = require('node:util');
const { DEBUG_PROFILE, buildAddon } = require('./support/addon.js');
const { runScript } = require('./support/process.js');

runScript(() => {
  const { values } = parseArgs({ options: { release: { type: 'boolean' }, profile: { type: 'string' } } });
  // --profile wins, so that `npm run build -- --profile NAME` works.
  const profile = values.profile ?? (values.release ? 'release' : DEBUG_PROFILE);
  buildAddon(profile);
  console.log(`Built rsbundle.node with the ${profile} profile.`);
});
