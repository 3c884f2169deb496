// Finds the files that a config is made of.
'use strict';

const path = require('node:path');
const { bundleSync } = require('../bundle.js');
const { BundleError } = require('../errors.js');

const OWN_PATHS = ['lib/', 'bin/', 'index.js', 'rsbundle.node'].map((name) => path.join(__dirname, '../..', name));

/**
 * Neither a package's nor, where it is linked, rsbundle's.
 * @param {string} file
 */
function isUsersFile(file) {
  return !file.includes(`${path.sep}node_modules${path.sep}`) && !OWN_PATHS.some((own) => file.startsWith(own));
}

/**
 * Node does not say which files an ES module imported, or where in them a syntax error is. Bundling finds both.
 * @param {string} file
 * @returns {{ files: string[], errors: import('../../index.js').Diagnostic[] }} `files` leaves out packages.
 */
function scanSources(file) {
  /** @type {string[]} */
  const files = [];
  try {
    bundleSync({
      context: path.dirname(file),
      entry: file,
      resolveId: (_, importer) => (importer === undefined ? file : null),
      // Packages are resolved, but not read: `{}` is valid as a script and as JSON.
      load: (id) => (isUsersFile(id) ? void files.push(id) : '{}'),
      // A computed request may reach a whole folder of files that the config never reads.
      externals: ({ contextInfo }) => (path.isAbsolute(contextInfo.issuer) ? undefined : true),
      define: { 'import.meta.url': '""' },
      mode: 'none',
      target: 'node',
      output: { format: 'cjs' },
    });
    return { files, errors: [] };
  } catch (error) {
    if (!(error instanceof BundleError)) throw error;
    return { files, errors: error.errors };
  }
}

/**
 * These files, and the scripts that they have loaded. JSON is left out: it may be the manifest of the last build.
 * @param {string[]} configFiles They have been run.
 */
function sourcesOf(configFiles) {
  const imported = configFiles.filter((file) => !require.cache[file]).flatMap((file) => scanSources(file).files);
  const loaded = [...imported, ...Object.keys(require.cache).filter(isUsersFile)];
  return [...new Set([...configFiles, ...loaded.filter((file) => !file.endsWith('.json'))])];
}

module.exports = { isUsersFile, scanSources, sourcesOf };
