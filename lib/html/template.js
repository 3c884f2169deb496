// Runs an HtmlWebpackPlugin template: in lodash's syntax, or whatever a loader makes of it.
'use strict';

const path = require('node:path');
const { BundleError } = require('../errors.js');
const { placeIn } = require('./document.js');
const { escapeHtml } = require('./markup.js');

const TAG = /<%([=-]?)([\s\S]+?)%>/g;
const LINE_END = /\r\n|[\r\n]/g;

/**
 * Gives a module that has each piece of code on its line in the template:
 *   <p><%= name %>   →   __page.write("<p>"); __page.at = 3; __page.insert((name));
 * @param {string} text
 */
function compile(text) {
  /** Line ends that were added to close comments, and so are taken from the next text. */
  let borrowed = 0;
  /** @param {string} html */
  const write = (html) => {
    const lines = (html.match(LINE_END)?.length ?? 0) - borrowed;
    borrowed = Math.max(0, -lines);
    return html && `__page.write(${JSON.stringify(html)});${'\n'.repeat(Math.max(0, lines))}`;
  };
  let [body, done] = ['', 0];
  for (const { 0: tag, 1: kind, 2: written, index } of text.matchAll(TAG)) {
    body += write(text.slice(done, index));
    const mayEndInComment = /\/\/.*$/.test(written);
    const code = mayEndInComment ? `${written}\n` : written;
    if (mayEndInComment) borrowed++;
    body += kind ? `__page.at = ${index}; __page.${kind === '=' ? 'insert' : 'escape'}((${code}));` : `${code};`;
    done = index + tag.length;
  }
  return `module.exports = function () { ${body}${write(text.slice(done))}\n};`;
}

/** Collects what a compiled template prints. */
class Writer {
  html = '';
  /** The offset in the template of the last value that was begun. */
  at = 0;
  /** The element whose text is being written, if it is one that cannot hold markup. */
  #inside = '';

  /** @param {unknown} title */
  constructor(title) {
    this.title = title;
  }

  /** @param {string} html */
  write(html) {
    for (const [, slash, name] of html.matchAll(/<(\/?)(title|script)\b/gi))
      this.#inside = slash ? '' : name.toLowerCase();
    this.html += html;
  }

  /** @param {unknown} value */
  escape(value) {
    this.html += escapeHtml(value);
  }

  /**
   * `<%= %>` inserts markup, but a title is text wherever it goes.
   * @param {unknown} value
   */
  insert(value) {
    const text = String(value ?? '');
    if (value !== this.title) this.html += this.#inside === 'title' ? text.replaceAll('<', '&lt;') : text;
    else this.html += this.#inside === 'script' ? text.replace(/[\\'"`<\r\n]/g, escapeInScript) : escapeHtml(text);
  }
}

/** @param {string} character */
function escapeInScript(character) {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

/**
 * lodash's templates see it as `_`. It is the project's own copy, loaded on first use.
 * @param {string} file
 */
function lodashFor(file) {
  const load = () => require('node:module').createRequire(file)('lodash');
  return new Proxy({}, { get: (_, name) => (name === 'escape' ? escapeHtml : load()[name]) });
}

/**
 * @typedef {object} Template
 * @property {string} request With any loaders and query.
 * @property {string} file
 * @property {string} text
 */

/**
 * @param {Template} template
 * @param {(job: { code: string, plugins: object[] }) => import('../steps.js').Steps<(globals: object) => any>} build
 * @param {{ parameters: object, title: unknown }} values
 * @returns {import('../steps.js').Steps<string>}
 */
function* renderTemplate({ request, file, text }, build, { parameters, title }) {
  let isLodash = false;
  const compiler = {
    name: 'rsbundle:template',
    /** @type {(code: string, id: string) => unknown} */
    transform(code, id) {
      // A rule whose loader has changed the text takes the place of lodash's syntax.
      if (isLodash || !id.includes(path.extname(file)) || code.replace(/^\ufeff/, '') !== text) return null;
      isLodash = true;
      return { code: compile(text), map: { mappings: '' }, moduleType: 'js' };
    },
  };
  const isModule = !request.startsWith(file) || /\.[cm]?[jt]sx?$/.test(file);
  let run;
  try {
    run = yield* build({
      code: `export { default } from ${JSON.stringify(request)};`,
      plugins: isModule ? [] : [compiler],
    });
  } catch (error) {
    if (!isLodash || !(error instanceof BundleError)) throw error;
    throw new BundleError(error.errors.map((diagnostic) => relocate(diagnostic, file, text)));
  }

  const writer = new Writer(title);
  try {
    const exported = run(isLodash ? { _: lodashFor(file), ...parameters, __page: writer } : {}).default;
    const page = exported?.default ?? exported;
    const html = typeof page === 'function' ? yield page(parameters) : page;
    if (isLodash || typeof html === 'string') return isLodash ? writer.html : html;
    throw new Error('it gives neither a string nor a function that returns one');
  } catch (/** @type {any} */ cause) {
    const place = isLodash ? placeIn(file, text, writer.at) : { file };
    const message = `The template failed: ${cause?.message ?? cause}`;
    throw new BundleError([{ code: 'PLUGIN_ERROR', message, ...place, plugin: 'HtmlWebpackPlugin' }], { cause });
  }
}

/**
 * Moves an error from the compiled template to the first tag on that line of the original.
 * @param {import('../../index.js').Diagnostic} diagnostic
 * @param {string} file
 * @param {string} text
 */
function relocate(diagnostic, file, text) {
  if (!diagnostic.line || path.basename(diagnostic.file ?? '') !== path.basename(file)) return diagnostic;
  const lines = text.split(/(?<=\n|\r(?!\n))/).slice(0, diagnostic.line);
  const column = Math.max(0, lines.pop()?.indexOf('<%') ?? 0);
  return { ...diagnostic, ...placeIn(file, text, lines.join('').length + column) };
}

module.exports = { renderTemplate };
