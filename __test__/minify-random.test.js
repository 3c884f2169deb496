'use strict';

// For a longer search: SEED=1000 COUNT=20000 node --test __test__/minify-random.test.js

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { bundle } = require('..');
const { project } = require('./support/project.js');
const { randomProgram, runProgram } = require('./support/random-program.js');
const { seeds } = require('./support/random.js');

const PROGRAMS_PER_BUILD = 25;

const programs = seeds(150).map((seed) => {
  const source = randomProgram(seed);
  // ES modules are hoisted into one scope with the others; CommonJS ones stay sloppy, each in a function.
  const isModule = seed % 3 !== 0;
  const expected = runProgram(`(function () { ${isModule ? "'use strict';" : ''}\n${source}\n})();`);
  return { seed, source, expected, file: `./p${seed}.${isModule ? 'mjs' : 'cjs'}` };
});

/** What is wrong with the bundle of `batch`, if anything. */
async function findProblem(context, batch, minimize) {
  const virtual = Object.fromEntries(batch.map(({ file, source }) => [file, source]));
  virtual['./entry.js'] = batch.map(({ file }) => `import '${file}';`).join('\n');
  const { code, error } = await bundle({ context, entry: './entry.js', virtual, optimization: { minimize } }).catch(
    (failure) => ({ error: failure }),
  );
  if (error) return `the build failed: ${error.message}`;
  const expected = batch.flatMap((program) => program.expected);
  const actual = runProgram(code);
  const index = [...expected, undefined].findIndex((line, at) => line !== actual[at]);
  if (index === -1) return undefined;
  return `log line ${index + 1} is ${actual[index]} instead of ${expected[index]}\n\nOutput:\n${code.slice(0, 20_000)}`;
}

test('the generated programs are valid and run to their end', () => {
  for (const { seed, source, expected } of programs) {
    assert.doesNotMatch(expected.at(-1), /^uncaught/, `SEED=${seed}: ${expected.at(-1)}\n${source}`);
  }
});

for (const minimize of [false, true, 'max']) {
  test(`random programs behave the same with minimize: ${minimize}`, async (t) => {
    const context = project(t);
    for (let start = 0; start < programs.length; start += PROGRAMS_PER_BUILD) {
      const batch = programs.slice(start, start + PROGRAMS_PER_BUILD);
      const together = await findProblem(context, batch, minimize);
      if (!together) continue;
      for (const program of batch.toSorted((a, b) => a.source.length - b.source.length)) {
        const alone = await findProblem(context, [program], minimize);
        if (alone)
          assert.fail(`SEED=${program.seed} COUNT=1: ${alone}\n\nSource of ${program.file}:\n${program.source}`);
      }
      assert.fail(`SEED=${batch[0].seed} COUNT=${batch.length}, only when bundled together: ${together}`);
    }
  });
}
