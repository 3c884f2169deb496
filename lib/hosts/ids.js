// The ids of the modules that the plugins give to a host. An id holds its whole request, because Rollup's cache
// outlives the plugin that resolved it. It is safe in a URL, and no other plugin takes it for CSS or TypeScript.
'use strict';

const path = require('node:path');
const { hashOf } = require('../names.js');
const { relativeName, withSlashes, withoutQuery } = require('../paths.js');

/** @typedef {import('./host.js').Request} Request */

const OWN_ID = new RegExp('^\\0rsbundle/|/\\.rsbundle/\\w+$');
const REQUEST = '\0rsbundle/request/';
const FILE = '\0rsbundle/file/';
const SCRIPT_QUERY = /[?&]bundle(-url)?=?(?=&|$)/;

/**
 * The same on every machine.
 * @param {string} file
 * @param {string} root
 */
const portable = (file, root) => (path.isAbsolute(file) ? { file: relativeName(root, file) } : { id: file });

/**
 * A readable name that needs no escaping anywhere.
 * @param {Request} request
 */
function nameOf({ file, specifier }) {
  const name = specifier ?? path.parse(withoutQuery(file)).name;
  return name.replace(/[^\w-]+/g, '-').replace(/^-|-$/g, '') || 'script';
}

/**
 * Stands for a request's file and kind.
 * @param {Request} request
 * @param {string} root
 */
function keyOf({ kind, file }, root) {
  return hashOf([JSON.stringify([kind, portable(file, root)])], 12);
}

/**
 * @param {Request} request
 * @param {string} root
 */
function toId(request, root) {
  const { kind, file, specifier } = request;
  const data = Buffer.from(JSON.stringify({ kind, specifier, ...portable(file, root) })).toString('base64url');
  return `${REQUEST}${data}/${nameOf(request)}.js`;
}

/**
 * @param {string} id
 * @param {string} root
 * @returns {Request | undefined}
 */
function toRequest(id, root) {
  if (!id.startsWith(REQUEST)) return undefined;
  const data = JSON.parse(Buffer.from(id.split('/')[2], 'base64url').toString());
  return { kind: data.kind, specifier: data.specifier, file: data.id ?? path.resolve(root, data.file) };
}

/** @param {string} fileName One of the files that packages were bundled into. */
const toFileId = (fileName) => FILE + fileName;

/**
 * A build drops the map of a module with \0 in its id, so there a file goes by a path in the project. That is no match
 * for an `external` option, and without an extension none for a compiler.
 * @param {string} fileName
 * @param {string} root
 */
const toFilePath = (fileName, root) => `${withSlashes(root)}/.rsbundle/${path.parse(fileName).name}`;

/** @param {string} [id] From `toFileId` or `toFilePath`. */
function toFileName(id = '') {
  if (id.startsWith(FILE)) return id.slice(FILE.length);
  return OWN_ID.test(id) && !id.startsWith(REQUEST) ? `${path.basename(id)}.js` : undefined;
}

/**
 * Splits `./a.ts?bundle` into its kind and `./a.ts`.
 * @param {string} specifier
 * @returns {{ kind: 'text' | 'url', target: string } | undefined}
 */
function readScriptQuery(specifier) {
  const match = SCRIPT_QUERY.exec(specifier);
  if (!match || match.index < specifier.indexOf('?') || !specifier.includes('?')) return undefined;
  const rest = specifier.slice(match.index + match[0].length);
  const target = specifier.slice(0, match.index) + (match[0][0] === '?' ? rest.replace('&', '?') : rest);
  return { kind: match[1] ? 'url' : 'text', target };
}

module.exports = {
  OWN_ID,
  SCRIPT_QUERY,
  keyOf,
  nameOf,
  readScriptQuery,
  toFileId,
  toFileName,
  toFilePath,
  toId,
  toRequest,
};
