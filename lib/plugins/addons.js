// Where `banner`, `intro`, `outro` and `footer` go in a chunk.
'use strict';

const { parse, walk } = require('./parse.js');

/**
 * The last function in `node` that is in no other. A format's helpers come before the code that it wraps.
 * @param {any} node
 */
function lastFunction(node) {
  /** @type {{ body: any, isCalled: boolean } | undefined} */
  let last;
  walk(node, (child, parent) => {
    if (!child.type.includes('Function')) return true;
    const isCalled = parent.callee === child || parent.object === child;
    if (child.body.type === 'BlockStatement') last = { body: child.body, isCalled };
    return false;
  });
  return last;
}

/**
 * The inside of the format's wrapper: after `"use strict"`, which counts only if it is first, and before any `return`.
 * @param {string} code
 * @param {import('../../index.js').Format} format
 * @param {boolean} isEntry
 * @param {number} top
 */
function findBody(code, format, isEntry, top) {
  let wrapper;
  if (format !== 'esm' && format !== 'cjs') wrapper = lastFunction(parse(code));
  if (format === 'system' && wrapper) wrapper = lastFunction(wrapper.body);
  // The smallest minifier can do away with a wrapper that hides nothing.
  if (format === 'iife' && isEntry && !wrapper?.isCalled) wrapper = undefined;

  const first = wrapper ? wrapper.body.start + 1 : top;
  const start = first + (/^(?:\s*(["'])use [\w ]+\1;)*\n?/.exec(code.slice(first))?.[0].length ?? 0);
  const last = wrapper?.body.body.at(-1);
  const end = last?.type === 'ReturnStatement' ? last.start : wrapper ? wrapper.body.end - 1 : code.length;
  return { start, end };
}

/**
 * @param {string} code
 * @param {Record<'banner' | 'intro' | 'outro' | 'footer', string[]>} addons
 * @param {import('../../index.js').Format} format
 * @param {boolean} isEntry
 * @returns {import('../text.js').Edit[]}
 */
function addonEdits(code, { banner, intro, outro, footer }, format, isEntry) {
  const top = /^#!.*\n/.exec(code)?.[0].length ?? 0;
  const body = intro.length + outro.length > 0 ? findBody(code, format, isEntry, top) : { start: top, end: top };
  /** @type {(at: number, texts: string[], separator: string) => import('../text.js').Edit[]} */
  const insert = (at, texts, separator) => {
    if (texts.length === 0) return [];
    const lineEnd = at === 0 || code[at - 1] === '\n' ? '' : '\n';
    return [{ start: at, end: at, text: `${lineEnd}${texts.join(separator)}\n` }];
  };
  return [
    ...insert(top, banner, '\n'),
    ...insert(body.start, intro, '\n\n'),
    ...insert(body.end, outro, '\n\n'),
    ...insert(code.length, footer, '\n'),
  ];
}

module.exports = { addonEdits };
