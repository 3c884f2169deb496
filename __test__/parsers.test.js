// The quick parser is held against swc's, which RSBUNDLE_PARSER=swc leaves to do all the work.
'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { assertParses, fuzz, mutate } = require('./support/fuzz');
const { isolatedBundler } = require('./support/isolated');
const { project } = require('./support/project');
const { randomSource } = require('./support/random-source');
const samples = require('./support/syntax-samples');

const SAMPLES = [
  ...samples.javascript.flatMap((source) => ['js', 'mjs', 'ts'].map((extension) => ({ extension, source }))),
  ...samples.faulty.map((source) => ({ extension: 'js', source })),
  ...samples.typescript.flatMap((source) => ['ts', 'tsx'].map((extension) => ({ extension, source }))),
  { extension: 'js', source: 'module.exports = <a />' },
  ...samples.assertions.map((source) => ({ extension: 'ts', source })),
  ...samples.jsx.flatMap((source) =>
    ['js', 'tsx'].map((extension) => ({ extension, source: `'use client'; export {}; ${source}` })),
  ),
];

const WORDS = 'async await yield let of in as get static new class function type extends => ... ?. ** ??'.split(' ');

const SETTINGS = [
  { mode: 'development' },
  { mode: 'production', optimization: { minimize: true } },
  { mode: 'development', target: ['node', 'es2015'] },
];

/** Gives a function that resolves to what each parser makes of a source. */
function bothParsers(t) {
  const builders = ['', 'swc'].map((RSBUNDLE_PARSER) => isolatedBundler(t, { env: { RSBUNDLE_PARSER } }));
  const base = { context: project(t), target: 'node', devtool: 'source-map', externals: [/./], write: false };
  return async ({ extension, source }, settings = SETTINGS[0]) => {
    const config = { ...base, ...settings, entry: `./a.${extension}`, virtual: { [`a.${extension}`]: source } };
    const [quick, swc] = await Promise.all(builders.map((build) => build(config)));
    return { quick, swc };
  };
}

test('both parsers give the same code, maps and diagnostics for tricky syntax', async (t) => {
  const compile = bothParsers(t);
  for (const sample of SAMPLES) {
    for (const settings of SETTINGS) {
      const { quick, swc } = await compile(sample, settings);
      assert.deepEqual({ sample, ...quick }, { sample, ...swc });
    }
  }
});

test('faulty syntax is refused', async (t) => {
  const compile = bothParsers(t);
  for (const source of samples.faulty) {
    const { quick } = await compile({ extension: 'js', source });
    assert.equal(quick.errors?.[0].code, 'SYNTAX_ERROR', source);
  }
});

test('both parsers give the same for real packages', async (t) => {
  const compile = bothParsers(t);
  for (const folder of ['effect/src', 'rxjs/src', 'zod/src', 'three/src', 'webpack/lib', 'core-js/internals']) {
    const root = path.join(__dirname, '../node_modules', folder);
    const names = fs.readdirSync(root, { recursive: true }).filter((name) => /\.[jt]s$/.test(name));
    assert.ok(names.length > 100, folder);
    for (const [index, name] of names.toSorted().entries()) {
      if (index % 10 !== 0) continue;
      const source = fs.readFileSync(path.join(root, name), 'utf8');
      const { quick, swc } = await compile({ extension: name.slice(-2), source }, SETTINGS[(index / 10) % 2]);
      assert.deepEqual({ name, ...quick }, { name, ...swc });
    }
  }
});

test('both parsers give the same for random and damaged sources', async (t) => {
  const compile = bothParsers(t);
  const generate = (random) => {
    if (random.chance(0.3)) return randomSource(random);
    const { extension, source } = random.pick(SAMPLES);
    return { extension, source: mutate(random, source, WORDS) };
  };
  await fuzz(1000, generate, async (sample) => {
    const { quick, swc } = await compile(sample);
    // swc also reports some faults in types, which do not reach the output.
    if (sample.extension.startsWith('ts') && swc.errors && quick.files) assertParses(quick.files[0], 'script');
    else assert.deepEqual(quick, swc);
  });
});
