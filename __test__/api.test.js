'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { pathToFileURL } = require('node:url');
const { BundleError, bundle, bundleSync, defineConfig } = require('..');
const { failure, onlyError } = require('./support/outcome');
const { project, runNode, writeFiles } = require('./support/project');

const product = require.resolve('..');
const app = {
  'src/index.js': `import { word } from './word.js'; console.log(word); export const shout = word + '!';`,
  'src/word.js': `export const word = 'héllo 𠮷';`,
  'src/unrelated.js': `console.log('unrelated');`,
};

test('with only a context, src/index becomes a script called main.js and nothing is written', async (t) => {
  const dir = project(t, app);
  const result = await bundle({ context: dir });
  assert.equal(await runNode(['-e', result.code]), 'héllo 𠮷\n');
  assert.equal(result.map, null);
  assert.deepEqual(result.warnings, []);
  assert.deepEqual(
    result.files.map((file) => file.fileName),
    ['main.js'],
  );
  assert.deepEqual(fs.readdirSync(dir), ['src']);
});

test('the first file is the entry chunk, with its imports and exports', async (t) => {
  const dir = project(t, {
    ...app,
    'lib.js': `export { shout } from './src'; export { sep as default } from 'node:path';`,
  });
  const config = { context: dir, entry: './lib.js', target: 'node', devtool: 'source-map', output: { format: 'esm' } };
  const { code, map, files } = await bundle(config);
  const [chunk] = files;
  assert.deepEqual([chunk.type, chunk.fileName, chunk.isEntry], ['chunk', 'main.js', true]);
  assert.deepEqual([chunk.code, chunk.map], [code, map]);
  assert.deepEqual(chunk.exports.toSorted(), ['default', 'shout']);
  assert.ok(Array.isArray(chunk.imports));
  assert.equal(JSON.parse(map).version, 3);
});

test('watchFiles lists what was read, once each, by absolute path', async (t) => {
  const dir = project(t, app);
  const { watchFiles } = await bundle({ context: dir });
  const sources = watchFiles.filter((file) => file.endsWith('.js'));
  assert.deepEqual(sources.toSorted(), [path.join(dir, 'src/index.js'), path.join(dir, 'src/word.js')]);
  assert.ok(watchFiles.every((file) => path.isAbsolute(file)));
});

test('stats give modules, chunks and the time of each phase', async (t) => {
  const { stats, code } = await bundle({ context: project(t, app), mode: 'development' });
  const ids = ['./src/index.js', './src/word.js'];
  assert.deepEqual(stats.modules.map((module) => module.id).toSorted(), ids);
  assert.ok(stats.modules.every((module) => module.size > 0));
  const [{ fileName, name, size, modules }] = stats.chunks;
  assert.deepEqual([fileName, name, size, modules.toSorted()], ['main.js', 'main', Buffer.byteLength(code), ids]);
  for (const phase of ['load', 'link', 'emit']) {
    assert.ok(stats.time[phase] >= 0 && stats.time[phase] <= stats.time.total, phase);
  }
});

test('the result behaves as plain data', async (t) => {
  const result = await bundle({ context: project(t, app), devtool: 'source-map' });
  // The copies come first, while no large string has been read yet.
  const copies = [JSON.parse(JSON.stringify(result)), { ...result }, structuredClone(result)];
  for (const copy of copies) {
    for (const key of ['code', 'map', 'watchFiles', 'warnings', 'stats']) assert.deepEqual(copy[key], result[key], key);
    assert.deepEqual({ ...copy.files[0] }, { ...result.files[0] });
    assert.equal(copy.files[0].code, result.code);
  }
  result.code = 'replaced';
  result.files[0].code = 'also replaced';
  assert.deepEqual([result.code, result.files[0].code], ['replaced', 'also replaced']);
});

test('bundleSync gives the same result, and throws a BundleError', async (t) => {
  const config = { context: project(t, app), devtool: 'source-map' };
  const [sync, promised] = [bundleSync(config), await bundle(config)];
  for (const key of ['code', 'map', 'watchFiles', 'warnings']) assert.deepEqual(sync[key], promised[key], key);
  assert.throws(() => bundleSync({ ...config, entry: './absent.js' }), BundleError);
});

test('a failure is an Error whose message can be read alone', async (t) => {
  const error = await failure(bundle({ context: project(t, { 'src/index.js': `import './absent.js';` }) }));
  assert.ok(error instanceof Error);
  assert.equal(error.name, 'BundleError');
  assert.match(error.message, /absent\.js/);
  assert.match(error.message, /index\.js/);
  assert.equal(JSON.parse(JSON.stringify(error.errors))[0].code, 'UNRESOLVED_IMPORT');
});

test('defineConfig returns its argument, and a build leaves the config as it was', async (t) => {
  const config = {
    context: project(t, app),
    entry: ['./src'],
    output: { format: 'cjs' },
    resolve: { extensions: ['...'] },
  };
  const before = structuredClone(config);
  assert.equal(defineConfig(config), config);
  await bundle(config);
  assert.deepEqual(config, before);
});

