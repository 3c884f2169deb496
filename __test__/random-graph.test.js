'use strict';

// For a longer search: SEED=1000 COUNT=500 node --test __test__/random-graph.test.js

const assert = require('node:assert/strict');
const path = require('node:path');
const { test } = require('node:test');
const { build, inMode, modes, project, runNode, writeFiles } = require('./support/project.js');
const { kinds, randomGraph } = require('./support/random-graph.js');
const { seeds } = require('./support/random.js');

/** One outcome per list of entries. A graph that ends the process or never finishes gets `crash`. */
async function runGraphs(dir, graphs) {
  const outcomes = [];
  while (outcomes.length < graphs.length) {
    const batch = graphs.slice(outcomes.length, outcomes.length + 100);
    writeFiles(dir, { 'batch.json': batch });
    const args = [require.resolve('./support/run-graphs.js'), path.join(dir, 'batch.json')];
    const { stdout, stderr } = await runNode(args).then(
      (text) => ({ stdout: text }),
      (error) => error,
    );
    const lines = stdout.split('\n').slice(0, -1);
    outcomes.push(...lines.map((line) => JSON.parse(line)));
    if (lines.length < batch.length) outcomes.push({ crash: stderr || 'it never finished' });
  }
  return outcomes;
}

async function buildGraph({ dir, entries }, mode) {
  const entry = Object.fromEntries(entries.map((file) => [path.parse(file).name, `./${file}`]));
  const { file } = await build(dir, inMode(mode, { entry, output: { path: path.join(dir, mode) } }));
  return Object.keys(entry).map((name) => path.join(dir, mode, name + path.extname(file)));
}

function explain({ seed, files, expected }, mode, problem) {
  const sources = Object.entries(files).map(([name, text]) => `// ${name}\n${text}`);
  return [`SEED=${seed} COUNT=1, mode ${mode}`, ...sources, `Node prints:\n${expected.lines.join('\n')}`, problem].join(
    '\n\n',
  );
}

function findProblem(actual, expected) {
  if (actual.crash) return `The bundle crashed: ${actual.crash}`;
  if (actual.lines.join('\n') !== expected.lines.join('\n')) return `The bundle prints:\n${actual.lines.join('\n')}`;
  if (actual.unhandled && !expected.unhandled) return 'The bundle leaves a rejection unhandled';
  return undefined;
}

for (const [kind, shape] of Object.entries(kinds)) {
  test(`random graphs: ${kind}`, async (t) => {
    const root = project(t);
    const all = seeds(12).map((seed) => ({ seed, dir: path.join(root, String(seed)), ...randomGraph(kind, seed) }));
    for (const { dir, files } of all) writeFiles(dir, files);
    const outcomes = await runGraphs(
      root,
      all.map(({ dir, entries }) => entries.map((file) => path.join(dir, file))),
    );
    const graphs = all
      .map((graph, index) => ({ ...graph, expected: outcomes[index] }))
      .filter(({ expected }) => !expected.crash && !expected.refused);
    if (all.length >= 10) assert.ok(graphs.length >= all.length / 4, 'Node refuses nearly every graph');
    if (graphs.length === 0) return t.skip('Node refuses these graphs');

    // An iife exposes nothing, so there is no telling when an async one has finished.
    for (const mode of Object.keys(modes).filter((name) => name !== 'iife' || !shape.awaits)) {
      await t.test(mode, async () => {
        const bundles = [];
        for (const graph of graphs) {
          bundles.push(
            await buildGraph(graph, mode).catch((error) => assert.fail(explain(graph, mode, error.message))),
          );
        }
        const failures = (await runGraphs(root, bundles))
          .map((actual, index) => ({ graph: graphs[index], problem: findProblem(actual, graphs[index].expected) }))
          .filter(({ problem }) => problem);
        if (failures.length === 0) return;
        const failed = failures.map(({ graph }) => graph.seed).join(', ');
        const [shortest] = failures.sort((a, b) => a.graph.expected.lines.length - b.graph.expected.lines.length);
        assert.fail(`Failing seeds: ${failed}\n${explain(shortest.graph, mode, shortest.problem)}`);
      });
    }
  });
}
