// The answer of `rsbundle why`, as text for a terminal.
'use strict';

const { formatSize } = require('../words.js');
const { explainGroup, explainModule } = require('./explanation.js');
const { Graph, reasonsOf } = require('./graph.js');
const { packageLabel } = require('./packages.js');
const { printable } = require('./prose.js');
const { findMatches, findNearMisses, isOnDisk } = require('./query.js');

/** @typedef {import('../../types/stats.js').Stats} Stats */
/** @typedef {import('./query.js').Match} Match */

const MOST_EXPLAINED = 3;
const MOST_LISTED = 20;

/**
 * @param {Graph} graph
 * @param {import('./prose.js').Span[]} spans
 */
function printSpans(graph, spans) {
  const print = (/** @type {import('./prose.js').Span} */ span) => {
    if (typeof span === 'string') return span;
    if ('code' in span) return `\`${span.code}\``;
    return graph.paths[span.module] + (span.line ? `:${span.line}` : '');
  };
  return spans.map(print).join('');
}

/**
 * @param {Graph} graph
 * @param {import('./prose.js').Section} section
 */
function printSection(graph, { heading, items, isChain }) {
  const lines = items.flatMap(({ text, excerpt, isAdvice }, index) => {
    const lead = isAdvice ? 'Hint: ' : isChain && index > 0 ? '→ ' : '';
    return [`  ${lead}${printSpans(graph, text)}`, ...(excerpt ? [`    | ${excerpt}`] : [])];
  });
  return ['', heading, ...lines];
}

/**
 * @param {Graph} graph
 * @param {Match} match
 */
function titleOf(graph, match) {
  if ('module' in match) {
    const owner = graph.packageOf[match.module];
    return graph.paths[match.module] + (owner ? ` (${packageLabel(owner)})` : '');
  }
  return 'owner' in match ? `${packageLabel(match.owner)} (${match.owner.folder})` : `${match.folder}/`;
}

/** @param {Match} match */
function modulesOf(match) {
  return 'module' in match ? [match.module] : 'owner' in match ? match.owner.modules : match.modules;
}

/**
 * @param {Graph} graph
 * @param {Match} match
 * @param {boolean} isLast The copies of a package are listed once, at the end.
 */
function printMatch(graph, match, isLast) {
  const modules = modulesOf(match);
  const owner = 'owner' in match ? match.owner : undefined;
  const { summary, sections } =
    modules.length === 1
      ? explainModule(graph, modules[0], { listsCopies: isLast })
      : explainGroup(graph, modules, { owner: isLast ? owner : undefined, listsLargest: true });
  return [
    titleOf(graph, match),
    ...summary.map((line) => `  ${printSpans(graph, line)}`),
    ...sections.flatMap((section) => printSection(graph, section)),
  ];
}

/**
 * @param {Graph} graph
 * @param {Match[]} matches
 * @param {string} query
 */
function printChoices(graph, matches, query) {
  const choices = matches
    .map((match) => ({ title: titleOf(graph, match), size: graph.sizeOf(modulesOf(match)) }))
    .sort((a, b) => b.size - a.size)
    .map(({ title, size }) => `  ${formatSize(size).padStart(8)}  ${title}`);
  const rest = choices.length > MOST_LISTED ? [`  and ${choices.length - MOST_LISTED} more`] : [];
  return [
    `"${query}" has ${matches.length} matches. Give more of the path:`,
    ...choices.slice(0, MOST_LISTED),
    ...rest,
  ];
}

/**
 * @param {Stats} stats
 * @param {string} query A path or a package's name.
 * @param {string} [context] The project's folder.
 * @returns {string | undefined} Nothing if no module matches.
 */
function why(stats, query, context = process.cwd()) {
  const graph = new Graph(reasonsOf(stats));
  const matches = findMatches(graph, query, context);
  if (matches.length === 0) return undefined;
  const blocks =
    matches.length > MOST_EXPLAINED && !matches.every((match) => 'owner' in match)
      ? [printChoices(graph, matches, query)]
      : matches.map((match, index) => printMatch(graph, match, index === matches.length - 1));
  return `${blocks.map((lines) => lines.map(printable).join('\n')).join('\n\n\n')}\n`;
}

/**
 * @param {Stats} stats
 * @param {string} query One that matches nothing.
 * @returns {string} A sentence, or nothing.
 */
function hintForMiss(stats, query) {
  if (isOnDisk(query)) return 'It exists, but no code in the bundle imports it.';
  const names = findNearMisses(new Graph(reasonsOf(stats)), query);
  return names.length > 0 ? printable(`Did you mean ${names.join(' or ')}?`) : '';
}

module.exports = { hintForMiss, why };