test('the API can be imported by name; a build uses the current folder, prints nothing and lets Node exit', async (t) => {
  const dir = project(t, {
    ...app,
    'build.mjs': `
      import { bundle, bundleSync, defineConfig, BundleError } from ${JSON.stringify(pathToFileURL(product))};
      const { code } = await bundle(defineConfig({ load: () => null }));
      console.log(code === bundleSync({}).code, typeof BundleError);`,
  });
  assert.equal(await runNode(['build.mjs'], { cwd: dir }), 'true function\n');
});

test('worker threads can build, one after another has exited', async (t) => {
  const dir = project(t, {
    ...app,
    'workers.cjs': `
      const { Worker, isMainThread } = require('node:worker_threads');
      if (isMainThread) new Worker(__filename).on('exit', () => new Worker(__filename));
      else require(${JSON.stringify(product)}).bundle({ load: () => null }).then((r) => console.log(r.files.length));`,
  });
  assert.equal(await runNode(['workers.cjs'], { cwd: dir }), '1\n1\n');
});

test('the event loop keeps turning while a build runs', async () => {
  let turns = 0;
  let next;
  const turn = () => {
    turns++;
    next = setImmediate(turn);
  };
  turn();
  try {
    await bundle({ context: __dirname, entry: 'lodash-es', output: { format: 'esm' } });
  } finally {
    clearImmediate(next);
  }
  // A build on the main thread would allow a turn or two, however long it took.
  assert.ok(turns > 10, `only ${turns} turns`);
});

test('builds that run at once do not mix', async (t) => {
  const context = project(t, { 'src/index.js': 'console.log(NUMBER);' });
  const results = await Promise.all([1, 2, 3, 4, 5, 6].map((n) => bundle({ context, define: { NUMBER: String(n) } })));
  assert.equal(await runNode(['-e', results.map((result) => result.code).join('\n;')]), '1\n2\n3\n4\n5\n6\n');
});

test('a second build sees changed, new and re-routed files', async (t) => {
  const dir = project(t, { 'src/index.js': `import './a'; import 'pkg';`, 'src/a.js': `console.log('old');` });
  await onlyError(bundle({ context: dir }), 'UNRESOLVED_IMPORT');
  writeFiles(dir, {
    'node_modules/pkg/package.json': { main: 'one.js' },
    'node_modules/pkg/one.js': `console.log('one');`,
    'node_modules/pkg/two.js': `console.log('two');`,
  });
  assert.equal(await runNode(['-e', (await bundle({ context: dir })).code]), 'old\none\n');
  writeFiles(dir, { 'src/a.js': `console.log('new');`, 'node_modules/pkg/package.json': { main: 'two.js' } });
  assert.equal(await runNode(['-e', (await bundle({ context: dir })).code]), 'new\ntwo\n');
});

for (const [name, call] of Object.entries({ bundle, bundleSync })) {
  test(`${name} writes chunks and maps under output.path, making folders and replacing old files`, async (t) => {
    const dir = project(t, { ...app, 'out/js/main.bundle.js': 'stale '.repeat(1000), 'out/keep.txt': 'kept' });
    for (const folder of ['out', 'new/deep']) {
      const output = { path: path.join(dir, folder), filename: 'js/[name].bundle.js' };
      const result = await call({ context: dir, devtool: 'source-map', output });
      assert.equal(result.files[0].fileName, 'js/main.bundle.js');
      assert.equal(fs.readFileSync(path.join(output.path, 'js/main.bundle.js'), 'utf8'), result.code);
      assert.equal(fs.readFileSync(path.join(output.path, 'js/main.bundle.js.map'), 'utf8'), result.map);
    }
    assert.ok(fs.existsSync(path.join(dir, 'out/keep.txt')));
  });
}

test('nothing is written with write: false, or when the build fails', async (t) => {
  const dir = project(t, { ...app, 'broken.js': 'let let;' });
  const output = { path: path.join(dir, 'dist') };
  await bundle({ context: dir, output, write: false });
  await failure(bundle({ context: dir, output, entry: { good: './src', bad: './broken.js' } }));
  assert.equal(fs.existsSync(output.path), false);
});

test('an output folder that cannot be made is reported', async (t) => {
  const dir = project(t, { ...app, taken: 'a file' });
  const error = await onlyError(
    bundle({ context: dir, output: { path: path.join(dir, 'taken/dist') } }),
    'WRITE_FAILED',
  );
  assert.match(error.message, /taken/);
});

test('a signal aborts a build, before it starts or while it runs', async (t) => {
  const dir = project(t, app);
  const output = { path: path.join(dir, 'dist') };
  await onlyError(bundle({ context: dir, output, signal: AbortSignal.abort() }), 'ABORTED');
  const controller = new AbortController();
  await onlyError(
    bundle({ context: dir, output, signal: controller.signal, load: () => controller.abort() }),
    'ABORTED',
  );
  assert.equal(fs.existsSync(output.path), false);
});
