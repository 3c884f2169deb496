// Reads `config.watchOptions`.
'use strict';

const path = require('node:path');
const { Field } = require('../field.js');
const { contextOf, relativeName, withSlashes } = require('../paths.js');

/**
 * @typedef {object} Options
 * @property {number} aggregateTimeout
 * @property {number} poll Milliseconds, or 0 to go by events.
 * @property {(file: string) => boolean} isIgnored
 */

/** Enough for the events of one save to arrive together. */
const DEFAULT_DELAY = 2;
const POLL_INTERVAL = 500;
/** `setTimeout` takes anything longer to mean 1. */
const LONGEST_DELAY = 2 ** 31 - 1;

/**
 * @param {import('../../index.js').Config} config
 * @returns {Options}
 */
function readOptions({ watchOptions, context }) {
  const field = new Field(watchOptions, 'config.watchOptions', () => {});
  // As in webpack, `stdin` is for the command line. Links are followed whatever `followSymlinks` says.
  field.object({ supported: 'aggregateTimeout followSymlinks ignored poll stdin' });
  field.get('followSymlinks').as('a boolean');
  field.get('stdin').as('a boolean');
  const poll = field.get('poll');
  const root = contextOf({ context });
  const tests = readIgnored(field.get('ignored'), root);
  return {
    aggregateTimeout: readDelay(field.get('aggregateTimeout')) ?? DEFAULT_DELAY,
    poll: poll.as('a boolean', 'a number') === true ? POLL_INTERVAL : poll.value ? readDelay(poll) : 0,
    isIgnored: (file) => tests.some((test) => test(file)),
  };
}

/** @param {Field} field */
function readDelay(field) {
  const delay = field.as('a number');
  if (delay < 0 || delay > LONGEST_DELAY) field.reject(`a number of milliseconds from 0 to ${LONGEST_DELAY}`);
  return delay;
}

/**
 * @param {Field} field
 * @param {string} root
 * @returns {Array<(file: string) => boolean>}
 */
function readIgnored(field, root) {
  const value = field.as('a string', 'a regular expression', 'a function', 'an array');
  if (!value) return [];
  if (field.is('an array')) return field.items().flatMap((item) => readIgnored(item, root));
  if (field.is('a function')) return [value];
  // Unlike `test`, `search` does not go by `lastIndex`.
  if (field.is('a regular expression')) return [(file) => withSlashes(file).search(value) >= 0];

  const glob = withSlashes(value).replace(/(?<=.)\/$/, '');
  const matches = require('picomatch')([glob, `${glob}/**`], { dot: true, nonegate: true });
  // A real path may hold brackets, which mean something else in a glob.
  const literal = path.join(path.resolve(root, value), path.sep);
  return [
    (file) => (file + path.sep).startsWith(literal),
    (file) => matches(withSlashes(file)) || matches(relativeName(root, file)),
  ];
}

module.exports = { POLL_INTERVAL, readOptions };
