// Finds what a name typed in a shell refers to.
'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { relativeName, withoutQuery } = require('../paths.js');
const { editDistance } = require('../words.js');
const { packageLabel } = require('./packages.js');

/** @typedef {import('./graph.js').Graph} Graph */
/** @typedef {import('./packages.js').Package} Package */
/** @typedef {{ module: number } | { owner: Package } | { folder: string, modules: number[] }} Match */

const EXTENSION = /\.[^./]+$/;
const USUAL_EXTENSIONS = ['', '.js', '.jsx', '.mjs', '.cjs', '.ts', '.tsx'];

/** Ways to write a file's path, from the most exact. TypeScript's imports say `.js` for `.ts`. */
const SPELLINGS = /** @type {((file: string) => string)[]} */ ([
  (file) => file,
  withoutQuery,
  (file) => withoutQuery(file).replace(EXTENSION, ''),
  (file) => file.replace(/\.([cm]?)tsx?$/, '.$1js'),
]);

/**
 * @param {string} file
 * @returns {string}
 */
function resolveLinks(file) {
  try {
    return fs.realpathSync(file);
  } catch {
    // It may lack its extension.
    const folder = path.dirname(file);
    return folder === file ? file : path.join(resolveLinks(folder), path.basename(file));
  }
}

/**
 * @param {Graph} graph
 * @param {(file: string, module: number) => boolean} test
 */
function modulesWhere(graph, test) {
  return graph.paths.flatMap((file, module) => (test(file, module) ? [module] : []));
}

/**
 * @param {Graph} graph
 * @param {(spelling: string) => boolean} test
 * @returns {Match[]}
 */
function findFiles(graph, test) {
  for (const spell of SPELLINGS) {
    const found = modulesWhere(graph, (file) => test(spell(file)));
    if (found.length > 0) return found.map((module) => ({ module }));
  }
  return [];
}

/**
 * @param {Graph} graph
 * @param {string} folder
 * @returns {Match[]}
 */
function findFolder(graph, folder) {
  const owner = graph.packages.find((candidate) => candidate.folder === folder);
  if (owner) return [{ owner }];
  const modules = modulesWhere(graph, (file) => folder === '' || file.startsWith(`${folder}/`));
  return modules.length > 0 ? [{ folder: folder || '.', modules }] : [];
}

/**
 * @param {Graph} graph
 * @param {string} file Relative to the project.
 */
function findPath(graph, file) {
  const files = findFiles(graph, (spelling) => spelling === file);
  return files.length > 0 ? files : findFolder(graph, file);
}

/**
 * By its name, its name and version or the start of that, or the alias that it is installed under.
 * @param {Graph} graph
 * @param {string} query
 * @returns {Match[]}
 */
function findPackages(graph, query) {
  return graph.packages
    .filter(
      (owner) =>
        owner.name === query ||
        (query.startsWith(`${owner.name}@`) && `${packageLabel(owner)}.`.startsWith(`${query}.`)) ||
        `/${owner.folder}`.endsWith(`/node_modules/${query}`),
    )
    .map((owner) => ({ owner }));
}

/**
 * What an import with these very words leads to: a package's subpath, an alias or an external.
 * @param {Graph} graph
 * @param {string} query
 * @returns {Match[]}
 */
function findImported(graph, query) {
  const isQuery = (/** @type {{ specifier: string }} */ { specifier }) =>
    specifier === query || specifier === `node:${query}` || `node:${specifier}` === query;
  return modulesWhere(graph, (_, module) => graph.edgesTo[module].some(isQuery)).map((module) => ({ module }));
}

/**
 * @param {Graph} graph
 * @param {string} ending Whole segments.
 */
function findEnding(graph, ending) {
  const files = findFiles(graph, (spelling) => `/${spelling.replace('\0', '')}`.endsWith(`/${ending}`));
  if (files.length > 0) return files;
  const folders = graph.paths.flatMap((file) => {
    const start = `/${file}`.lastIndexOf(`/${ending}/`);
    return start === -1 ? [] : [file.slice(0, start + ending.length)];
  });
  return [...new Set(folders)].flatMap((folder) => findFolder(graph, folder));
}

/**
 * @param {Graph} graph
 * @param {string} query
 * @param {string} context The project's folder.
 * @returns {Match[]} Those of the first reading of the query that has any.
 */
function findMatches(graph, query, context) {
  if (query === '') return [];
  const name = query.replaceAll('\\', '/').replace(/(?<=.)\/+$/, '');
  // Ids have their links resolved, unless `resolve.symlinks` is off.
  const files = [process.cwd(), context]
    .flatMap((base) => [query, name].map((typed) => path.resolve(resolveLinks(base), typed)))
    .flatMap((file) => [file, resolveLinks(file)])
    .map((file) => relativeName(resolveLinks(context), file));
  const asPath = [...new Set(files)].map((file) => () => findPath(graph, file));
  const inPackages = () =>
    graph.packages
      .filter((owner) => name.startsWith(`${owner.name}/`))
      .flatMap((owner) => findPath(graph, owner.folder + name.slice(owner.name.length)));
  const readings =
    path.isAbsolute(query) || /^\.\.?(\/|$)/.test(name)
      ? [...asPath, () => findImported(graph, name)]
      : [
          () => findPackages(graph, name),
          () => findImported(graph, name),
          ...asPath,
          inPackages,
          () => findEnding(graph, name),
        ];
  for (const read of readings) {
    const matches = read();
    if (matches.length > 0) return matches;
  }
  return [];
}

/**
 * The names in the bundle that are most like one that matches nothing.
 * @param {Graph} graph
 * @param {string} query
 */
function findNearMisses(graph, query) {
  const stem = (/** @type {string} */ file) => path.posix.basename(file).replace(EXTENSION, '').toLowerCase();
  const wanted = stem(query.replaceAll('\\', '/'));
  const limit = Math.min(2, Math.floor(wanted.length / 3));
  /** @param {string} candidate */
  const distanceTo = (candidate) => {
    const name = stem(candidate);
    const distance = Math.abs(name.length - wanted.length) > limit ? Infinity : editDistance(name, wanted);
    return wanted.length > 2 && name.includes(wanted) ? Math.min(distance, limit) : distance;
  };
  const candidates = [...new Set([...graph.packages.map(({ name }) => name), ...graph.paths])];
  const near = candidates.map((name) => ({ name, distance: distanceTo(name) })).filter((it) => it.distance <= limit);
  const least = near.reduce((low, { distance }) => Math.min(low, distance), limit);
  return near
    .filter(({ distance }) => distance === least)
    .map(({ name }) => ({ name, distance: editDistance(name, query) }))
    .sort((a, b) => a.distance - b.distance)
    .slice(0, 3)
    .map(({ name }) => name);
}

/** @param {string} query */
function isOnDisk(query) {
  const files = query === '' ? [] : [query, path.join('node_modules', query)];
  return files.some((file) => USUAL_EXTENSIONS.some((extension) => fs.existsSync(file + extension)));
}

module.exports = { findMatches, findNearMisses, isOnDisk };
