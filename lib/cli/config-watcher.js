// Notices when a config would read differently.
'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { candidateFiles, isFile } = require('./config-file.js');
const { isUsersFile, scanSources } = require('./config-sources.js');

/** An editor's save can be several events. */
const SETTLE_MILLISECONDS = 50;

/**
 * The config files, what they import, and whatever else has been required so far.
 * @param {string[]} configFiles
 */
function listSources(configFiles) {
  const imported = configFiles.flatMap((file) => scanSources(fs.realpathSync(file)).files);
  return [...configFiles, ...imported, ...Object.keys(require.cache).filter(isUsersFile)];
}

/**
 * Watches folders, since many editors save by replacing the file.
 * @param {string[] | undefined} named From `--config`. Without it, a config with any usual name may come or go.
 * @param {import('../../index.js').Diagnostic[]} errors Why the config could not be read.
 * @param {(file: string) => void} onChange
 * @returns {{ close(): void }}
 */
function watchConfig(named, errors, onChange) {
  const possible = named?.map((name) => path.resolve(name)) ?? candidateFiles();
  const configFiles = possible.filter(isFile).slice(0, named ? Infinity : 1);
  const unused = possible.filter((file) => !isFile(file));
  const files = new Set([...listSources(configFiles), ...unused, ...errors.flatMap(({ file }) => file ?? [])]);
  /** @type {NodeJS.Timeout | undefined} */
  let timer;
  /** @param {string} file */
  const notice = (file) => {
    clearTimeout(timer);
    timer = setTimeout(onChange, SETTLE_MILLISECONDS, file);
  };
  // What a broken config lacks may be a file that does not exist yet.
  /** @param {string} file */
  const matters = (file) => files.has(file) || (errors.length > 0 && /\.([cm]?[jt]s|json)$/.test(file));

  const folders = new Set([...files].map((file) => path.dirname(file)));
  const watchers = [...folders]
    .filter((folder) => fs.existsSync(folder))
    .map((folder) =>
      fs
        .watch(folder, (_, name) => name && matters(path.join(folder, name)) && notice(path.join(folder, name)))
        // On Windows, removing a watched folder is an error.
        .on('error', () => notice(folder)),
    );
  // A save while the config was being read came before these watchers.
  for (const file of configFiles) {
    const savedAt = fs.statSync(file, { throwIfNoEntry: false })?.ctimeMs ?? 0;
    if (savedAt > performance.timeOrigin && savedAt <= Date.now()) notice(file);
  }
  return {
    close() {
      clearTimeout(timer);
      for (const watcher of watchers) watcher.close();
    },
  };
}

module.exports = { watchConfig };
