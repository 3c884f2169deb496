'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { onlyError } = require('./support/outcome');
const { assertLikeRollup, buildWith, runWith } = require('./support/plugins');
const { linkPackages, project, runNode } = require('./support/project');

const official = (name) => require(`@rollup/plugin-${name}`);

test('alias', async (t) => {
  const { default: alias } = await import('@rollup/plugin-alias');
  const files = {
    'main.js': 'import a from "@/a"; import b from "b!"; console.log(a, b);',
    'src/a.js': 'export default 1',
    'b.js': 'export default 2',
  };
  const { stdout } = await assertLikeRollup(t, files, (_, dir) => [
    alias({
      entries: [
        { find: '@', replacement: path.join(dir, 'src') },
        { find: /^(.*)!$/, replacement: './$1.js' },
      ],
    }),
  ]);
  assert.equal(stdout, '1 2');
});

test('replace, in TypeScript and JSON too', async (t) => {
  const files = {
    'main.js': 'import a from "./a.ts"; import b from "./b.json"; console.log(a, b);',
    'a.ts': 'export default N as number',
    'b.json': '{ "n": N }',
  };
  const { stdout } = await runWith(t, files, [official('replace')({ preventAssignment: true, N: '42' })]);
  assert.equal(stdout, '42 { n: 42 }');
});

test('json and yaml', async (t) => {
  const files = {
    'main.js':
      'import all, { a } from "./a.json"; import { list } from "./b.yaml"; import n from "./n.json"; console.log(all, a, list, n);',
    'a.json': { a: 1, 'b-c': [2] },
    'n.json': '5',
    'b.yaml': 'list:\n  - one\n  - 2\n',
  };
  for (const options of [{}, { compact: true, preferConst: true }]) {
    const { stdout } = await assertLikeRollup(t, files, () => [official('json')(options), official('yaml')()]);
    assert.equal(stdout, "{ a: 1, 'b-c': [ 2 ] } 1 [ 'one', 2 ] 5");
  }
  const dir = project(t, { ...files, 'a.json': '{' });
  const error = await onlyError(buildWith(dir, [official('json')(), official('yaml')()]), 'PLUGIN_ERROR');
  assert.deepEqual([error.plugin, error.file], ['json', path.join(dir, 'a.json')]);
});

test('with json, require() still gives the value', async (t) => {
  const files = {
    'main.js': 'console.log(require("./list.json"), require("./map.json"));',
    'list.json': [1],
    'map.json': { 'a-b': 2 },
  };
  assert.equal((await runWith(t, files, [official('json')()])).stdout, "[ 1 ] { 'a-b': 2 }");
});

test('virtual, also for the entry', async (t) => {
  const modules = { entry: 'import a from "data.json"; console.log(a);', 'data.json': 'export default "virtual";' };
  assert.equal((await runWith(t, {}, [official('virtual')(modules)], { entry: 'entry' })).stdout, 'virtual');
});

test('inject, in JSX and TypeScript too', async (t) => {
  const files = {
    'main.js': 'import "./view.jsx"; import "./typed.ts"; console.log(shout("js"), ((shout) => shout)("shadowed"));',
    'view.jsx': 'const h = (tag) => tag; console.log(shout(<jsx />));',
    'typed.ts': 'const word: string = "ts"; console.log(shout(word));',
    'shout.js': 'export default (text) => text.toUpperCase();',
  };
  const dir = project(t, files);
  const plugins = [official('inject')({ shout: path.join(dir, 'shout.js') })];
  const { file, result } = await buildWith(dir, plugins, { jsx: { runtime: 'classic', pragma: 'h' } });
  assert.deepEqual(result.warnings, []);
  assert.equal(await runNode([file]), 'JSX\nTS\nJS shadowed\n');
});

test('url', async (t) => {
  const files = {
    'main.js':
      'import small from "./small.png"; import large from "./large.png"; console.log(small); console.log(large);',
    'small.png': Uint8Array.of(0x89, 0xff),
    'large.png': new Uint8Array(100).fill(0xfe),
  };
  const { stdout, dir } = await assertLikeRollup(t, files, (_, dir) => [
    official('url')({ limit: 50, include: `${dir}/*.png` }),
  ]);
  const [small, large] = stdout.split('\n');
  assert.equal(small, 'data:image/png;base64,if8=');
  assert.deepEqual([...fs.readFileSync(path.join(dir, 'dist', large))], [...files['large.png']]);
});

test('babel, with bundled helpers, and its errors', async (t) => {
  const plugins = () => [
    official('babel').babel({
      babelHelpers: 'bundled',
      presets: [[require.resolve('@babel/preset-env'), { targets: 'ie 11' }]],
    }),
  ];
  const main = 'class A { b = [...new Set([1, 1])]; } console.log(new A().b);';
  const { stdout, result } = await assertLikeRollup(t, { 'main.js': main }, plugins);
  assert.equal(stdout, '[ 1 ]');
  assert.doesNotMatch(result.code, /class A/);

  const { plugin, line, column, frame } = await onlyError(
    buildWith(project(t, { 'main.js': '\nlet a = ;' }), plugins()),
    'PLUGIN_ERROR',
  );
  assert.deepEqual([plugin, line, column], ['babel', 2, 8]);
  assert.match(frame, /let a = ;/);
});

