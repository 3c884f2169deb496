'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { TraceMap, decodedMappings, originalPositionFor, sourceContentFor } = require('@jridgewell/trace-mapping');
const acorn = require('acorn');
const ts = require('typescript');
const { build, inMode, project, runNode } = require('./support/project');

/** The line (from 1) and UTF-16 column (from 0) of an offset. */
function positionAt(text, offset) {
  const lines = text.slice(0, offset).split(/\r\n|[\n\r\u2028\u2029]/);
  return { line: lines.length, column: lines.at(-1).length };
}

/**
 * Sources are marked with tokens that survive minifying: properties named `probe1`, and strings such as 'probe2'.
 * Each of them must be in the output, and map back to exactly where it was written.
 */
function assertProbesMapBack({ code, map }, files) {
  const probes = (text) => text.matchAll(/["'`]?probe(\d+)/g);
  const expected = {};
  for (const [file, text] of Object.entries(files)) {
    for (const match of probes(text)) expected[match[1]] = { source: `../${file}`, ...positionAt(text, match.index) };
  }
  const trace = new TraceMap(map);
  const actual = {};
  for (const match of probes(code)) {
    const { source, line, column } = originalPositionFor(trace, positionAt(code, match.index));
    actual[match[1]] = { source, line, column };
  }
  assert.notDeepEqual(expected, {});
  assert.deepEqual(actual, expected);
}

async function mapped(t, files, mode, config) {
  const entry = `./${Object.keys(files)[0]}`;
  return (await build(project(t, files), inMode(mode, { entry, devtool: 'source-map', ...config }))).result;
}

const mixed = {
  'src/entry.js': `#!/usr/bin/env node
import { aVeryLongImportedName as f } from './typed.ts'; import old from './old.cjs';
import * as ns from './view.jsx';
const value = f(old).probe1(f, old.probe2(), ns.view).probe3('probe4');

/* a comment
   of two lines */ sink.probe5(\`a template
of two lines\`, value).probe6(process.env.NODE_ENV).probe7({ value, f }, 'probe8');`,
  'src/typed.ts': `
interface Erased { member: string }
export const unused = () => { sink.dropped(); };
const value: Erased = sink.probe10<string>(1 as number).probe11();
enum Kind { A = sink.probe12() }
export function aVeryLongImportedName<T>(input: T): T {
\treturn value!.probe13(input, Kind).probe14('probe15');
}`,
  'src/old.cjs': `const os = require('node:os'); module.exports = os.probe20(__dirname).probe21(require('node:path')).probe22();`,
  'src/view.jsx': `export const view = (\n  <p title={sink.probe30()}>\n    text {sink.probe31()}\n  </p>\n);`,
  'node_modules/react/jsx-runtime.js': 'exports.jsx = exports.jsxs = (...args) => sink(args);',
  'node_modules/react/jsx-dev-runtime.js': 'exports.jsxDEV = (...args) => sink(args);',
};

for (const mode of ['esm', 'cjs', 'iife', 'dev', 'min']) {
  test(`tokens map back exactly in mode ${mode}, past renamed, rewritten and dropped code`, async (t) => {
    assertProbesMapBack(await mapped(t, mixed, mode), mixed);
  });
}

const awkwardText = {
  'columns count UTF-16 units': `const é𠮷 = sink('😀 é 漢', /* 😀😀 */ sink.probe1()); é𠮷.probe2('😀').probe3(\`😀\n😀\`).probe4(é𠮷);`,
  'CRLF is one line break':
    'sink.probe1();\r\n\r\n/* a\r\nb */ sink.probe2(`c\r\nd`).probe3();\r\n  sink.probe4();\r\n',
  'a long line keeps its columns': `sink(${'sink.x, '.repeat(3000)}sink.probe1()).probe2();`,
};
for (const [title, text] of Object.entries(awkwardText)) {
  test(title, async (t) => {
    const files = { 'entry.js': `import './text.js'; sink.probe9();`, 'text.js': text };
    for (const mode of ['esm', 'dev', 'min']) assertProbesMapBack(await mapped(t, files, mode), files);
  });
}

test('every mapping lies inside the output and its source, in order', async (t) => {
  for (const mode of ['dev', 'min']) {
    const { code, map } = await mapped(t, mixed, mode);
    const trace = new TraceMap(map);
    const lines = code.split('\n');
    const sources = trace.sourcesContent.map((text) => text.split('\n'));
    assert.ok(decodedMappings(trace).flat().length > 50);
    decodedMappings(trace).forEach((segments, line) => {
      for (const [column, source, sourceLine, sourceColumn] of segments) {
        assert.ok(column <= lines[line].length, `output ${line}:${column}`);
        if (source !== undefined) assert.ok(sourceColumn <= sources[source][sourceLine].length, `source ${sourceLine}`);
      }
    });
  }
});

test('names give the source spelling of renamed variables', async (t) => {
  const files = {
    'entry.js': `import './other.js'; let total = sink(); function add(amount) { total += amount; return [total, amount]; } sink(add, add);`,
    'other.js': 'export let total = sink(); sink(() => total++);',
  };
  for (const [mode, expected] of Object.entries({ esm: ['total'], min: ['add', 'amount', 'total'] })) {
    const { code, map } = await mapped(t, files, mode);
    const trace = new TraceMap(map);
    const renamed = new Set();
    for (const token of acorn.tokenizer(code, { ecmaVersion: 'latest', locations: true })) {
      if (token.type !== acorn.tokTypes.name) continue;
      const { name, source, column } = originalPositionFor(trace, token.loc.start);
      if (!name || name === token.value) continue;
      assert.ok(sourceContentFor(trace, source).startsWith(name, column), `${name} is not at ${source}:${column}`);
      renamed.add(name);
    }
    assert.deepEqual([...renamed].toSorted(), expected);
  }
});

test('sources are relative to the map, and their content is exact', async (t) => {
  const text = 'console.log("\\\\ \t \u0001 😀 </script>");\r\n// "quoted"\n';
  const dir = project(t, { 'src/index.js': text });
  const { result, file } = await build(dir, { devtool: 'source-map', output: { filename: 'js/[name].cjs' } });
  const { version, sources, sourcesContent } = JSON.parse(fs.readFileSync(`${file}.map`, 'utf8'));
  assert.deepEqual([version, sources, sourcesContent], [3, ['../../src/index.js'], [text]]);
  assert.match(result.code, /\n\/\/# sourceMappingURL=main\.cjs\.map\n?$/);
});

for (const [form, encode] of Object.entries({ text: String, 'an object': JSON.parse })) {
  test(`a map that load returns as ${form} is composed with the bundle's`, async (t) => {
    const original = `type A = 1;\n\n\ninterface B {}\nconst é: A = sink.probe1<B>('😀' as string).probe2();\n\n        sink.probe3(é);`;
    const files = { 'src/entry.js': `import './built.js'; sink.probe4();`, 'src/original.ts': original };
    const compilerOptions = { target: 'es2022', sourceMap: true, inlineSources: true };
    const { outputText, sourceMapText } = ts.transpileModule(original, { fileName: 'original.ts', compilerOptions });
    const load = (id) => (id.endsWith('built.js') ? { code: outputText, map: encode(sourceMapText) } : null);
    for (const mode of ['esm', 'min']) {
      const result = await mapped(t, { ...files, 'src/built.js': '' }, mode, { load });
      assertProbesMapBack(result, files);
      assert.equal(sourceContentFor(new TraceMap(result.map), '../src/original.ts'), original);
    }
  });
}

const small = { 'src/index.js': `sink.probe1();\n//# sourceMappingURL=stale.js.map\n` };
const devtools = [
  ['source-map', { comment: 'file', content: true }],
  ['hidden-source-map', { comment: 'none', content: true }],
  ['nosources-source-map', { comment: 'file', content: false }],
  ['hidden-nosources-source-map', { comment: 'none', content: false }],
  ['inline-source-map', { comment: 'inline', content: true }],
  ['inline-nosources-source-map', { comment: 'inline', content: false }],
];
for (const [devtool, { comment, content }] of devtools) {
  test(`devtool ${devtool}`, async (t) => {
    const { result, file } = await build(project(t, small), inMode('cjs', { devtool }));
    const urls = [...result.code.matchAll(/\/\/# sourceMappingURL=(.*)/g)].map((match) => match[1]);
    assert.equal(fs.existsSync(`${file}.map`), comment !== 'inline');
    let { map } = result;
    if (comment === 'inline') {
      assert.equal(urls.length, 1);
      map = Buffer.from(urls[0].match(/^data:application\/json;.*base64,(.*)/)[1], 'base64').toString();
    } else {
      assert.deepEqual(urls, comment === 'file' ? ['main.cjs.map'] : []);
    }
    assertProbesMapBack({ code: result.code.replace(/\/\/# .*/, ''), map }, small);
    assert.equal(map.includes('sink.probe1()'), content);
  });
}

test('without a devtool there is no map, and no comment that points at one', async (t) => {
  const { result, file } = await build(project(t, small), inMode('cjs', { devtool: false }));
  assert.deepEqual([result.map, result.files[0].map], [null, null]);
  assert.doesNotMatch(result.code, /sourceMappingURL/);
  assert.deepEqual(fs.readdirSync(path.dirname(file)), ['main.cjs']);
});

test("Node's stack traces point into the sources", async (t) => {
  const dir = project(t, {
    'src/index.ts': `import { fail } from './fail';\n\ntry { fail(); } catch (error) { console.log((error as Error).stack); }`,
    'src/fail.ts': `type Never = never;\n\nexport function fail(): Never {\n  throw new Error('here');\n}`,
  });
  for (const mode of ['dev', 'min']) {
    const { file } = await build(dir, inMode(mode, { devtool: 'source-map' }));
    assert.match(await runNode(['--enable-source-maps', file]), /fail\.ts:4:9\b[^]*index\.ts:3:7\b/);
  }
});
