'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { TraceMap, originalPositionFor } = require('@jridgewell/trace-mapping');
const acorn = require('acorn');
const { buildAndRun, project, runNode } = require('./support/project.js');

const files = {
  'main.mjs': `
    import { count, bump } from './counter.mjs';
    import old from './old.cjs';
    console.log(count, bump(), count, old);
    import('./async.mjs').then((ns) => console.log(ns.default));`,
  'counter.mjs': `export let count = 0;\n\n\nexport function bump() {\n  console.log('MARKER');\n  return ++count;\n}`,
  'old.cjs': String.raw`module.exports = [this === exports, '"\\\n\u2028 é</script>']; // no line break after this`,
  'async.mjs': `export default await 'late';`,
};

/** The values of the string literals in `code`, among which is the text of each evaluated module. */
const stringsIn = (code) =>
  [...acorn.tokenizer(code, { ecmaVersion: 'latest' })]
    .map(({ value }) => value)
    .filter((value) => typeof value === 'string');

const evaluatedCounter = (result) => stringsIn(result.code).find((text) => text.includes('MARKER'));

function assertMapsMarker(code, map) {
  const before = code.slice(0, code.indexOf('MARKER')).split('\n');
  const { source, line } = originalPositionFor(new TraceMap(map), {
    line: before.length,
    column: before.at(-1).length,
  });
  assert.match(source, /counter\.mjs/);
  assert.equal(line, 5);
}

const inlineMap = (code) => JSON.parse(Buffer.from(/sourceMappingURL=data:[^,]*base64,(\S+)/.exec(code)[1], 'base64'));

async function buildLikeSources(t, config) {
  const dir = project(t, files);
  const { stdout, result } = await buildAndRun(dir, { entry: './main.mjs', mode: 'development', ...config });
  assert.equal(stdout, await runNode(['main.mjs'], { cwd: dir }));
  return result;
}

test('eval names each module for the debugger', async (t) => {
  const result = await buildLikeSources(t, { devtool: 'eval' });
  assert.match(evaluatedCounter(result), /\/\/# sourceURL=.*counter\.mjs/);
  assert.equal(result.map, null);
});

for (const devtool of [
  'eval-source-map',
  'eval-cheap-source-map',
  'eval-cheap-module-source-map',
  'eval-nosources-source-map',
]) {
  test(`${devtool} puts a map inside each module`, async (t) => {
    const result = await buildLikeSources(t, { devtool });
    const code = evaluatedCounter(result);
    assertMapsMarker(code, inlineMap(code));
    assert.equal(
      inlineMap(code).sourcesContent?.[0] ?? null,
      devtool.includes('nosources') ? null : files['counter.mjs'],
    );
    assert.equal(result.map, null);
  });
}

for (const devtool of ['cheap-source-map', 'cheap-module-source-map', 'inline-cheap-module-source-map']) {
  test(`${devtool} maps lines`, async (t) => {
    const { code, map } = await buildLikeSources(t, { devtool });
    assertMapsMarker(code, devtool.startsWith('inline') ? inlineMap(code) : map);
  });
}

test('eval devtools also work in production and as ESM', async (t) => {
  for (const devtool of ['eval', 'eval-source-map']) {
    await buildLikeSources(t, { devtool, mode: 'production' });
    await buildLikeSources(t, { devtool, output: { format: 'esm' } });
  }
});
