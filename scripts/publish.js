// Usage: node scripts/publish.js [--dry-run]
// Publishes every package. Each folder of npm/ must have its rsbundle.node.
'use strict';

const path = require('node:path');
const { parseArgs } = require('node:util');
const { packForRelease, readManifest } = require('./support/packages.js');
const { ROOT, runNpm, runScript } = require('./support/process.js');

runScript(() => {
  const { values } = parseArgs({ options: { 'dry-run': { type: 'boolean' } } });
  const tag = readManifest(ROOT).version.includes('-') ? 'next' : 'latest';
  // All are packed before the first is published, so that a missing addon stops the whole release.
  for (const tarball of packForRelease(path.join(ROOT, 'dist'))) {
    if (values['dry-run']) console.log(`Would publish ${tarball} as ${tag}.`);
    else runNpm(['publish', tarball, '--access', 'public', '--tag', tag]);
  }
});
