// Words what keeps code that no import asks for, and what can be done about it.
'use strict';

const { advice, code, listOf, say } = require('./prose.js');

/** @typedef {import('./graph.js').Graph} Graph */
/** @typedef {import('./prose.js').Item} Item */
/** @typedef {import('./prose.js').Link} Link */
/** @typedef {import('./prose.js').Span} Span */
/** @typedef {import('../../types/stats.js').KeepReason} KeepReason */
/** @typedef {KeepReason & { kept: number }} Keeper */
/** @typedef {(graph: Graph, keepers: Keeper[]) => Item[]} Wording */

const MOST_PLACES = 5;
const NO_SIDE_EFFECTS_RULE = code('sideEffects: false');

/**
 * @param {Graph} graph
 * @param {Keeper[]} keepers
 * @param {(kept: Link, isOwn: boolean) => Span[]} what `isOwn` if the place is in the module that it keeps.
 */
function listPlaces(graph, keepers, what) {
  const places = keepers.filter((keeper) => 'line' in keeper);
  const distinct = [...new Map(places.map((place) => [`${place.module}:${place.line}:${place.kept}`, place])).values()];
  const items = distinct.slice(0, MOST_PLACES).map(({ module, line, text, kept }) => ({
    text: say`${graph.linkTo(module, line)} ${what({ module: kept }, module === kept)}`,
    excerpt: graph.isFileSet(module) ? undefined : text.replace(/\s+/g, ' '),
  }));
  // The stats list only the first few of each module.
  return distinct.length > MOST_PLACES
    ? [...items, { text: say`and at least ${distinct.length - MOST_PLACES} more` }]
    : items;
}

/**
 * @param {Keeper[]} keepers
 * @param {number} most
 */
function listKept(keepers, most) {
  return listOf(
    keepers.map(({ kept }) => ({ module: kept })),
    most,
  );
}

/** @type {Wording} */
function sideEffects(graph, keepers) {
  const places = listPlaces(graph, keepers, () => say`may have a side effect`);
  // The effects of an entry or a worker are the program.
  const mendable = keepers.filter(
    ({ kept }) => !graph.modules[kept].isEntry && graph.routes.get(kept)?.kind !== 'worker',
  );
  if (mendable.length === 0) return places;
  const remedy = mendable.some(({ kept }) => !graph.packageOf[kept])
    ? say`If a call only makes a value, put ${code('/* #__PURE__ */')} before it. Or move the statement into a function.`
    : say`These run whenever their file does. Import a smaller part of the package, or put it off with ${code('import()')}.`;
  return [...places, advice(remedy)];
}

/** @type {Wording} */
function missingField(graph, keepers) {
  const owner = graph.packageOf[keepers[0].kept];
  const manifest = owner ? `${owner.folder}/package.json` : "The project's package.json";
  const verb = keepers.length === 1 ? 'is' : 'are';
  const remedy = owner
    ? say`If importing ${owner.name} need not run anything, give it ${NO_SIDE_EFFECTS_RULE} in ${code('module.rules')}.`
    : say`Add ${code('"sideEffects": false')} to it, or a list of the files that must run, such as ${code('["*.css"]')}.`;
  return [
    {
      text: say`${manifest} has no ${code('sideEffects')} field, so ${listKept(keepers, 2)} ${verb} run even if unused.`,
    },
    advice(remedy),
  ];
}

/** @type {Wording} */
function escapingExports(graph, keepers) {
  const isEditable = keepers.some(({ kept }) => !graph.packageOf[kept]);
  return [
    ...listPlaces(
      graph,
      keepers,
      (kept, isOwn) =>
        say`lets ${isOwn ? 'its CommonJS exports' : say`the CommonJS exports of ${kept}`} escape, so all are kept`,
    ),
    advice(
      isEditable
        ? say`Write and read each export by name, as in ${code('exports.a = …')} and ${code('lib.a')}, or use ES modules.`
        : say`Read its exports by name, import a smaller file of the package, or use an ES module build of it.`,
    ),
  ];
}

/** @type {Wording} */
function escapingNamespace(graph, keepers) {
  return [
    ...listPlaces(graph, keepers, (kept) => say`uses the namespace of ${kept} whole, so every export is kept`),
    advice(say`Take exports by name, as in ${code('import { a }')} or ${code('const { a } = await import(…)')}.`),
  ];
}

/** @type {Wording} */
function directEval(_graph, keepers) {
  return [
    { text: say`A direct ${code('eval')} in ${listKept(keepers, 3)} may read any variable, so all are kept.` },
    advice(say`If the evaluated code needs only globals, call ${code('(0, eval)(…)')}.`),
  ];
}

/** @type {Wording} */
function entryExports(_graph, keepers) {
  return [{ text: say`The bundle exposes every export of ${listKept(keepers, 3)}, as an entry.` }];
}

/** @type {Record<KeepReason['reason'], Wording>} */
const WORDINGS = {
  'entry-exports': entryExports,
  'namespace-escapes': escapingNamespace,
  'exports-escape': escapingExports,
  eval: directEval,
  'side-effect': sideEffects,
  'no-side-effects-field': missingField,
};

/**
 * @param {Graph} graph
 * @param {number[]} modules The most important first.
 * @returns {Item[]}
 */
function describeKeepers(graph, modules) {
  if (!graph.isTreeShaken) {
    return [
      { text: say`This build does no tree shaking, so unused code is kept.` },
      advice(say`Build with ${code('--mode production')} to see what a release holds.`),
    ];
  }
  const keepers = modules.flatMap((kept) => graph.modules[kept].keptBy.map((keeper) => ({ ...keeper, kept })));
  return Object.entries(WORDINGS).flatMap(([reason, word]) => {
    const ofKind = keepers.filter((keeper) => keeper.reason === reason);
    return ofKind.length > 0 ? word(graph, ofKind) : [];
  });
}

module.exports = { describeKeepers };
