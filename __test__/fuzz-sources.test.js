'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const acorn = require('acorn');
const { tsPlugin } = require('@sveltejs/acorn-typescript');
const { assertClear, assertParses, fuzz, mutate } = require('./support/fuzz');
const { isolatedBundler } = require('./support/isolated');
const { project } = require('./support/project');
const { randomSource } = require('./support/random-source');

const TSCONFIGS = [
  {},
  { experimentalDecorators: true, emitDecoratorMetadata: true },
  { useDefineForClassFields: false, jsx: 'react' },
  { verbatimModuleSyntax: true, jsx: 'react-jsxdev' },
];

const parsers = {
  js: acorn.Parser,
  ts: acorn.Parser.extend(tsPlugin()),
  x: acorn.Parser.extend(tsPlugin({ jsx: true })),
};

function isValid(name, source) {
  const sourceType = name.endsWith('cjs') ? 'script' : 'module';
  try {
    return Boolean(
      parsers[/(js|ts|x)$/.exec(name)[0]].parse(source, { ecmaVersion: 'latest', sourceType, locations: true }),
    );
  } catch {
    return false;
  }
}

function generate(random) {
  const { extension, source } = randomSource(random);
  if (!isValid(extension, source) && random.chance(0.9)) return generate(random);
  return {
    entry: `./a.${extension}`,
    virtual: {
      [`a.${extension}`]: random.chance(0.2) ? mutate(random, source) : source,
      'tsconfig.json': JSON.stringify({ compilerOptions: random.pick(TSCONFIGS) }),
    },
    mode: random.pick(['production', 'development']),
    target: ['node', random.pick(['esnext', 'esnext', 'es2021', 'es2017', 'es2015', 'es5'])],
    devtool: random.pick([false, 'source-map']),
    output: { format: extension === 'cjs' ? 'cjs' : random.pick(['esm', 'cjs']) },
    optimization: { minimize: random.pick([false, true, 'max']), keepNames: random.chance(0.3) },
  };
}

test('a random source gives JavaScript or a diagnostic, and a valid one is no syntax error', async (t) => {
  const [build, context] = [isolatedBundler(t), project(t)];
  const base = { context, externalPackages: true };
  await fuzz(200, generate, async (config) => {
    const [[name, source]] = Object.entries(config.virtual);
    const { files, errors } = assertClear(await build({ ...base, ...config }));
    if (!isValid(name, source)) return;
    if (files) assertParses(files[0], config.output.format === 'esm' ? 'module' : 'script');
    else if (/\.[cm]?js$/.test(name)) assert.notEqual(errors[0].code, 'SYNTAX_ERROR', `refused: ${errors[0].message}`);
  });
});
