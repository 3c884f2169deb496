'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const replace = require('@rollup/plugin-replace');
const { rollup, watch } = require('rollup');
const rsbundle = require('rsbundle/rollup');
const { runScript } = require('./support/chunks.js');
const {
  alias,
  buildWithRollup,
  eventually,
  originOf,
  packages,
  rollupOptions,
  virtualModules,
} = require('./support/hosts.js');
const { project, runNode, writeFiles } = require('./support/project.js');

const script = {
  'src/job.ts': `import { double } from './math';\nconst answer: number = double(21);\nconsole.log('answer', answer);`,
  'src/math.ts': `export const double = (n: number) => n * 2;`,
};
const evaluating = (specifier) => `import code from ${JSON.stringify(specifier)}; (0, eval)(code);`;
const printing = (specifier) => `import value from ${JSON.stringify(specifier)}; console.log(value);`;

test('both modules work with require, a default import and a named import', async () => {
  for (const name of ['rsbundle/rollup', 'rsbundle/vite']) {
    const imported = await import(name);
    assert.equal(imported.default, require(name));
    assert.equal(imported.rsbundle, require(name));
    assert.equal(require(name).rsbundle().name, 'rsbundle');
  }
});

test('bad options are refused', async (t) => {
  assert.throws(() => rsbundle({ prebundle: [3] }), /options\.prebundle must be a list/);
  assert.throws(() => rsbundle({ prebundle: ['./local.js'] }), /options\.prebundle/);
  assert.throws(() => rsbundle({ entry: './a.js' }), /options\.entry/);
  assert.throws(() => rsbundle({ prebundel: ['react'] }), /prebundel.*prebundle/s);
  const dir = project(t, { ...script, 'main.js': printing('./src/job.ts?bundle') });
  await assert.rejects(buildWithRollup(dir, { options: { mode: 'fast' } }), /mode/);
});

test('?bundle gives a script as text, whatever its name', async (t) => {
  const odd = `src/é #1 100% 'a'.ts`;
  const dir = project(t, {
    ...script,
    ...packages({ shout: { 'index.js': `module.exports = (text) => text.toUpperCase();` } }),
    [odd]: `import shout from 'shout'; console.log(shout('a"\`\${b}\\u2028')); import('./job');`,
    'main.js': evaluating(`./${odd}?bundle`),
  });
  const { run, files, warnings } = await buildWithRollup(dir);
  assert.equal(await run(), 'A"`${B}\u2028\nanswer 42');
  assert.equal(files.length, 1);
  assert.deepEqual(warnings, []);
  assert.ok(!files[0].code.includes(dir) && !files[0].code.includes('sourceMappingURL'));
});

for (const format of ['es', 'cjs']) {
  test(`?bundle-url gives the URL of an emitted script with its chunks, in ${format}`, async (t) => {
    const dir = project(t, {
      ...script,
      'src/lazy.ts': `import('./job');`,
      'main.js': printing('./src/lazy?bundle-url'),
    });
    const output = { format, assetFileNames: 'static/[name].[hash][extname]' };
    const { run, files } = await buildWithRollup(dir, { options: { target: 'node' }, output });
    const url = new URL(await run());
    assert.match(url.pathname, /\/dist\/static\/lazy\.[\w-]+\.js$/);
    assert.equal(files.length, 3);
    assert.equal(await runNode([require('node:url').fileURLToPath(url)]), 'answer 42\n');
  });
}

test('output.filename fixes the name of a script, as a service worker needs', async (t) => {
  const dir = project(t, { ...script, 'main.js': printing('./src/job.ts?bundle-url') });
  const { run } = await buildWithRollup(dir, { options: { output: { filename: '[name].js' } } });
  assert.match(await run(), /\/dist\/job\.js$/);
});

test('two files that output.filename gives one name are an error', async (t) => {
  const both = `import a from './a/job.js?bundle-url'; import b from './b/job.js?bundle-url'; console.log(a, b);`;
  const jobs = { 'a/job.js': 'console.log(1)', 'b/job.js': 'console.log(2)', 'outer.js': both };
  for (const main of [both, printing('./outer.js?bundle-url')]) {
    const options = { output: { filename: '[name].js' } };
    await assert.rejects(buildWithRollup(project(t, { ...jobs, 'main.js': main }), { options }), {
      pluginCode: 'OUTPUT_CONFLICT',
      message: /job\.js/,
    });
  }
});

