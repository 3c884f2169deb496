// Finds the addon, or says how to get it.
'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { BundleError } = require('./errors.js');

/** @typedef {import('./protocol.js').Addon} Addon */

/** Built by `npm run build` in a clone, and while installing from a git URL. */
const CLONE_ADDON = path.join(__dirname, '../rsbundle.node');
const GIT_INSTALL_ADDON = path.join(__dirname, '../compiled/rsbundle.node');

const FROM_SOURCE = 'install rsbundle from its git URL, which builds the addon and needs Rust';

/** @type {Addon | undefined} */
let addon;

/** The folders of npm/ that may suit this machine. Trying both on Linux is quicker than asking which C library it has. */
function candidatePlatforms() {
  const { platform, arch } = process;
  if (!['darwin', 'linux', 'win32'].includes(platform) || !['arm64', 'x64'].includes(arch)) return [];
  return platform === 'linux' ? [`linux-${arch}-gnu`, `linux-${arch}-musl`] : [`${platform}-${arch}`];
}

/** @returns {string | undefined} The folder of npm/ for this machine, if there is one. */
function currentPlatform() {
  const [usual, musl] = candidatePlatforms();
  if (!musl) return usual;
  const report = /** @type {{ header: { glibcVersionRuntime?: string } }} */ (process.report.getReport());
  return report.header.glibcVersionRuntime ? usual : musl;
}

/**
 * @param {string} message
 * @param {string} hint
 * @param {{ cause?: unknown }} [options]
 */
function notLoaded(message, hint, options) {
  return new BundleError([{ code: 'ADDON_NOT_LOADED', message, hint }], options);
}

/** @returns {string} */
function ownVersion() {
  return require('../package.json').version;
}

/**
 * @param {string} file
 * @param {string} remedy
 * @returns {Addon}
 */
function open(file, remedy) {
  try {
    return require(file);
  } catch (cause) {
    const reason = /** @type {Error} */ (cause).message.split('\n')[0];
    throw notLoaded(`rsbundle's native addon ${file} cannot be loaded: ${reason}`, remedy, { cause });
  }
}

/**
 * @param {string} platform
 * @returns {Addon | undefined} Nothing if its package is not installed.
 */
function openPackage(platform) {
  const name = `rsbundle-${platform}`;
  let manifest;
  try {
    manifest = require.resolve(`${name}/package.json`);
  } catch {
    return undefined;
  }
  const { version } = require(manifest);
  if (version !== ownVersion()) {
    throw notLoaded(`rsbundle ${ownVersion()} cannot use ${name} ${version}`, 'Install the same version of both.');
  }
  return open(
    path.join(path.dirname(manifest), 'rsbundle.node'),
    `If it is damaged, delete node_modules and install again. If this system is too old for it, ${FROM_SOURCE}.`,
  );
}

/** @param {string | undefined} platform */
function missingAddon(platform) {
  if (fs.existsSync(path.join(__dirname, '../Cargo.toml'))) {
    const hint = `Run \`npm run build\` in ${path.dirname(__dirname)}, which needs Rust.`;
    return notLoaded("rsbundle's native addon is not built", hint);
  }
  if (!platform) {
    const message = `rsbundle has no prebuilt addon for ${process.platform} on ${process.arch}`;
    return notLoaded(message, `To try it there, ${FROM_SOURCE}.`);
  }
  return notLoaded(
    "rsbundle's native addon is missing",
    `Install the package rsbundle-${platform}@${ownVersion()} beside rsbundle, or ${FROM_SOURCE}.\n` +
      'It can go missing through --omit=optional or --ignore-scripts, ' +
      'or when node_modules or the lock file comes from another platform.',
  );
}

/** @returns {Addon} */
function findAddon() {
  if (fs.existsSync(CLONE_ADDON)) return open(CLONE_ADDON, 'Run `npm run build` in its folder to build it again.');
  if (fs.existsSync(GIT_INSTALL_ADDON)) {
    return open(GIT_INSTALL_ADDON, 'Delete node_modules and install again, to build it for this machine.');
  }
  const failures = new Map();
  for (const platform of candidatePlatforms()) {
    try {
      const found = openPackage(platform);
      if (found) return found;
    } catch (error) {
      failures.set(platform, error);
    }
  }
  const platform = currentPlatform();
  throw failures.get(platform) ?? missingAddon(platform);
}

function loadAddon() {
  return (addon ??= findAddon());
}

module.exports = { CLONE_ADDON, GIT_INSTALL_ADDON, currentPlatform, loadAddon };
