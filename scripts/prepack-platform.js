// The `prepack` step of the packages in npm/. It gives this machine's package the addon that was last built here.
'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { CLONE_ADDON, currentPlatform } = require('../lib/native.js');
const { ROOT, ScriptError, runScript } = require('./support/process.js');

runScript(() => {
  const platform = path.basename(process.cwd());
  const isForThisMachine = platform === currentPlatform();
  if (isForThisMachine && fs.existsSync(CLONE_ADDON)) fs.copyFileSync(CLONE_ADDON, 'rsbundle.node');
  if (!fs.existsSync('rsbundle.node')) {
    const remedy = isForThisMachine ? 'Run `npm run build` first.' : 'Build it on that platform, and copy it there.';
    throw new ScriptError(`npm/${platform} has no rsbundle.node. ${remedy}`);
  }
  fs.copyFileSync(path.join(ROOT, 'LICENSE'), 'LICENSE');
});
