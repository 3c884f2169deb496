// Words why a module, a package or a folder is in the bundle. This runs in Node, and in the page.
'use strict';

const { countOf, formatSize } = require('../words.js');
const { describeKeepers } = require('./keepers.js');
const { packageLabel } = require('./packages.js');
const { advice, code, firstFew, listOf, say } = require('./prose.js');

/** @typedef {import('./graph.js').Graph} Graph */
/** @typedef {import('./graph.js').Edge} Edge */
/** @typedef {import('./packages.js').Package} Package */
/** @typedef {import('./prose.js').Explanation} Explanation */
/** @typedef {import('./prose.js').Item} Item */
/** @typedef {import('./prose.js').Section} Section */
/** @typedef {import('./prose.js').Span} Span */

/** @type {Record<Edge['kind'], string>} */
const VERBS = {
  import: 'imports',
  require: 'requires',
  'dynamic-import': 'lazily imports',
  url: 'refers to',
  worker: 'starts the worker',
};

const NOUNS = {
  esm: 'An ES module',
  commonjs: 'A CommonJS module',
  json: 'A JSON file',
  css: 'A stylesheet',
  asset: 'An asset',
  external: 'An external',
};

/** What to know about a file that has no statements to blame. */
const KEPT_WHOLE = /** @type {Record<string, string | undefined>} */ ({
  json: 'JSON is kept whole, whichever keys are read.',
  css: 'A stylesheet is kept whole, whichever rules are used.',
  asset: 'An asset is kept as long as something refers to it.',
});

/**
 * @param {Graph} graph
 * @param {Edge[]} edges
 * @returns {Item[]}
 */
function describeChain(graph, edges) {
  /** @param {Edge} edge */
  const describe = (edge) => ({
    text: say`${graph.linkTo(edge.importer, edge.line)} ${VERBS[edge.kind]} ${code(edge.specifier)}`,
  });
  const steps =
    edges.length <= 30
      ? edges.map(describe)
      : [
          ...edges.slice(0, 10).map(describe),
          { text: say`${edges.length - 20} more imports` },
          ...edges.slice(-10).map(describe),
        ];
  return [...steps, ...edges.slice(-1).map(({ module }) => ({ text: [{ module }] }))];
}

/**
 * @param {Graph} graph
 * @param {number[]} modules
 */
function describeOutput(graph, modules) {
  const names = new Set(modules.flatMap((module) => graph.placements[module].map(({ fileName }) => fileName)));
  return say`${formatSize(graph.sizeOf(modules))} in ${listOf([...names], 3)}`;
}

/**
 * @param {Graph} graph
 * @param {number[]} modules
 * @returns {Section[]}
 */
function importSections(graph, modules) {
  const needed = graph.needed(modules);
  const chain = graph.chainTo(needed.length > 0 ? needed : modules);
  const members = new Set(modules);
  const inbound = modules.flatMap((module) => graph.edgesTo[module]).filter(({ importer }) => !members.has(importer));
  // One line for each importer, and first those that would keep it if the chain were cut.
  const seen = new Set([chain.at(-1)?.importer]);
  const others = inbound
    .sort((a, b) => Number(b.isLive) - Number(a.isLive))
    .filter(({ importer }) => !seen.has(importer) && seen.add(importer));
  const describe = (/** @type {Edge} */ edge) => ({
    text: say`${graph.linkTo(edge.importer, edge.line)}${edge.isLive || needed.length === 0 ? '' : ', which does not need it'}`,
  });
  return [
    { heading: 'Shortest import chain', items: describeChain(graph, chain), isChain: true },
    { heading: 'Also imported by', items: firstFew(others, 5, describe) },
  ];
}

/**
 * @param {Span[]} name
 * @param {number[]} users
 * @returns {Item}
 */
function describeUse(name, users) {
  const links = users.map((module) => ({ module }));
  return { text: say`${name} is used by ${listOf(links, 3)}` };
}

/**
 * @param {Graph} graph
 * @param {number} module
 * @returns {Section}
 */
function exportSection(graph, module) {
  const { exports } = graph.modules[module];
  const read = exports.filter(({ usedBy }) => usedBy.length > 0);
  const unread = exports.filter(({ usedBy }) => usedBy.length === 0);
  /** @type {(label: string, list: typeof exports) => Item[]} */
  const listNames = (label, list) => {
    const names = list.map(({ name }) => code(name));
    return names.length > 0 ? [{ text: say`${label}: ${listOf(names, 12)}` }] : [];
  };
  return {
    heading: `Exports: ${read.length} of ${exports.length} used`,
    items: [
      ...firstFew(read, 20, ({ name, usedBy }) => describeUse([code(name)], usedBy)),
      ...listNames(
        'Kept, though not imported by name',
        unread.filter(({ isUsed }) => isUsed),
      ),
      ...listNames(
        'Unused',
        unread.filter(({ isUsed }) => !isUsed),
      ),
    ],
  };
}

/**
 * @param {Graph} graph
 * @param {number[]} modules
 * @returns {Section}
 */
function outsideUseSection(graph, modules) {
  const members = new Set(modules);
  const usesIn = (/** @type {number[]} */ sources) =>
    sources.flatMap((module) =>
      graph.modules[module].exports
        .map(({ name, usedBy }) => ({ module, name, users: usedBy.filter((user) => !members.has(user)) }))
        .filter(({ users }) => users.length > 0),
    );
  // A re-export is credited at each step. The first has the name that was imported, unless it is an `export *`.
  const fronts = modules.filter((module) => graph.edgesTo[module].some(({ importer }) => !members.has(importer)));
  const direct = usesIn(fronts);
  const names = new Set(direct.map(({ name }) => name));
  const indirect = usesIn(modules).filter(({ name }) => !names.has(name) && name !== 'default' && names.add(name));
  const uses = [...direct, ...indirect];
  return {
    heading: 'Exports used from outside',
    items: firstFew(uses, 12, ({ module, name, users }) => describeUse(say`${code(name)} of ${{ module }}`, users)),
  };
}

