'use strict';

const assert = require('node:assert/strict');
const { BundleError } = require('../..');
const { buildAndRun, inMode, project } = require('./project');

/** Builds the files unminified, with the first as the entry, runs the bundle and resolves to its trimmed output. */
async function printed(t, files, config = {}) {
  const entry = `./${Object.keys(files)[0]}`;
  const { stdout } = await buildAndRun(project(t, files), inMode('cjs', { entry, ...config }));
  return stdout.trimEnd();
}

/** Resolves to the `BundleError` that the build rejects with. */
async function failure(building) {
  const error = await building.then(
    () => assert.fail('the build succeeded'),
    (reason) => reason,
  );
  if (!(error instanceof BundleError)) throw error;
  return error;
}

/** Resolves to the one diagnostic that the build fails with, which must have the given code. */
async function onlyError(building, code) {
  const { errors, message } = await failure(building);
  assert.deepEqual(
    errors.map((error) => error.code),
    [code],
    `expected one ${code}, but got:\n${message}`,
  );
  return errors[0];
}

/** Checks that a diagnostic's message or hint holds each of the words, whichever of the two it is in. */
function assertMentions({ message, hint = '' }, ...words) {
  const text = `${message}\n${hint}`;
  for (const word of words) assert.ok(text.includes(word), `"${word}" is not in:\n${text}`);
}

module.exports = { assertMentions, failure, onlyError, printed };
