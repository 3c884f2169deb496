// Finds which exports of a package a module takes. That lets rsbundle shake an ES package, and export names of a
// CommonJS one that only running it would reveal, such as lodash's.
//
// The text is searched, not parsed: it may be in any language, and there may be thousands of importers. That is safe,
// since a name too many is harmless, and any mention that is not understood asks for every export.
'use strict';

const { escapeRegExp } = require('../text.js');

const NAME = String.raw`[\p{ID_Start}$_][\p{ID_Continue}$]*`;
const COMMENT = /\/\*[^]*?\*\/|\/\/.*/g;
const CLAUSE = new RegExp(
  String.raw`^(?:import|export)\s*(?:(?<main>${NAME})\s*,?\s*)?(?:\*\s*as\s+(?<namespace>${NAME})|\{(?<list>[^{}]*)\})?\s*from\s*$`,
  'u',
);
const BINDING = String.raw`(?:(?<variable>${NAME})|\{(?<pattern>[^{}]*)\})`;
const BEFORE_DYNAMIC = new RegExp(String.raw`${BINDING}\s*=\s*await\s+import\s*\(\s*$`, 'u');
const AFTER_DYNAMIC = new RegExp(
  String.raw`^\s*\)\s*(?:\.then\(\s*(?:async\s*)?(?:function\s*)?\(?\s*${BINDING}|\)\s*\.(?<member>${NAME}))`,
  'u',
);
/** How much text beside an import is read. */
const NEARBY = 500;

/**
 * The first name of each item of `a, b as c` or `a, b: c`.
 * @param {string} list
 */
function namesIn(list) {
  const first = new RegExp(String.raw`(?:^|,)\s*(?:(${NAME})|"([^"\\]*)"|'([^'\\]*)')`, 'gu');
  return [...list.matchAll(first)].map((match) => match[1] ?? match[2] ?? match[3]);
}

/**
 * @param {string} source
 * @param {string} variable Holds a namespace.
 * @returns {{ names: string[], escapes: boolean }} It escapes if it is used other than as `variable.name`.
 */
function membersOf(source, variable) {
  // `import * as three from 'three'` has one use, not two.
  const code = source.replace(/\bfrom\s*(["'])[\w@./-]+\1/g, '');
  const word = String.raw`(?<![\p{ID_Continue}$])${escapeRegExp(variable)}(?![\p{ID_Continue}$])`;
  const uses = [...code.matchAll(new RegExp(String.raw`${word}(?:\s*\??\.\s*(${NAME})|\[["'](${NAME})["']\])?`, 'gu'))];
  const members = uses.flatMap((use) => use[1] ?? use[2] ?? []);
  const patterns = [...code.matchAll(new RegExp(String.raw`\{([^{}]*)\}\s*=\s*${word}(?!\s*[.?[])`, 'gu'))];
  // One bare use is the declaration.
  return {
    names: [...members, ...patterns.flatMap((match) => namesIn(match[1]))],
    escapes: uses.length > members.length + 1,
  };
}

/**
 * The import or export statement that a specifier ends, if any.
 * @param {string} before The code up to the specifier.
 */
function readStatement(before) {
  let found;
  // The last keyword may be in a comment, or inside a name.
  for (let end = before.length, tries = 0; end > 0 && tries < 20; tries++) {
    const start = Math.max(before.lastIndexOf('import', end - 1), before.lastIndexOf('export', end - 1));
    if (start < 0) break;
    end = start;
    if (/[\p{ID_Continue}$]/u.test(before.charAt(start - 1))) continue;
    const text = before.slice(start).replace(COMMENT, ' ');
    const clause = /^import\s*$/.test(text) ? {} : CLAUSE.exec(text)?.groups;
    if (clause) found = { ...clause, isExport: text.startsWith('export') };
    if (clause ? !mayEndInComment(before.slice(0, start)) : !/\bfrom\s*$/.test(text)) break;
  }
  return found;
}

/** @param {string} code */
function mayEndInComment(code) {
  const nearby = code.slice(-NEARBY);
  return nearby.lastIndexOf('//') > nearby.lastIndexOf('\n') || nearby.lastIndexOf('/*') > nearby.lastIndexOf('*/');
}

/**
 * @param {string} code
 * @param {number} start Of the specifier, with its quotes.
 * @param {number} end
 * @returns {{ names: string[], isWhole: boolean }}
 */
function readMention(code, start, end) {
  /** @type {{ isExport: boolean, main?: string, namespace?: string, list?: string } | undefined} */
  const statement = readStatement(code.slice(0, start));
  if (statement) {
    const { isExport, main, namespace, list = '' } = statement;
    const members = namespace ? membersOf(code, namespace) : { names: [], escapes: false };
    const names = [...(main ? ['default'] : []), ...namesIn(list), ...members.names];
    return { names, isWhole: members.escapes || (isExport && Boolean(namespace)) };
  }
  const use =
    AFTER_DYNAMIC.exec(code.slice(end, end + NEARBY)) ??
    BEFORE_DYNAMIC.exec(code.slice(Math.max(0, start - NEARBY), start));
  const { variable, pattern = '', member } = use?.groups ?? {};
  const names = [
    ...namesIn(pattern),
    ...(variable ? membersOf(code, variable).names : []),
    ...(member ? [member] : []),
  ];
  return { names, isWhole: true };
}

/**
 * Adds what one importer takes.
 * @param {import('./host.js').Demand} demand
 * @param {string} code
 * @param {string} specifier
 * @param {number} [requests] How many of its requests the host knows to lead to the package.
 */
function addDemand(demand, code, specifier, requests = 1) {
  const mentions = [...code.matchAll(new RegExp(`(["'\`])${escapeRegExp(specifier)}\\1`, 'g'))];
  // An alias may have led to the package, under any name.
  const hasAlias = mentions.length < requests;
  const candidates = [...mentions, ...(hasAlias ? code.matchAll(/(?<=\bfrom\s*)(["'])[^.\n].*?\1/g) : [])];
  demand.isWhole ||= hasAlias;
  for (const { index, 0: text } of candidates) {
    const { names, isWhole } = readMention(code, index, index + text.length);
    for (const name of names) demand.names.add(name);
    demand.isWhole ||= isWhole;
  }
}

/**
 * @param {import('./host.js').Request} request
 * @returns {import('./host.js').Demand}
 */
const emptyDemand = (request) => ({ request, names: new Set(), isWhole: false });

module.exports = { addDemand, emptyDemand };
