// The packages that rsbundle is shipped as: the main one, and one in npm/ for each platform.
'use strict';

const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { currentPlatform } = require('../../lib/native.js');
const { ROOT, ScriptError, runNpm } = require('./process.js');

/** @param {string} folder */
function readManifest(folder) {
  return JSON.parse(fs.readFileSync(path.join(folder, 'package.json'), 'utf8'));
}

function platformFolders() {
  return fs.readdirSync(path.join(ROOT, 'npm')).map((platform) => path.join(ROOT, 'npm', platform));
}

/**
 * @param {string} folder
 * @param {string} destination
 * @returns {string} The tarball's path.
 */
function pack(folder, destination) {
  fs.mkdirSync(destination, { recursive: true });
  runNpm(['pack', '--loglevel=error', '--pack-destination', destination], {
    cwd: folder,
    stdio: ['ignore', 'ignore', 'inherit'],
  });
  const { name, version } = readManifest(folder);
  return path.join(destination, `${name}-${version}.tgz`);
}

/**
 * Packs a copy whose package.json has nothing that only a clone can use.
 * @param {string} destination
 * @param {object} [additions] To its package.json.
 */
function packMain(destination, additions) {
  const copy = fs.mkdtempSync(path.join(os.tmpdir(), 'rsbundle-pack-'));
  try {
    const manifest = { ...readManifest(ROOT), scripts: undefined, devDependencies: undefined, ...additions };
    manifest.files = manifest.files.filter((/** @type {string} */ name) => name !== 'compiled');
    for (const name of [...manifest.files, 'LICENSE', 'README.md']) {
      fs.cpSync(path.join(ROOT, name), path.join(copy, name), { recursive: true });
    }
    fs.writeFileSync(path.join(copy, 'package.json'), `${JSON.stringify(manifest, null, 2)}\n`);
    return pack(copy, destination);
  } finally {
    fs.rmSync(copy, { recursive: true, force: true });
  }
}

/**
 * Packs the two packages that this machine needs.
 * @param {string} destination
 */
function packForThisMachine(destination) {
  const platform = currentPlatform();
  if (!platform) throw new ScriptError(`npm/ has no package for ${process.platform} on ${process.arch}.`);
  return { main: packMain(destination), platform: pack(path.join(ROOT, 'npm', platform), destination) };
}

/**
 * Packs every package, the main one last. Only here does it name the others as optional dependencies: anywhere else,
 * npm would look for versions that are not published, and take whatever a registry has under those names.
 * @param {string} destination
 */
function packForRelease(destination) {
  const { version } = readManifest(ROOT);
  const manifests = platformFolders().map(readManifest);
  const odd = manifests.find((manifest) => manifest.version !== version);
  if (odd) throw new ScriptError(`${odd.name} has the version ${odd.version}, but rsbundle has ${version}.`);
  const optionalDependencies = Object.fromEntries(manifests.map(({ name }) => [name, version]));
  const platforms = platformFolders().map((folder) => pack(folder, destination));
  return [...platforms, packMain(destination, { optionalDependencies })];
}

module.exports = { packForRelease, packForThisMachine, readManifest };
