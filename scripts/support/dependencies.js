'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { runNpm } = require('./process.js');

/**
 * @param {string} lockFile
 * @returns {Record<string, { version?: string, optional?: boolean }>} By folder; the project itself is `''`.
 */
function readLockedPackages(lockFile) {
  return JSON.parse(fs.readFileSync(lockFile, 'utf8')).packages;
}

/**
 * Compares versions, not times: git touches the lock file on every change of branch.
 * @param {string} project
 */
function isInstalled(project) {
  const installRecord = path.join(project, 'node_modules/.package-lock.json');
  if (!fs.existsSync(installRecord)) return false;
  const installed = readLockedPackages(installRecord);
  return Object.entries(readLockedPackages(path.join(project, 'package-lock.json'))).every(([folder, locked]) =>
    folder in installed ? installed[folder].version === locked.version : folder === '' || locked.optional,
  );
}

/**
 * Runs `npm ci` if the project's node_modules is missing or differs from its lock file.
 * @param {string} project
 */
function ensureDependencies(project) {
  if (isInstalled(project)) return;
  runNpm(['ci', '--include=dev', '--no-audit', '--no-fund'], {
    cwd: project,
    // To stderr, so that a script's own output can be redirected to a file.
    stdio: ['inherit', process.stderr, 'inherit'],
  });
}

module.exports = { ensureDependencies };
