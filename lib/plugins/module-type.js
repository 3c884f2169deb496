// In Rollup every module ends up as JavaScript. Here JSON, CSS and assets are built in, so a plugin may have turned one
// into JavaScript, or only edited it.
'use strict';

const { parse } = require('./parse.js');

const TYPES = ['js', 'jsx', 'ts', 'tsx', 'json', 'css', 'text'];
const SCRIPT = /\.[cm]?[jt]sx?(?:\?|$)/;
/** As in `App.vue?vue&type=style&lang.css`. */
const TYPE_IN_QUERY = /\?.*\.([jt]sx?|json|css)$/;
const OPENS_AS_MODULE = /^\s*(?:export (?:default|const|var|let|function|\{)|import [\w$*{"'].*["'])/;
const EFFECTS = ['CallExpression', 'AssignmentExpression', 'UnaryExpression', 'SequenceExpression', 'AwaitExpression'];

/**
 * Parsing is not proof enough: `42`, `[1]` and `a\n{ color: red }` all parse, but declare nothing and do nothing.
 * @param {string} code
 */
function isJavaScript(code) {
  if (OPENS_AS_MODULE.test(code) || code.trim() === '') return true;
  if (/^\s*[<[{]/.test(code)) return false;
  try {
    return parse(code, { jsx: true }).body.some((/** @type {any} */ { type, expression }) =>
      expression ? EFFECTS.includes(expression.type) : /Declaration|^If|^Try/.test(type),
    );
  } catch {
    // So that its syntax error is reported as one of JavaScript.
    return /^export default\b/m.test(code);
  }
}

/**
 * @param {string} id
 * @param {string} code What plugins have made of it.
 * @returns {string | undefined} Nothing if the extension has it right.
 */
function moduleTypeOf(id, code) {
  const inQuery = TYPE_IN_QUERY.exec(id)?.[1];
  if (SCRIPT.test(id)) return inQuery && SCRIPT.test(`.${inQuery}`) ? inQuery : undefined;
  return isJavaScript(code) ? 'js' : inQuery;
}

module.exports = { TYPES, isJavaScript, moduleTypeOf };
