// Puts the client at the top of an entry. It is no module of the build, so no rule, plugin or export is concerned.
'use strict';

const path = require('node:path');
const { bundleSync } = require('../bundle.js');
const { prependToInlineMap } = require('../map-text.js');

const STRICT = /^(?:\s|\/\/.*\n|\/\*(?:[^*]|\*(?!\/))*\*\/)*["']use strict["']/;
const INLINE_MAP = /(\/\/# sourceMappingURL=data:application\/json;[\w=;-]*base64,)(\S+)(\s*)$/y;

/** @type {Map<string, string>} */
const scripts = new Map();

/** @param {string} name A file of `client/`. */
function clientScript(name) {
  let script = scripts.get(name);
  if (!script) {
    script = bundleSync({
      context: path.join(__dirname, 'client'),
      entry: `./${name}`,
      define: { 'process.env.NODE_ENV': '"development"' },
    }).code.trim();
    scripts.set(name, script);
  }
  return script;
}

/**
 * The number of its lines does not depend on the settings, so that one source map does for every request.
 * @param {import('./messages.js').ClientSettings} settings
 * @param {boolean} hasReact
 */
function preludeOf(settings, hasReact) {
  const code = [...(hasReact ? ['refresh.mjs'] : []), 'index.mjs'].map(clientScript).join(';');
  // A web bundle may also be run in a worker, or by Node.
  return `if(typeof document!=="undefined")(function(rsbundleSettings){${code}\n})(${JSON.stringify(settings)});\n`;
}

/**
 * @param {string} prelude
 * @param {string} code
 */
function prependToCode(prelude, code) {
  // A hashbang and a directive count only at the very top.
  const body = code.replace(/^#!/, '//');
  const start = (STRICT.test(body) ? '"use strict";' : '') + prelude;
  INLINE_MAP.lastIndex = Math.max(0, body.lastIndexOf('//# sourceMappingURL='));
  const match = INLINE_MAP.exec(body);
  if (!match) return start + body;
  return start + body.slice(0, match.index) + match[1] + prependToInlineMap(prelude, match[2]) + match[3];
}

module.exports = { preludeOf, prependToCode };
