// npm's `prepare` step. It builds the addon when rsbundle is being installed from a git URL, and otherwise does nothing.
'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { GIT_INSTALL_ADDON } = require('../lib/native.js');
const { SHIPPED_PROFILE, compile } = require('./support/addon.js');
const { ROOT, runScript } = require('./support/process.js');

/** npm clones a git dependency into its cache, and packs what this script leaves there. */
function isGitInstall() {
  const cache = process.env.npm_config_cache;
  return cache !== undefined && fs.existsSync(cache) && ROOT.startsWith(fs.realpathSync(cache) + path.sep);
}

runScript(() => {
  // npm runs this twice: after installing the clone's dependencies, and before packing it.
  if (!isGitInstall() || fs.existsSync(GIT_INSTALL_ADDON)) return;
  console.error('Building rsbundle from source, which needs Rust and a C compiler.');
  // Cargo judges by file times, and another clone that shares CARGO_TARGET_DIR would take this build for its own.
  // napi's build script makes a change in this variable a reason to build again.
  process.env.NAPI_FORCE_BUILD_RSBUNDLE = ROOT;
  fs.cpSync(compile(SHIPPED_PROFILE), GIT_INSTALL_ADDON);
});
