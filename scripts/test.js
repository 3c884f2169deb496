// Usage: npm test [-- [--node-flag=value…] [file…]]
'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { ensureAddon } = require('./support/addon.js');
const { ensureDependencies } = require('./support/dependencies.js');
const { ROOT, run, runScript } = require('./support/process.js');

/** Node 20 has no globs, and given the folder it would run the fixtures as tests. */
function allTestFiles() {
  return fs
    .readdirSync(path.join(ROOT, '__test__'))
    .filter((name) => name.endsWith('.test.js'))
    .map((name) => `__test__/${name}`);
}

/**
 * The reporters asked for, or else `spec`, and then the list of what was skipped.
 * @param {string[]} flags
 */
function reporterFlags(flags) {
  const count = (/** @type {string} */ name) => flags.filter((flag) => flag.startsWith(`${name}=`)).length;
  const toStdout = '--test-reporter-destination=stdout';
  return [
    ...(count('--test-reporter') === 0 ? ['--test-reporter=spec'] : []),
    ...(count('--test-reporter-destination') === 0 ? [toStdout] : []),
    '--test-reporter=./scripts/support/skip-reporter.js',
    toStdout,
  ];
}

runScript(() => {
  const args = process.argv.slice(2);
  const flags = args.filter((arg) => arg.startsWith('-'));
  const files = args.filter((arg) => !arg.startsWith('-'));
  ensureDependencies(ROOT);
  ensureAddon();
  if (process.env.CI) process.env.THOROUGH = '1';
  run(process.execPath, ['--test', ...flags, ...reporterFlags(flags), ...(files.length > 0 ? files : allTestFiles())]);
});
