// Adds tags to the head and the body of a page, which may lack either.
'use strict';

const { applyEdits } = require('../text.js');

/** The tags that matter, and what must be stepped over because it may only look like them. */
const LANDMARK =
  /<!--[\s\S]*?-->|<(script|style|title|textarea)\b[\s\S]*?<\/\1\s*>|<(\/head|\/body|\/html|html|!doctype)(?:\s[^>]*)?>/gi;

/**
 * Does not parse the page: it may be a fragment, or a template for a server, and parse5 is slow to load.
 * @param {string} html
 * @param {string} head
 * @param {string} body
 */
function inject(html, head, body) {
  /** @type {Record<string, { before: number, after: number }>} */
  const found = {};
  for (const { 0: tag, 2: name, index } of html.matchAll(LANDMARK)) {
    if (name) found[name.toLowerCase()] ??= { before: index, after: index + tag.length };
  }
  const headEnd = found['/head']?.before ?? (found.html ?? found['!doctype'])?.after ?? 0;
  const bodyEnd = (found['/body'] ?? found['/html'])?.before ?? html.length;
  return applyEdits(html, [
    { start: headEnd, end: headEnd, text: found['/head'] || !head ? head : `<head>${head}</head>` },
    { start: bodyEnd, end: bodyEnd, text: body },
  ]);
}

module.exports = { inject };