test('?bundle warns of the files that its text cannot hold', async (t) => {
  const dir = project(t, {
    'main.js': printing('./job.js?bundle'),
    'job.js': `new Worker(new URL('./worker.js', import.meta.url));`,
    'worker.js': 'console.log(1)',
  });
  const { warnings } = await buildWithRollup(dir);
  assert.equal(warnings.length, 1);
  assert.match(warnings[0].message, /job\.js is bundled as text.* is left out.*\?bundle-url/);
});

test('each output decides about source maps', async (t) => {
  const main = `export { default as url } from './src/job.ts?bundle-url'; export { default } from './src/job.ts?bundle';`;
  const dir = project(t, { ...script, 'main.js': main });
  const build = await rollup(rollupOptions(dir));
  const [linked, none, hidden, inline] = await Promise.all(
    [true, false, 'hidden', 'inline'].map(async (sourcemap) => {
      const { output } = await build.generate({ dir: path.join(dir, 'dist'), sourcemap });
      const file = output.find(({ fileName }) => /job.*\.js$/.test(fileName));
      const map = output.find(({ fileName }) => fileName === `${file.fileName}.map`)?.source;
      return { file, map, textHasMap: /sourceMappingURL=data:[^\n]*"/.test(output[0].code) };
    }),
  );
  assert.ok(linked.file.source.endsWith(`sourceMappingURL=${path.basename(linked.file.fileName)}.map\n`));
  assert.equal(originOf('console', linked.file.source, linked.map), 'src/job.ts:3:0');
  assert.ok(JSON.parse(linked.map).sources.includes('../../src/job.ts'));
  assert.ok(!none.map && !none.file.source.includes('sourceMappingURL'));
  assert.ok(hidden.map && !hidden.file.source.includes('sourceMappingURL'));
  assert.ok(!inline.map && inline.file.source.includes('sourceMappingURL=data:'));
  assert.deepEqual(
    [linked, none, hidden, inline].map(({ textHasMap }) => textHasMap),
    [true, false, false, true],
  );
});

test("a script uses the host's aliases and virtual modules, and bundles its externals", async (t) => {
  const dir = project(t, {
    ...script,
    ...packages({ kept: { 'index.js': `exports.kept = 'kept';` } }),
    'job.js': `import { double } from '~/math'; import n from 'virtual:n'; import { kept } from 'kept'; console.log(double(n), kept);`,
    'main.js': evaluating('./job.js?bundle') + evaluating('virtual:job?bundle').replaceAll('code', 'other'),
  });
  const before = [
    await alias({ entries: { '~': path.join(dir, 'src') } }),
    virtualModules({ 'virtual:n': 'export default 4', 'virtual:job': `import n from 'virtual:n'; console.log(n)` }),
  ];
  assert.equal(await (await buildWithRollup(dir, { before, external: ['kept'] })).run(), '8 kept\n4');
});

test("the host's replace plugin gives the defines and the mode", async (t) => {
  const dir = project(t, {
    'job.js': `function longName() { return __NAME__; } console.log(longName(), longName.name, process.env.NODE_ENV, OWN);`,
    'main.js': evaluating('./job.js?bundle'),
  });
  const values = { __NAME__: '"host"', 'process.env.NODE_ENV': '"development"' };
  const after = [replace({ preventAssignment: true, values })];
  const { run } = await buildWithRollup(dir, { after, options: { define: { OWN: '1' } } });
  assert.equal(await run(), 'host longName development 1');
});

test('a script may import scripts, but not itself', async (t) => {
  const dir = project(t, {
    ...script,
    'outer.js': `import url from './src/job.ts?bundle-url'; ${evaluating('./src/job.ts?bundle')} console.log(url);`,
    'main.js': printing('./outer.js?bundle-url'),
  });
  const { files } = await buildWithRollup(dir);
  const outer = files.find(({ fileName }) => fileName.includes('outer'));
  const { lines } = runScript(outer.source, { location: { href: `https://example.test/${outer.fileName}` } });
  assert.equal(lines[0], 'answer 42');
  const inner = fs.readFileSync(path.join(dir, 'dist', new URL(lines[1]).pathname), 'utf8');
  assert.deepEqual(runScript(inner).lines, ['answer 42']);

  writeFiles(dir, { 'src/job.ts': printing('../outer.js?bundle') });
  await assert.rejects(buildWithRollup(dir), /cannot contain itself: outer\.js → src\/job\.ts → outer\.js/);
});

test('errors and warnings reach Rollup with position and frame', async (t) => {
  const dir = project(t, {
    ...script,
    'src/math.ts': `\nexport const = 1;`,
    'main.js': printing('./src/job.ts?bundle'),
  });
  const file = path.join(dir, 'src/math.ts');
  await assert.rejects(buildWithRollup(dir), (error) => {
    assert.deepEqual([error.plugin, error.pluginCode, error.id], ['rsbundle', 'SYNTAX_ERROR', file]);
    assert.deepEqual(error.loc, { file, line: 2, column: 13 });
    assert.match(error.frame, /export const = 1/);
    assert.ok(error.watchFiles.includes(file));
    return true;
  });

  writeFiles(dir, { 'src/math.ts': `import * as self from './math';\nexport const double = self.nothing;` });
  const { warnings } = await buildWithRollup(dir);
  assert.deepEqual(
    warnings.map(({ pluginCode, loc }) => [pluginCode, loc.file, loc.line]),
    [['MISSING_MEMBER', file, 2]],
  );

  writeFiles(dir, { 'main.js': printing('./absent.ts?bundle') });
  await assert.rejects(buildWithRollup(dir), { code: 'UNRESOLVED_IMPORT' });
});

test('in watch mode an edit to any bundled file rebuilds, also after a failure', async (t) => {
  const dir = project(t, {
    ...script,
    ...packages({
      counter: { 'index.js': `exports.start = require('./start.js');`, 'start.js': 'module.exports = 1;' },
    }),
    'main.js': `import { start } from 'counter'; console.log(start); ${evaluating('./src/job.ts?bundle')}`,
  });
  const file = path.join(dir, 'dist/main.mjs');
  const watcher = watch({ ...rollupOptions(dir, { options: { prebundle: ['counter'] } }), output: { file } });
  t.after(() => watcher.close());
  let state = '';
  watcher.on('event', async ({ code, error, result }) => {
    await result?.close();
    if (code === 'ERROR') state = error.message;
    if (code === 'BUNDLE_END') state = await runNode([file]).catch(String);
  });
  const after = (files, pattern) => {
    writeFiles(dir, files);
    return eventually(() => state, pattern);
  };
  await after({}, /^1\nanswer 42/);
  await after({ 'src/math.ts': 'export const double = (n: number) => n * 3;' }, /answer 63/);
  await after({ 'src/math.ts': 'export const double = (' }, /math\.ts/);
  await after({ 'src/math.ts': 'export const double = (n: number) => n * 4;' }, /answer 84/);
  await after({ 'node_modules/counter/start.js': 'module.exports = 2;' }, /^2\nanswer 84/);
});

test('one plugin serves several builds at once', async (t) => {
  const dir = project(t, {
    ...packages({ a: { 'index.js': `exports.name = 'a';` }, b: { 'index.js': `exports.name = 'b';` } }),
    'a.js': `import { name } from 'a'; console.log(name);`,
    'b.js': `import { name } from 'b'; console.log(name);`,
  });
  const plugins = [rsbundle({ context: dir, prebundle: ['a', 'b'] })];
  const builds = await Promise.all(['a.js', 'b.js'].map((name) => rollup({ input: path.join(dir, name), plugins })));
  const outputs = await Promise.all(builds.map((build) => build.generate({ format: 'iife' })));
  assert.deepEqual(
    outputs.map(({ output }) => runScript(output[0].code).lines),
    [['a'], ['b']],
  );
});
