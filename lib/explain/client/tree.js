// Arranges the output as files, then packages and folders, then modules.
'use strict';

const { packageLabel } = require('../packages.js');

/** @typedef {import('../graph.js').Graph} Graph */
/** @typedef {import('../packages.js').Package} Package */

/**
 * @typedef {object} Part
 * @property {'bundle' | 'file' | 'package' | 'folder' | 'module' | 'runtime' | 'bunch'} kind A bunch is one tile for
 *   several that would be too small.
 * @property {string} name
 * @property {number} size
 * @property {Part[]} children The largest first.
 * @property {Part} [parent] The bundle has none, and nor has what wrote no output.
 * @property {number} [module]
 * @property {Package} [owner]
 */

/**
 * A module's path, from its package if it has one.
 * @param {Graph} graph
 * @param {number} module
 */
function innerPath(graph, module) {
  const [file, owner] = [graph.paths[module], graph.packageOf[module]];
  return owner && file.startsWith(`${owner.folder}/`) ? file.slice(owner.folder.length + 1) : file;
}

/**
 * @param {Graph} graph
 * @param {number} module
 */
function shortPath(graph, module) {
  const owner = graph.packageOf[module];
  return (owner ? `${owner.name}/` : '') + innerPath(graph, module);
}

/**
 * @param {Part} parent
 * @param {Omit<Part, 'children' | 'parent'>} fields
 */
function addChild(parent, fields) {
  /** @type {Part} */
  const child = { ...fields, parent, children: [] };
  parent.children.push(child);
  return child;
}

/**
 * @param {Graph} graph
 * @param {Part} root
 * @param {Graph['files'][number]} output
 */
function addFile(graph, root, { fileName, size: total, modules }) {
  const file = addChild(root, { kind: 'file', name: fileName, size: total });
  /** @type {Map<string, Part>} */
  const groups = new Map();
  /** @type {(parent: Part, key: string, fields: Pick<Part, 'kind' | 'name' | 'owner'>, size: number) => Part} */
  const grow = (parent, key, fields, size) => {
    const group = groups.get(key) ?? addChild(parent, { ...fields, size: 0 });
    groups.set(key, group);
    group.size += size;
    return group;
  };
  for (const { module, size } of modules.filter(({ size }) => size > 0)) {
    const owner = graph.packageOf[module];
    let key = owner?.folder ?? '';
    let parent = owner ? grow(file, key, { kind: 'package', name: packageLabel(owner), owner }, size) : file;
    // A query may hold slashes too.
    const folders = innerPath(graph, module).split(/(?<!\?.*)\//s);
    const name = folders.pop() ?? '';
    for (const folder of folders) {
      key += `/${folder}`;
      parent = grow(parent, key, { kind: 'folder', name: `${folder}/`, owner }, size);
    }
    addChild(parent, { kind: 'module', name, size, module, owner });
  }
  const rest = file.children.reduce((left, { size }) => left - size, total);
  if (rest > 0 && file.children.length > 0) addChild(file, { kind: 'runtime', name: 'runtime', size: rest });
}

/**
 * Sorts, and leaves out each folder that is all of its parent, or has only one module.
 * @param {Part} part
 */
function tidy(part) {
  while (part.kind !== 'file' && part.children.length === 1 && part.children[0].kind === 'folder') {
    const [only] = part.children;
    if (part.kind === 'folder') part.name += only.name;
    part.children = only.children;
  }
  part.children.forEach(tidy);
  part.children = part.children.map((child) => {
    const [only] = child.children;
    const isNeedless = child.kind === 'folder' && child.children.length === 1;
    return Object.assign(isNeedless ? only : child, { parent: part, name: child.name + (isNeedless ? only.name : '') });
  });
  part.children.sort((a, b) => b.size - a.size);
}

/** @param {Graph} graph */
function buildTree(graph) {
  const size = graph.files.reduce((sum, file) => sum + file.size, 0);
  /** @type {Part} */
  const root = { kind: 'bundle', name: 'All files', size, children: [] };
  for (const file of graph.files) addFile(graph, root, file);
  tidy(root);
  return root;
}

/**
 * The part and all that is in it.
 * @param {Part} part
 */
function partsIn(part) {
  const parts = [part];
  for (const { children } of parts) for (const child of children) parts.push(child);
  return parts;
}

/** @param {Part} part */
function modulesIn(part) {
  return [...new Set(partsIn(part).flatMap(({ module }) => module ?? []))];
}

/**
 * From the root down to the part.
 * @param {Part} part
 * @returns {Part[]}
 */
function trailTo(part) {
  return part.parent ? [...trailTo(part.parent), part] : [part];
}

module.exports = { buildTree, modulesIn, partsIn, shortPath, trailTo };
