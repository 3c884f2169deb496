'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const picomatch = require('picomatch');
const { bundle } = require('..');
const { fuzz } = require('./support/fuzz');
const { project } = require('./support/project');

const words = (text) => text.trim().split(/\s+/);

const REGEXP_PIECES = words(String.raw`
  a b A k K s 1 _ - , / é . . \. \/ \- \d \D \w \W \s \S \b \B \n \r \t \v \0 \x61 \u0061 \u{61} \cJ \1 \a \z \A \< \p{L} ^ $ $ | | * + ? *? +? ??
  {2} {1,} {0,2} {,2} { } ] ( ) ) (?: (a|b) (?:) (?=a) (?!a) (?<=a) (?<n>a) [ab] [^a] [a-k] [^\s] [\w-] [\w-a] [^\W] [\b] [.] [^] [] [[] [a&&b] [+--]
  [[:alpha:]] [A-z] [^A-Z] [\]] [\S\s] [\d-\w] # ~ &`);
const TEXT_PIECES = [...'aaabbAkKs1_-,/.{}[]&#~:é \n\r\t\v\f\0\b\u212a\u017f\u00a0\u2028😀', '{,2}', 'aa'];

function randomRegExp(random) {
  try {
    return new RegExp(
      random.times(1, 4, () => random.pick(REGEXP_PIECES)).join(''),
      random.some([...'imsugy'], 0, 2).join(''),
    );
  } catch {
    return randomRegExp(random);
  }
}

const GLOB_SEGMENTS = words(`
  a b src * * ** ** *.js *.ts a* *b* ? ??.js .* .a {a,b} *.{js,ts} {a,src/b} {,a}b {a,{b,ab}} {*.js,a} [ab] [a-c].js [^a] a.js é.js a+b a,b a$ **.js a** (a)
  @(a|b) *.(js|ts) ?(a)b +(a) !(a) *.[jt]s?(x) {1..3} [[:alpha:]]`);
const PATH_SEGMENTS = words('a a b b ab src .a a.js b.js ab.js a.ts a.tsx é é.js éa.js a+b a,b a$ 2');

/** For each filter, the ids that reach its `load` hook, or the code that reaches its `transform` hook. */
async function modulesSeen(context, hook, filters, modules) {
  const seen = filters.map(() => []);
  const plugins = filters.map((filter, index) => ({
    name: `filter ${index}`,
    [hook]: { filter, handler: (text) => void seen[index].push(text) },
  }));
  const empty = {
    name: 'empty',
    resolveId: (id) => id,
    load: (id) => modules[id],
    transform: () => ({ code: '', moduleType: 'js' }),
  };
  await bundle({ context, entry: Object.keys(modules), plugins: [...plugins, empty] });
  return seen;
}

function assertSame(patterns, seen, texts, matches) {
  for (const [index, pattern] of patterns.entries()) {
    const wrong = texts.find((text) => seen[index].includes(text) !== matches(pattern, text));
    if (wrong === undefined) continue;
    assert.fail(`${pattern} should ${matches(pattern, wrong) ? '' : 'not '}match ${JSON.stringify(wrong)}`);
  }
}

test('a regular expression in a filter matches what it matches in JavaScript', async (t) => {
  const context = project(t);
  const generate = (random) => ({
    patterns: random.times(1, 3, () => randomRegExp(random)),
    texts: random.times(30, 30, () => random.times(1, 4, () => random.pick(TEXT_PIECES)).join('')),
  });
  await fuzz(120, generate, async ({ patterns, texts }) => {
    const modules = Object.fromEntries(texts.map((text, index) => [`\0${index}`, text]));
    const filters = patterns.map((code) => ({ code }));
    const seen = await modulesSeen(context, 'transform', filters, modules);
    assertSame(patterns, seen, texts, (pattern, text) => text.search(pattern) >= 0);
  });
});

test('a glob in a filter matches what it matches in picomatch, as in Rollup', async (t) => {
  const context = project(t);
  const path = (random, segments) => random.times(1, 3, () => random.pick(segments)).join('/');
  const generate = (random) => ({
    // Only in picomatch does a final `/**` match the folder itself, which is no module.
    patterns: random.times(1, 3, () =>
      `${random.pick(['**/', '/root/'])}${path(random, GLOB_SEGMENTS)}`.replace(/\/\*\*$/, '$&/*'),
    ),
    texts: random.times(30, 30, () => `/root/${path(random, PATH_SEGMENTS)}`),
  });
  await fuzz(80, generate, async ({ patterns, texts }) => {
    const modules = Object.fromEntries(texts.map((text) => [text, '']));
    const filters = patterns.map((id) => ({ id }));
    const seen = await modulesSeen(context, 'load', filters, modules);
    assertSame(patterns, seen, texts, (pattern, text) => picomatch(pattern, { dot: true })(text));
  });
});
