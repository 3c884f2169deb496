'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { promisify } = require('node:util');
const OriginalCopy = require('copy-webpack-plugin');
const webpack = require('webpack');
const { CopyPlugin, CopyWebpackPlugin, bundle, bundleSync, watch } = require('..');
const { project, writeFiles } = require('./support/project.js');

const files = {
  'a.js': 'console.log(1)',
  'public/.well-known': 'dot',
  'public/index.html': 'page',
  'public/LICENSE': 'licence',
  "public/it's (é) [1] 100%.txt": 'odd',
  'public/deep/er/note.txt': 'note',
  'public/bytes.bin': Uint8Array.of(0, 255, 254, 13, 10),
  'other/note.txt': 'other',
};

/** Every file but the bundle, with its bytes. */
function copiesIn(folder) {
  const names = fs.readdirSync(folder, { recursive: true }).filter((name) => name !== 'main.js');
  const copies = names.filter((name) => fs.statSync(path.join(folder, name)).isFile());
  return Object.fromEntries(copies.map((name) => [name, fs.readFileSync(path.join(folder, name), 'latin1')]));
}

function configFor(dir, plugin, folder = 'dist') {
  return { context: dir, mode: 'none', entry: './a.js', output: { path: path.join(dir, folder) }, plugins: [plugin] };
}

const likeWebpack = {
  'a folder': () => ['public'],
  'a folder, into another': () => [{ from: 'public', to: 'static', globOptions: { ignore: ['**/index.html'] } }],
  'a folder without its dot files': () => [{ from: 'public/', globOptions: { dot: false } }],
  files: () => [
    'public/LICENSE',
    "public/it's (é) [1] 100%.txt",
    { from: 'other/note.txt', to: 'docs' },
    { from: 'other/note.txt', to: 'docs/renamed.md' },
    { from: 'other/note.txt', to: 'v1.0/' },
    { from: 'other/note.txt', to: 'NOTICE', toType: 'file' },
    { from: 'other/note.txt', to: 'v2.0', toType: 'dir' },
  ],
  globs: () => [
    'public/*',
    { from: '**/*.txt', context: 'public', to: 'text' },
    { from: 'public/*.{html,bin}', to: 'few' },
  ],
  'absolute paths': (dir, output) => [
    { from: path.join(dir, 'other'), to: path.join(output, 'there') },
    { from: `${dir.replaceAll(path.sep, '/')}/public/**/*.txt`, globOptions: { ignore: [`${dir}/public/deep/**`] } },
  ],
  'templates and functions': () => [
    { from: 'public/**/*.txt', to: 'flat/[name].copy[ext]' },
    { from: 'public/deep', to: 'tree/[path][base]' },
    {
      from: 'other',
      to: async ({ absoluteFilename }) => `by/${path.basename(path.dirname(absoluteFilename))}/[name][ext]`,
    },
  ],
  'a name with a query': () => [{ from: 'other', to: '[name][ext]?v=[contenthash]' }],
  'filters and transforms': () => [
    { from: 'public', filter: async (file) => file.endsWith('.txt'), transform: (content) => `<${content}>` },
    { from: 'other', transform: { transformer: async (content, file) => content + path.extname(file), cache: false } },
    {
      from: '{public,other}/**/note.txt',
      to: 'all.txt',
      transformAll: (all) =>
        all
          .map((f) => `${f.sourceFilename}=${f.data}`)
          .sort()
          .join(),
    },
  ],
  clashes: () => [
    { from: 'other/note.txt', to: 'first.txt' },
    { from: 'public/LICENSE', to: 'first.txt' },
    { from: 'other/note.txt', to: 'forced.txt', force: true, priority: 1 },
    { from: 'public/LICENSE', to: 'forced.txt', force: true },
    { from: 'absent', noErrorOnMissing: true },
  ],
};

for (const [name, patternsFor] of Object.entries(likeWebpack)) {
  test(`copies ${name} as webpack does`, async (t) => {
    const dir = project(t, files);
    const copied = async (build, Plugin, folder) => {
      const output = path.join(dir, folder);
      await build(configFor(dir, new Plugin({ patterns: patternsFor(dir, output) }), folder));
      return copiesIn(output);
    };
    const expected = await copied(promisify(webpack), OriginalCopy, 'webpack');
    assert.notDeepEqual(expected, {});
    assert.deepEqual(await copied(bundle, OriginalCopy, 'original'), expected);
    assert.deepEqual(await copied(bundle, CopyWebpackPlugin, 'own'), expected);
  });
}

test('copies are in the result, are watched, and can be named by their content', (t) => {
  const dir = project(t, files);
  const plugin = new CopyPlugin({ patterns: [{ from: 'other', to: '[name].[contenthash:6][ext]' }] });
  const build = () => bundleSync({ ...configFor(dir, plugin), write: false });
  const { files: outputs, watchFiles } = build();
  assert.match(outputs[1].fileName, /^note\.[\da-f]{6}\.txt$/);
  assert.equal(Buffer.from(outputs[1].source).toString(), 'other');
  for (const name of ['other', 'other/note.txt']) assert.ok(watchFiles.includes(path.join(dir, name)), name);
  fs.writeFileSync(path.join(dir, 'other/note.txt'), 'edited');
  assert.notEqual(build().files[1].fileName, outputs[1].fileName);
  assert.ok(!fs.existsSync(path.join(dir, 'dist')));
});

test('a built file wins over a copy, with a warning', async (t) => {
  const dir = project(t, files);
  const { warnings } = await bundle(configFor(dir, new CopyPlugin({ patterns: [{ from: 'other', to: 'main.js' }] })));
  assert.match(warnings[0].message, /main\.js is not copied/);
  assert.match(fs.readFileSync(path.join(dir, 'dist/main.js'), 'utf8'), /console/);
});

test('a copy of the project leaves out the last build', async (t) => {
  const dir = project(t, files);
  const config = configFor(dir, new CopyPlugin({ patterns: ['**/*.txt'] }));
  assert.equal((await bundle(config)).files.length, (await bundle(config)).files.length);
});

test('a failed copy writes nothing', async (t) => {
  const dir = project(t, files);
  const cause = new Error('bad file');
  const attempt = (...patterns) => bundle(configFor(dir, new CopyPlugin({ patterns })));
  await assert.rejects(attempt('public', 'absent'), /nothing to copy from absent[^]*noErrorOnMissing/);
  await assert.rejects(attempt({ from: 'other', transform: () => Promise.reject(cause) }), { cause });
  await assert.rejects(attempt({ from: 'other', transform() {} }), /a string or a Buffer/);
  await assert.rejects(attempt({ from: 'other', flatten: true }), /flatten is not a known option/);
  await assert.rejects(attempt({ from: 'other', to: '../other', transform: () => 'lost' }), /OUTPUT_CONFLICT/);
  assert.ok(!fs.existsSync(path.join(dir, 'dist')));
  assert.equal(fs.readFileSync(path.join(dir, 'other/note.txt'), 'utf8'), 'other');
});

test('a watcher copies a file that is added to a subfolder', async (t) => {
  const dir = project(t, files);
  let watcher;
  t.after(() => watcher.close());
  await new Promise((resolve, reject) => {
    watcher = watch(configFor(dir, new CopyPlugin({ patterns: ['public'] })), (error) => {
      if (error) reject(error);
      else if (fs.existsSync(path.join(dir, 'dist/deep/er/new.txt'))) resolve();
      else writeFiles(dir, { 'public/deep/er/new.txt': 'new' });
    });
  });
  assert.equal(fs.readFileSync(path.join(dir, 'dist/deep/er/new.txt'), 'utf8'), 'new');
});
