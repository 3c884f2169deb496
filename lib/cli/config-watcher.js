// Notices when a config would read differently.
'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { isFile, realPath } = require('../disk.js');
const { candidateFiles, filesRun } = require('./config-file.js');
const { isUsersFile, scanSources } = require('./config-sources.js');

/** An editor's save can be several events. */
const SETTLE_MILLISECONDS = 50;
const POLL_MILLISECONDS = 500;

/**
 * The config files, those that they extend, what they import, and whatever else has been required so far.
 * @param {string[]} configFiles
 */
function listSources(configFiles) {
  const roots = new Set([...configFiles.map(realPath), ...filesRun]);
  const imported = [...roots].flatMap((file) => scanSources(file).files);
  return [...configFiles, ...imported, ...Object.keys(require.cache).filter(isUsersFile)];
}

/**
 * The folder is watched, since many editors save by replacing the file.
 * @param {string} folder
 * @param {(file: string) => void} onChange
 * @returns {{ close(): void } | undefined} Nothing if it does not exist, or the system is out of watches.
 */
function followFolder(folder, onChange) {
  try {
    // On Windows, removing a watched folder is an error.
    return fs.watch(folder, (_, name) => onChange(path.join(folder, name ?? ''))).on('error', () => {});
  } catch {
    return undefined;
  }
}

/**
 * @param {string} file
 * @param {(file: string) => void} onChange
 */
function pollFile(file, onChange) {
  /** @type {fs.StatsListener} */
  const compare = (now, before) => {
    if (now.ctimeMs !== before.ctimeMs) onChange(file);
  };
  fs.watchFile(file, { interval: POLL_MILLISECONDS }, compare);
  return { close: () => fs.unwatchFile(file, compare) };
}

/**
 * @param {string[] | undefined} named From `--config`. Without it, a config with any usual name may come or go.
 * @param {import('../../index.js').Diagnostic[]} errors Why the config could not be read.
 * @param {boolean} polls Whether `watchOptions.poll` says that this file system has no events.
 * @param {(file: string) => void} onChange
 * @returns {{ close(): void }}
 */
function watchConfig(named, errors, polls, onChange) {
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
  const watchers = [...folders].flatMap((folder) => {
    const followed = polls ? undefined : followFolder(folder, (file) => matters(file) && notice(file));
    return followed ?? [...files].filter((file) => path.dirname(file) === folder).map((file) => pollFile(file, notice));
  });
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
