'use strict';

// For a longer search: SEED=1000 COUNT=100 node --test __test__/watch-random.test.js

const assert = require('node:assert/strict');
const fs = require('node:fs');
const { describe, test } = require('node:test');
const { isDeepStrictEqual } = require('node:util');
const { bundle } = require('..');
const { RandomProject } = require('./support/random-edits.js');
const { seeds } = require('./support/random.js');
const { PATIENCE, Watched } = require('./support/watch.js');

const EDITS = 25;

const passing = { name: 'passing', transform: (code) => ({ code, map: null }), renderChunk: () => null };
const configs = {
  development: { mode: 'development' },
  'development with maps': { mode: 'development', devtool: 'source-map', optimization: { runtimeChunk: 'single' } },
  production: { mode: 'production', output: { filename: '[name].[contenthash].js' }, devtool: 'source-map' },
  'production as modules': {
    mode: 'production',
    output: { format: 'esm' },
    optimization: { minimize: false, splitChunks: { chunks: 'all', minSize: 0 } },
  },
  'production with a plugin': { mode: 'production', devtool: 'source-map', plugins: [passing] },
};

function summarize({ error, result }) {
  if (error) return { errors: error.errors };
  const files = result.files.flatMap((file) => [
    [file.fileName, String(file.code ?? file.source)],
    ...(file.map ? [[`${file.fileName}.map`, file.map]] : []),
  ]);
  return { files: Object.fromEntries(files), warnings: result.warnings };
}

async function editAndCompare(t, seed, config) {
  const model = new RandomProject(seed);
  const app = new Watched(t, model.files(), (_, self) => ({
    ...config,
    entry: './src/index.js',
    output: { ...config.output, path: self.path('dist') },
  }));
  const history = [];
  let actual = summarize(await app.next());
  let successes = 0;
  while (history.length < EDITS) {
    history.push(model.edit(app.dir));
    const expected = summarize(
      await bundle({ ...app.config, write: false }).then(
        (result) => ({ result }),
        (error) => ({ error }),
      ),
    );
    // An edit of something that is not in the bundle starts no build.
    while (!isDeepStrictEqual(actual, expected)) {
      const build = await app.nextWithin(PATIENCE / 4);
      if (!build) break;
      actual = summarize(build);
    }
    try {
      assert.deepEqual(actual, expected);
      for (const [name, text] of Object.entries(expected.files ?? {})) {
        assert.equal(fs.readFileSync(app.path(`dist/${name}`), 'utf8'), text);
      }
    } catch (error) {
      assert.fail(`SEED=${seed} COUNT=1, after\n${history.join('\n')}\n${error.message}`);
    }
    if (expected.files) successes++;
  }
  assert.ok(successes > 0, 'no build succeeded');
}

for (const [name, config] of Object.entries(configs)) {
  describe(`random edits: ${name}`, { concurrency: 4 }, () => {
    for (const seed of seeds(2)) test(`seed ${seed}`, (t) => editAndCompare(t, seed, config));
  });
}
