// Sorts modules into the packages that they come from.
'use strict';

/** @typedef {import('../../types/stats.js').ModuleReasons} ModuleReasons */
/** @typedef {{ name: string, version: string | null, folder: string, modules: number[] }} Package */

const INSTALLED = /^((?:.*\/)?node_modules\/((?:@[^/]+\/)?[^/]+))\//;
const PROJECT_OR_ABOVE = /^[./]*$/;

/** @param {string} id */
function plainPath(id) {
  return id.replace(/^\.\//, '');
}

/**
 * An installed package is one whole, even if a folder inside it has a name of its own, as `preact/hooks` has.
 * @param {ModuleReasons} module
 */
function identify({ id, type, package: nearest }) {
  if (type === 'external') return undefined;
  const described = nearest && { ...nearest, folder: plainPath(nearest.folder) };
  const [, folder, name] = INSTALLED.exec(plainPath(id)) ?? [];
  if (folder && folder !== described?.folder) return { name, version: null, folder };
  return described && !PROJECT_OR_ABOVE.test(described.folder) ? described : undefined;
}

/**
 * @param {ModuleReasons[]} modules
 * @returns {(Package | undefined)[]} For each module. The project's own have none.
 */
function assignPackages(modules) {
  /** @type {Map<string, Package>} */
  const byFolder = new Map();
  return modules.map((module, index) => {
    const found = identify(module);
    if (!found) return undefined;
    const owner = byFolder.get(found.folder) ?? { ...found, modules: [] };
    byFolder.set(found.folder, owner);
    if (found.version) Object.assign(owner, found);
    owner.modules.push(index);
    return owner;
  });
}

/** @param {Package} owner */
function packageLabel({ name, version }) {
  return version ? `${name}@${version}` : name;
}

module.exports = { assignPackages, packageLabel, plainPath };