/**
 * @param {Graph} graph
 * @param {number} module
 * @returns {Section}
 */
function cycleSection(graph, module) {
  const cycle = graph.cycles.find((members) => members.includes(module));
  const items = cycle ? describeChain(graph, graph.loopThrough(cycle, module)) : [];
  return { heading: 'In an import cycle', items, isChain: true };
}

/**
 * @param {Graph} graph
 * @param {Package[]} copies
 * @returns {Item[]}
 */
function describeCopies(graph, copies) {
  const items = copies.map((copy) => {
    const size = formatSize(graph.sizeOf(copy.modules));
    const edge = graph.chainTo(graph.needed(copy.modules)).at(-1);
    const cause = edge ? say`, for ${graph.linkTo(edge.importer, edge.line)}` : [];
    return { text: say`${code(packageLabel(copy))} in ${copy.folder}: ${size}${cause}` };
  });
  const remedy = copies.every(({ version }) => version === copies[0].version)
    ? say`They are one version: ${code('npm dedupe')} or a ${code('resolve.alias')} leaves one copy.`
    : say`${code(`npm explain ${copies[0].name}`)} shows who asks for each. Update those, or set ${code('overrides')} in package.json.`;
  return [...items, advice(remedy)];
}

/**
 * @param {Graph} graph
 * @param {Package | undefined} owner
 * @returns {Section}
 */
function copySection(graph, owner) {
  const copies = owner ? graph.copiesOf(owner.name) : [];
  return { heading: `Bundled ${copies.length} times`, items: copies.length > 1 ? describeCopies(graph, copies) : [] };
}

/**
 * @param {Graph} graph
 * @param {number} module
 * @returns {Span[]}
 */
function summarise(graph, module) {
  const { type, size, isEntry } = graph.modules[module];
  const isNeeded = graph.isNeeded(module);
  if (type === 'external') {
    return say`Not in the bundle: it is external, and ${isNeeded ? 'is loaded at run time' : 'nothing uses it'}.`;
  }
  const subject = `${NOUNS[type]} of ${formatSize(size)}${isEntry ? ', and an entry' : ''}.`;
  if (!isNeeded) return say`${subject} It is not in the bundle: it was dropped, as unused.`;
  if (graph.sizeOf([module]) > 0) return say`${subject} It takes ${describeOutput(graph, [module])}.`;
  return say`${subject} It adds no code of its own: it only leads to other modules, or has its constants inlined.`;
}

/**
 * @param {Span[][]} summary
 * @param {Section[]} sections
 * @returns {Explanation}
 */
function explanation(summary, sections) {
  return { summary, sections: sections.filter(({ items }) => items.length > 0) };
}

/**
 * @param {Graph} graph
 * @param {number} module
 * @param {{ listsCopies: boolean }} options
 */
function explainModule(graph, module, { listsCopies }) {
  const { type } = graph.modules[module];
  const summary = [summarise(graph, module)];
  if (!graph.isNeeded(module) || type === 'external') return explanation(summary, importSections(graph, [module]));
  const note = KEPT_WHOLE[type];
  return explanation(note ? [...summary, [note]] : summary, [
    ...importSections(graph, [module]),
    ...(note ? [] : [exportSection(graph, module)]),
    { heading: 'What keeps the rest', items: note ? [] : describeKeepers(graph, [module]) },
    copySection(graph, listsCopies ? graph.packageOf[module] : undefined),
    cycleSection(graph, module),
  ]);
}

/**
 * @param {Graph} graph
 * @param {number[]} modules Those of a package or a folder.
 * @param {{ owner?: Package, listsLargest: boolean }} options
 */
function explainGroup(graph, modules, { owner, listsLargest }) {
  const sized = graph.needed(modules).map((module) => ({ module, size: graph.sizeOf([module]) }));
  if (sized.length === 0) {
    const summary = say`Not in the bundle: ${countOf(modules.length, 'module')} loaded and dropped, as unused.`;
    return explanation([summary], importSections(graph, modules));
  }
  const needed = sized.sort((a, b) => b.size - a.size).map(({ module }) => module);
  const written = sized.filter(({ size }) => size > 0);
  const dropped = modules.length - needed.length;
  const output = written.length > 0 ? describeOutput(graph, needed) : 'no code';
  const summary = [say`${countOf(needed.length, 'module')} in the bundle, taking ${output}.`];
  if (dropped > 0) summary.push(say`${dropped} more ${dropped === 1 ? 'was' : 'were'} loaded and dropped.`);
  const largest = firstFew(written, 5, ({ module, size }) => ({ text: say`${{ module }}: ${formatSize(size)}` }));
  const scripts = needed.filter((module) => !KEPT_WHOLE[graph.modules[module].type]);
  return explanation(summary, [
    ...importSections(graph, modules),
    outsideUseSection(graph, modules),
    { heading: 'What keeps the rest', items: scripts.length > 0 ? describeKeepers(graph, scripts) : [] },
    { heading: 'Largest modules', items: listsLargest ? largest : [] },
    copySection(graph, owner),
  ]);
}

module.exports = { describeChain, describeCopies, explainGroup, explainModule };
