// ESTree, for `this.parse` and for what the driver has to know about a text.
'use strict';

/** @type {Map<string, typeof import('acorn').Parser>} */
const parsers = new Map();

/** @param {string} syntax `js`, `jsx`, `ts` or `tsx`. */
function createParser(syntax) {
  const { Parser } = require('acorn');
  const jsx = syntax.endsWith('x');
  if (syntax.startsWith('ts')) return Parser.extend(require('@sveltejs/acorn-typescript').tsPlugin({ jsx }));
  return jsx ? Parser.extend(require('acorn-jsx')()) : Parser;
}

/**
 * @param {string} code
 * @param {{ allowReturnOutsideFunction?: boolean, jsx?: boolean }} [options]
 * @param {string} [id] Of the module at hand. Hooks see it before its JSX and types are compiled away.
 * @returns {any}
 */
function parse(code, { allowReturnOutsideFunction = false, jsx = false } = {}, id = '') {
  const [, language = 'js', hasJsx] = /\.[cm]?([jt]s)(x)?(?:\?.*)?$/.exec(id) ?? [];
  const syntax = jsx || hasJsx ? `${language}x` : language;
  const parser = parsers.get(syntax) ?? createParser(syntax);
  parsers.set(syntax, parser);
  // The TypeScript parser needs them.
  const locations = language === 'ts';
  /** @param {'module' | 'script'} sourceType */
  const parseAs = (sourceType) =>
    parser.parse(code, { ecmaVersion: 'latest', sourceType, allowReturnOutsideFunction, locations });
  try {
    return parseAs('module');
  } catch (error) {
    // CommonJS may be sloppy, and no plugin has turned it into an ES module.
    try {
      return parseAs('script');
    } catch {
      throw Object.assign(/** @type {Error} */ (error), { code: 'PARSE_ERROR' });
    }
  }
}

/**
 * Visits the nodes below `node` in the order of the source. `visit` returns `false` to stay out of one.
 * @param {any} node
 * @param {(node: any, parent: any) => boolean | void} visit
 */
function walk(node, visit) {
  const stack = [[node, null]];
  for (let next; (next = stack.pop());) {
    const [current, parent] = next;
    if (parent && visit(current, parent) === false) continue;
    const children = Object.values(current).flatMap((value) => value);
    for (const child of children.reverse()) if (typeof child?.type === 'string') stack.push([child, current]);
  }
}

/**
 * @param {any} pattern
 * @returns {string[]}
 */
function namesBoundBy(pattern) {
  if (pattern?.type === 'Identifier') return [pattern.name];
  const inner = pattern?.declarations ?? pattern?.properties ?? pattern?.elements;
  if (inner) return inner.flatMap(namesBoundBy);
  return pattern ? namesBoundBy(pattern.id ?? pattern.value ?? pattern.left ?? pattern.argument) : [];
}

/**
 * What a module imports and exports, for one that Rust has not compiled yet.
 * @param {any} program
 */
function outline(program) {
  /** @type {{ imports: string[], dynamicImports: string[], exports: string[] }} */
  const found = { imports: [], dynamicImports: [], exports: [] };
  /** @param {any} node */
  const nameOf = (node) => node?.name ?? node?.value ?? '*';
  walk(program, (node) => {
    if (typeof node.source?.value === 'string') {
      found[node.type === 'ImportExpression' ? 'dynamicImports' : 'imports'].push(node.source.value);
    }
    if (node.type === 'ExportDefaultDeclaration') found.exports.push('default');
    if (node.type === 'ExportNamedDeclaration') found.exports.push(...namesBoundBy(node.declaration));
    if (node.type === 'ExportSpecifier' || node.type === 'ExportAllDeclaration')
      found.exports.push(nameOf(node.exported));
  });
  return found;
}

/**
 * @param {string | null | undefined} clause Such as `with { type: 'json' }`.
 * @returns {Record<string, string>}
 */
function parseAttributes(clause) {
  if (!clause) return {};
  const [{ attributes }] = parse(`import '' with ${clause.slice(clause.indexOf('{'))}`).body;
  return Object.fromEntries(
    attributes.map((/** @type {any} */ { key, value }) => [key.name ?? key.value, value.value]),
  );
}

module.exports = { outline, parse, parseAttributes, walk };
