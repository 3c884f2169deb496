// Recognises the imports that the plugins serve.
'use strict';

const { isBuiltin } = require('node:module');
const { readScriptQuery } = require('./ids.js');
const { isPrebundled } = require('./options.js');
const { Resolver, isOnDisk } = require('./resolve.js');

/** @typedef {import('./host.js').Host} Host */
/** @typedef {import('./host.js').Request} Request */

/**
 * @param {Host} host
 * @param {string} specifier
 * @param {string | undefined} importer
 * @returns {Promise<Request | undefined>} Nothing if there is no such file, which the host then reports.
 */
async function findScript(host, specifier, importer) {
  const query = readScriptQuery(specifier);
  if (!query) return undefined;
  const resolver = new Resolver(host, 'script');
  const found = await resolver.find(query.target, importer, 'import-statement');
  const script = found?.external ? await resolver.byItself(query.target, importer, 'import-statement') : found;
  return script ? { kind: query.kind, file: script.id } : undefined;
}

/**
 * @param {Host} host
 * @param {import('./options.js').Options} options
 * @param {{ specifier: string, importer: string | undefined, isRequired: boolean }} question
 * @returns {Promise<Request | undefined>} Nothing for an external, or a file such as a stylesheet.
 */
async function findPackage(host, options, { specifier, importer, isRequired }) {
  if (!isPrebundled(options, specifier)) return undefined;
  const resolver = new Resolver(host, 'package');
  const kind = isRequired ? 'require-call' : 'import-statement';
  const found = await resolver[isBuiltin(specifier) ? 'byHost' : 'find'](specifier, importer, kind);
  if (!found || found.external || !/\.([cm]?[jt]sx?|json)$/.test(found.id) || !isOnDisk(found.id)) return undefined;
  return { kind: isRequired ? 'require' : 'import', file: found.id, specifier };
}

module.exports = { findPackage, findScript };
