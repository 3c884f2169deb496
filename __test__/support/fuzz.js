// What the fuzz tests share. For a longer search: SEED=1000 COUNT=20000 node --test __test__/fuzz-NAME.test.js
'use strict';

const assert = require('node:assert/strict');
const { inspect } = require('node:util');
const { BundleError, bundle } = require('../..');
const { createRandom, seeds } = require('./random');

const MOST_FAILURES = 25;

/** Checks what `generate` makes of each seed. A failure gives the seed and the input, once for each kind of failure. */
async function fuzz(defaultCount, generate, check) {
  const failures = new Map();
  for (const seed of seeds(defaultCount)) {
    const input = generate(createRandom(seed));
    try {
      await check(input);
    } catch ({ message }) {
      const kind = message.slice(0, 100).replace(/\d+|'.*'|".*"|\S*\/\S*/g, '');
      const shown = inspect(input, { depth: 8, breakLength: 200, maxStringLength: 3000 });
      const report = `SEED=${seed} COUNT=1: ${message}\n${shown}`;
      if (!(failures.get(kind)?.length < report.length)) failures.set(kind, report);
      if (failures.size === MOST_FAILURES) break;
    }
  }
  if (failures.size > 0) assert.fail([...failures.values()].join('\n\n'));
}

/** Resolves to the result, or to `{ errors }` if those are the user's to mend. */
async function attempt(config) {
  return bundle(config).catch((error) => {
    assert.ok(error instanceof BundleError, `not a BundleError: ${error?.stack}`);
    return assertClear({ errors: error.errors });
  });
}

function assertClear(outcome) {
  for (const { code, message } of outcome.errors ?? []) {
    assert.notEqual(code, 'INTERNAL_ERROR', message);
    assert.ok(code && message, 'a diagnostic is blank');
    assert.doesNotMatch(
      message,
      /Cannot read properties|is not (a function|iterable)|call stack size|\[object Object]/,
    );
  }
  return outcome;
}

/** Characters that mean something in some language, or whose length depends on how one counts. */
const AWKWARD = [
  ...'\'"`\\/*#?%!&$@:;,.=<>()[]{}|- \n\r\t\0é😀\u2028\ufeff',
  '..',
  '*/',
  '${',
  '%2',
  '\\u',
  '__proto__',
];

/** Drops, repeats, moves or replaces a few tokens, or cuts the text short. */
function mutate(random, text, words = []) {
  const tokens = text.match(/\w+|\s+|./gsu) ?? [];
  const word = () => random.pick(words.length > 0 && random.chance(0.7) ? words : AWKWARD);
  const place = () => random.between(0, tokens.length);
  const edits = [
    () => tokens.splice(place(), random.between(1, 3)),
    () => tokens.splice(place(), 0, word()),
    () => tokens.splice(place(), 1, word()),
    (from) => tokens.splice(place(), 0, ...tokens.slice(from, from + random.between(1, 8))),
    (from) => random.chance(0.2) && tokens.splice(from),
  ];
  random.times(1, 3, () => random.pick(edits)(place()));
  return tokens.join('');
}

/** Up to `most` of the words and of the awkward characters, joined. */
function jumble(random, words, most) {
  return random.times(1, most, () => random.pick(random.chance(0.75) ? words : AWKWARD)).join('');
}

/** Throws unless a chunk is JavaScript. */
function assertParses({ code, fileName }, sourceType, ecmaVersion = 'latest') {
  try {
    require('acorn').parse(code, { sourceType, ecmaVersion, allowHashBang: true });
  } catch ({ message, pos }) {
    assert.fail(
      `the output is not JavaScript: ${message}\nin ${fileName}: ${code.slice(Math.max(0, pos - 80), pos + 80)}`,
    );
  }
}

module.exports = { assertClear, assertParses, attempt, fuzz, jumble, mutate };