test('terser, with hashed chunks', async (t) => {
  const files = {
    'main.js': 'import("./a.js").then((aLongName) => console.log(aLongName.a));',
    'a.js': 'export const a = 6 * 7;',
  };
  const output = { filename: '[contenthash].cjs', chunkFilename: '[contenthash].cjs' };
  const { stdout, result } = await runWith(t, files, [official('terser')({ maxWorkers: 1 })], { output });
  assert.equal(stdout, '42');
  assert.doesNotMatch(result.code, /aLongName|\n./);
});

test('commonjs and node-resolve are skipped, with a notice', async (t) => {
  const files = {
    'main.js': 'import a from "a"; console.log(a);',
    'node_modules/a/index.js': 'module.exports = "cjs";',
  };
  const { stdout, result } = await runWith(t, files, [official('node-resolve').nodeResolve(), official('commonjs')()]);
  assert.equal(stdout, 'cjs');
  assert.deepEqual(
    result.warnings.map(({ code, plugin }) => `${code} ${plugin}`),
    ['SKIPPED_PLUGIN node-resolve', 'SKIPPED_PLUGIN commonjs'],
  );
});

test('rollup-plugin-visualizer', async (t) => {
  const { visualizer } = require('rollup-plugin-visualizer');
  const files = {
    'main.js': 'import a from "./a.js"; console.log(a());',
    'a.js': `export default () => "${'a'.repeat(500)}";`,
  };
  const dir = project(t, files);
  for (const sourcemap of [false, true]) {
    const plugin = visualizer({ emitFile: true, template: 'raw-data', projectRoot: dir, sourcemap });
    const { result } = await buildWith(dir, [plugin], { devtool: 'source-map' });
    const { nodeMetas, nodeParts } = JSON.parse(result.files.find(({ fileName }) => fileName === 'stats.json').source);
    const [a, main] = ['a.js', 'main.js'].map((name) =>
      Object.values(nodeMetas).find(({ id }) => path.basename(id) === name),
    );
    const size = nodeParts[a.moduleParts['main.cjs']].renderedLength;
    assert.ok(size > 500 && size < 600, `a.js takes ${size} bytes`);
    assert.deepEqual([main.isEntry, main.imported.length, a.importedBy.length], [true, 1, 1]);
  }
});

test('a plugin made with unplugin', async (t) => {
  const greeting = require('unplugin').createUnplugin((word) => ({
    name: 'greeting',
    enforce: 'pre',
    resolveId: (id) => (id === 'greeting' ? '\0greeting' : null),
    loadInclude: (id) => id === '\0greeting',
    load: () => `export default "${word}, NAME";`,
    transform: { filter: { code: 'NAME' }, handler: (code) => code.replace('NAME', 'world') },
    buildEnd() {
      this.emitFile({ type: 'asset', fileName: 'word.txt', source: word });
    },
  }));
  const files = { 'main.js': 'import greeting from "greeting"; console.log(greeting);' };
  for (const host of ['rollup', 'vite']) {
    const { stdout, result } = await assertLikeRollup(t, files, () => [greeting[host]('Hello')]);
    assert.deepEqual([stdout, result.files[1].source, result.warnings], ['Hello, world', 'Hello', []]);
  }
});

test('the example plugin', async (t) => {
  const dir = project(t);
  const printed = await runNode([path.join(__dirname, '../examples/plugin/build.js'), dir]);
  assert.match(printed, /^de\.messages: .*No text for goodbye\nWrote main\.js/);
  assert.equal(
    await runNode([path.join(dir, 'main.js')]),
    'de: Grüß Gott, Goodbye\nen: Hello, Goodbye\nfr: Bonjour, Au revoir\n',
  );
  assert.deepEqual(JSON.parse(fs.readFileSync(path.join(dir, 'languages.json'), 'utf8'))[0], {
    language: 'de',
    missing: ['goodbye'],
  });
});

test('real plugins have the type Plugin', async (t) => {
  const source = `import type { Plugin as RollupPlugin } from 'rollup';
    import type { Plugin } from ${JSON.stringify(path.join(__dirname, '../types/plugins.js'))};
    declare const real: RollupPlugin;
    export const plugins: Plugin[] = [real, { name: 'own', transform(code) { this.warn(code.trim(), 0); } }];
    // @ts-expect-error
    export const wrong: Plugin = { name: 'wrong', load: () => 5 };`;
  const dir = project(t, { 'check.ts': source });
  linkPackages(dir);
  const flags = ['--noEmit', '--strict', '--skipLibCheck', '--module', 'node16', '--lib', 'es2023', '--types', 'node'];
  const printed = await runNode([require.resolve('typescript/bin/tsc'), ...flags, 'check.ts'], { cwd: dir }).catch(
    ({ stdout }) => stdout,
  );
  assert.equal(printed, '');
});
