// Reads what the sources import, for the checks in scripts/lint.js.
'use strict';

const fs = require('node:fs');
const { isBuiltin } = require('node:module');
const path = require('node:path');
const { ScriptError } = require('./process.js');

/**
 * @param {string} root
 * @param {string} folder
 * @param {RegExp} pattern
 * @returns {Array<{ file: string, text: string }>} `file` is relative to `root`, with forward slashes.
 */
function readSources(root, folder, pattern) {
  return fs
    .readdirSync(path.join(root, folder), { recursive: true, encoding: 'utf8' })
    .filter((name) => pattern.test(name))
    .map((name) => `${folder}/${name.replaceAll(path.sep, '/')}`)
    .sort()
    .map((file) => ({ file, text: fs.readFileSync(path.join(root, file), 'utf8') }));
}

/** @param {string[]} problems */
function failOn(problems) {
  if (problems.length > 0) throw new ScriptError(['', ...new Set(problems)].join('\n  '));
}

/**
 * The first names of the Rust paths that start at the crate's root: `a` and `b` in `crate::{a::X, b::{self, Y}}`.
 * @param {string} file
 * @param {string} text
 */
function cratePaths(file, text) {
  const depth = file.replace(/\/mod\.rs$/, '').split('/').length - 1;
  const code = text.replace(/^\s*\/\/.*/gm, '');
  const starts = new RegExp(`(?<![\\w:])(?:crate::|(?:super::){${depth}})(?:(\\w+)|\\{([^;]*)\\})`, 'g');
  return [...code.matchAll(starts)].flatMap(([, name, list]) => {
    if (name) return [name];
    while (list.includes('{')) list = list.replace(/\{[^{}]*\}/g, '');
    return list.split(',').flatMap((item) => item.match(/\w+/) ?? []);
  });
}

/**
 * Each Rust module may use only those that src/lib.rs lists before it.
 * @param {string} root
 */
function checkRustLayers(root) {
  const listing = fs.readFileSync(path.join(root, 'src/lib.rs'), 'utf8');
  const order = [...listing.matchAll(/^mod (\w+);/gm)].map(([, name]) => name);
  const sources = readSources(root, 'src', /\.rs$/).filter(({ file }) => file !== 'src/lib.rs');
  failOn(
    sources.flatMap(({ file, text }) => {
      const own = order.indexOf(file.split(/[/.]/)[1]);
      const later = cratePaths(file, text).filter((name) => order.indexOf(name) > own);
      return later.map((name) => `${file} uses ${name}, which src/lib.rs lists after ${order[own]}`);
    }),
  );
}

/**
 * What a script loads, at once or on first use. Types in comments do not count.
 * @param {string} text
 */
function specifiersIn(text) {
  const { importedFiles } = require('typescript').preProcessFile(text, true, true);
  return importedFiles.map(({ fileName }) => fileName);
}

/** @param {string} root */
function scriptImports(root) {
  return ['bin', 'lib']
    .flatMap((folder) => readSources(root, folder, /\.m?js$/))
    .flatMap(({ file, text }) => specifiersIn(text).map((specifier) => ({ file, specifier })));
}

/**
 * No cycle may run through the folders of lib/. Each file directly in it counts as a folder.
 * @param {string} root
 */
function checkScriptCycles(root) {
  const folderOf = (/** @type {string} */ file) => file.split('/', 2).join('/');
  const edges = scriptImports(root)
    .filter(({ specifier }) => specifier.startsWith('.'))
    .map(({ file, specifier }) => ({ file, target: path.posix.join(file, '..', specifier) }))
    .map((edge) => ({ ...edge, from: folderOf(edge.file), to: folderOf(edge.target) }))
    .filter(({ from, to }) => from !== to);

  const finished = new Set();
  /** @type {string[]} */
  const cycles = [];
  /** @type {(folder: string, trail: typeof edges) => void} */
  const visit = (folder, trail) => {
    if (finished.has(folder)) return;
    const start = trail.findIndex(({ from }) => from === folder);
    if (start >= 0) {
      const steps = trail.slice(start).map(({ file, target }) => `${file} → ${target}`);
      return void cycles.push(`A cycle: ${steps.join(', ')}`);
    }
    for (const edge of edges.filter(({ from }) => from === folder)) visit(edge.to, [...trail, edge]);
    finished.add(folder);
  };
  for (const { from } of edges) visit(from, []);
  failOn(cycles);
}

/**
 * `dependencies` must be exactly the packages that the shipped scripts load.
 * @param {string} root
 */
function checkDependencies(root) {
  const declared = Object.keys(JSON.parse(fs.readFileSync(path.join(root, 'package.json'), 'utf8')).dependencies);
  const uses = scriptImports(root)
    .filter(({ specifier }) => !specifier.startsWith('.') && !isBuiltin(specifier))
    .map(({ file, specifier }) => ({ file, name: specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/') }));
  failOn([
    ...uses
      .filter(({ name }) => !declared.includes(name))
      .map(({ file, name }) => `${file} needs ${name}, which is no dependency`),
    ...declared
      .filter((name) => !uses.some((use) => use.name === name))
      .map((name) => `Nothing uses the dependency ${name}`),
  ]);
}

module.exports = { checkDependencies, checkRustLayers, checkScriptCycles };
