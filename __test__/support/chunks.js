'use strict';

const assert = require('node:assert/strict');
const vm = require('node:vm');

/** Minifying renames variables but leaves strings, so tests find a module by a string in it. */
const chunksWith = (result, text) => result.files.filter((file) => file.type === 'chunk' && file.code.includes(text));

function chunkWith(result, text) {
  const found = chunksWith(result, text);
  assert.equal(found.length, 1, `${text} should be in one chunk, but is in [${found.map((file) => file.fileName)}]`);
  return found[0];
}

function assertDropped(result, text) {
  assert.equal(chunksWith(result, text).length, 0, `${text} should have been dropped`);
}

/** Runs a script in a fresh realm with `globals`, and returns that realm's globals and what it logged. */
function runScript(code, globals = {}) {
  const lines = [];
  const realm = vm.createContext({ console: { log: (...values) => lines.push(values.join(' ')) }, ...globals });
  vm.runInContext('var self = this, window = this, global = this;', realm);
  vm.runInContext(code, realm);
  return { realm, lines };
}

module.exports = { assertDropped, chunkWith, runScript };
