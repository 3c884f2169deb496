// `devServer.static`: folders whose files are served as they are.
'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { realPath, statOf } = require('../disk.js');
const { isInside } = require('../paths.js');
const { mountOf } = require('./paths.js');

/** @typedef {import('../field.js').Field} Field */

/**
 * @typedef {object} StaticFolder
 * @property {string} directory
 * @property {string[]} mounts
 * @property {string[]} indexes
 * @property {string[]} extensions
 * @property {boolean} servesDotfiles
 * @property {boolean} redirects
 * @property {Function} [setHeaders]
 * @property {Field} watch
 */

/** Such as `.env` and `.git`. */
const DOTFILE = /(^|\/)\.(?!well-known(\/|$))/;

/**
 * @param {Field} field
 * @param {string} context
 * @returns {StaticFolder[]}
 */
function readStatic(field, context) {
  if (field.as('a boolean', 'a string', 'an object', 'an array') === false) return [];
  const folders = field.is('an array') ? field.items() : [field.value === true ? field.with({}) : field];
  return folders.map((item) => {
    item.as('a string', 'an object');
    const folder = item.is('a string') ? item.with({ directory: item.value }) : item;
    folder.object({ supported: 'directory publicPath staticOptions watch serveIndex' });
    if (folder.get('serveIndex').value) folder.get('serveIndex').ignore();
    const options = folder.get('staticOptions').object({
      supported: 'index extensions dotfiles redirect setHeaders',
      ignored: 'acceptRanges cacheControl etag fallthrough immutable lastModified maxAge',
    });
    return {
      directory: locate(folder.get('directory').as('a string') ?? 'public', context),
      mounts: folder.get('publicPath').strings(['/']).map(mountOf),
      indexes: options.get('index').strings(['index.html']),
      extensions: options.get('extensions').strings([]),
      servesDotfiles: options.get('dotfiles').among('allow', 'deny', 'ignore') === 'allow',
      redirects: options.get('redirect').as('a boolean') ?? true,
      setHeaders: options.get('setHeaders').as('a function'),
      watch: folder.get('watch'),
    };
  });
}

/**
 * webpack-dev-server goes by the working folder, so a config whose `context` is `src` means the `public` beside that.
 * @param {string} relative
 * @param {string} context
 */
function locate(relative, context) {
  const [inContext, inWorking] = [path.resolve(context, relative), path.resolve(relative)];
  return !fs.existsSync(inContext) && isInside(process.cwd(), context) ? inWorking : inContext;
}

/**
 * @param {StaticFolder} folder
 * @param {string} name Relative, and free of dot segments.
 */
function find({ directory, servesDotfiles }, name) {
  if (!servesDotfiles && DOTFILE.test(name)) return undefined;
  const file = path.join(directory, name);
  const stats = statOf(file);
  // A link may lead anywhere.
  return stats && isInside(realPath(directory), realPath(file)) ? { file, stats } : undefined;
}

/**
 * @param {StaticFolder[]} folders
 * @param {string} pathname From `safePathOf`.
 * @returns {{ folder: StaticFolder, file: string, stats: fs.Stats, needsSlash: boolean } | undefined}
 */
function findStatic(folders, pathname) {
  const isFolderUrl = pathname.endsWith('/');
  for (const folder of folders) {
    /** @param {string[]} names */
    const firstFile = (names) => names.map((name) => find(folder, name)).find((found) => found?.stats.isFile());
    for (const mount of folder.mounts.filter((prefix) => `${pathname}/`.startsWith(prefix))) {
      const name = pathname.slice(mount.length);
      const file = !isFolderUrl && firstFile([name, ...folder.extensions.map((ending) => `${name}.${ending}`)]);
      if (file) return { folder, ...file, needsSlash: false };
      const index = firstFile(folder.indexes.map((indexName) => path.posix.join(name, indexName)));
      if (index && (isFolderUrl || folder.redirects)) return { folder, ...index, needsSlash: !isFolderUrl };
    }
  }
  return undefined;
}

module.exports = { findStatic, locate, readStatic };
