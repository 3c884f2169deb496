// Files that no build reads, but whose change reloads the page: `devServer.static` and `devServer.watchFiles`.
'use strict';

const path = require('node:path');
const { isFolder, statOf } = require('../disk.js');
const { isInside, relativeName, withSlashes } = require('../paths.js');
const { readOptions } = require('../watch/options.js');
const { Tracker } = require('../watch/tracker.js');
const { locate } = require('./static.js');

/** @typedef {import('../field.js').Field} Field */

/**
 * @typedef {object} Watched
 * @property {string} root A file, or a folder with all that is below it.
 * @property {boolean} isStatic
 * @property {number} poll
 * @property {(file: string) => boolean} isIgnored
 * @property {(file: string) => boolean} matches
 */

/** A reload cannot be taken back, so it waits longer for the end of a save than a build does. */
const QUIET_TIME = 30;

/**
 * @param {Field} field `watchFiles`.
 * @param {import('./static.js').StaticFolder[]} folders
 * @param {import('../../index.js').Config} config
 * @param {string} context
 * @returns {Watched[]}
 */
function readWatched(field, folders, config, context) {
  const general = readOptions(config);
  /** @param {Field} options Those of chokidar, of which these few make a difference. */
  const readManner = (options) => {
    const { ignored, usePolling, interval, poll = usePolling && (interval ?? true) } = options.value ?? {};
    const own = readOptions({ context, watchOptions: { ignored, poll } });
    return { poll: poll === undefined ? general.poll : own.poll, isIgnored: own.isIgnored };
  };

  const ofFolders = folders
    .filter(({ watch }) => watch.as('a boolean', 'an object') !== false)
    .map(({ directory, watch }) => ({ root: directory, isStatic: true, matches: () => true, ...readManner(watch) }));
  const listed = (field.is('an array') ? field.items() : field.isPresent ? [field] : []).flatMap((item) => {
    item.as('a string', 'an object');
    const entry = (item.is('a string') ? item.with({ paths: item.value }) : item).object({
      supported: 'paths options',
    });
    const options = entry.get('options');
    const folder = path.resolve(context, options.get('cwd').as('a string') ?? '');
    const patterns = entry.get('paths').strings([]);
    const excluded = patterns.filter((glob) => glob.startsWith('!')).map((glob) => readGlob(glob.slice(1), folder));
    return patterns
      .filter((glob) => !glob.startsWith('!'))
      .map((glob) => readGlob(glob, folder))
      .map(({ root, matches }) => ({
        root,
        isStatic: false,
        matches: (/** @type {string} */ file) => matches(file) && !excluded.some((other) => other.matches(file)),
        ...readManner(options),
      }));
  });
  return [...ofFolders, ...listed];
}

/**
 * @param {string} pattern A glob, or a path.
 * @param {string} folder
 */
function readGlob(pattern, folder) {
  const picomatch = require('picomatch');
  const isLiteral = Boolean(statOf(locate(pattern, folder)));
  const { base, glob } = isLiteral ? { base: pattern, glob: '' } : picomatch.scan(withSlashes(pattern));
  const root = locate(base, folder);
  const test = glob ? picomatch(glob, { dot: true }) : () => true;
  return { root, matches: (/** @type {string} */ file) => isInside(root, file) && test(relativeName(root, file)) };
}

/**
 * @param {Watched} watched
 * @param {(files: string[]) => void} onChange
 */
function follow({ root, poll, isIgnored, matches }, onChange) {
  const inputs = { files: [root], folders: [], missing: [] };
  /** @type {NodeJS.Timeout | undefined} */
  let timer;
  const tracker = new Tracker(poll, {
    isIgnored,
    isOutput: () => false,
    onNews() {
      clearTimeout(timer);
      timer = setTimeout(check, QUIET_TIME);
    },
  });
  function check() {
    if (tracker.check() === 'quiet') return;
    const { changed, moved } = tracker.take();
    // No build has read these files, so there is no doubt about what one may have seen.
    tracker.follow(inputs, Infinity);
    onChange([...changed, ...moved].filter((file) => matches(file) && !isFolder(file)));
  }
  tracker.follow(inputs, Infinity);
  return {
    close() {
      tracker.close();
      clearTimeout(timer);
    },
  };
}

module.exports = { follow, readWatched };
