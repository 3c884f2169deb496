'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { promisify } = require('node:util');
const original = require('clean-webpack-plugin');
const webpack = require('webpack');
const { CleanWebpackPlugin, CopyPlugin, HtmlWebpackPlugin, bundle, bundleSync, watch } = require('..');
const { project, writeFiles } = require('./support/project.js');

const stale = ['.hidden', 'js/main.js', 'js/old.js', 'keep/deep/a.txt', 'old/b.txt', 'robots.txt'];
const files = { 'src/a.js': 'console.log(1)', ...Object.fromEntries(stale.map((name) => [`dist/${name}`, 'stale'])) };

const listing = (dir, folder = 'dist') =>
  fs
    .readdirSync(path.join(dir, folder), { recursive: true })
    .map((name) => name.replaceAll(path.sep, '/'))
    .sort();

function configFor(dir, { output, ...rest } = {}) {
  const defaults = { path: path.join(dir, 'dist'), filename: 'js/[name].js' };
  return { context: dir, mode: 'none', entry: './src/a.js', output: { ...defaults, ...output }, ...rest };
}

const byPlugin = (options) => (Plugin) => ({
  plugins: [new Plugin({ dangerouslyAllowCleanPatternsOutsideProject: true, dry: false, ...options })],
});

const likeWebpack = {
  'output.clean': () => ({ output: { clean: true }, devtool: 'source-map' }),
  'keep as a prefix': () => ({ output: { clean: { keep: 'keep/deep' } } }),
  'keep as a RegExp': () => ({ output: { clean: { keep: /\.txt$/ } } }),
  'keep as a function': () => ({ output: { clean: { keep: (name) => name === 'keep' } } }),
  CleanWebpackPlugin: byPlugin({}),
  'patterns that spare': byPlugin({ cleanOnceBeforeBuildPatterns: ['**/*', '!robots*', '!keep/**'] }),
  'patterns that pick': byPlugin({ cleanOnceBeforeBuildPatterns: ['old', 'js/*.js'] }),
  'patterns for every build': byPlugin({ cleanOnceBeforeBuildPatterns: [], cleanAfterEveryBuildPatterns: ['js/*'] }),
  'unprotected outputs': (Plugin) => ({
    ...byPlugin({ cleanAfterEveryBuildPatterns: ['**/*.map'], protectWebpackAssets: false })(Plugin),
    devtool: 'source-map',
  }),
};

for (const [name, settings] of Object.entries(likeWebpack)) {
  test(`${name} leaves what webpack leaves`, async (t) => {
    const left = async (build, Plugin) => {
      const dir = project(t, files);
      await build(configFor(dir, settings(Plugin)));
      return listing(dir);
    };
    const expected = await left(promisify(webpack), original.CleanWebpackPlugin);
    assert.deepEqual(await left(bundle, original.CleanWebpackPlugin), expected);
    assert.deepEqual(await left(bundleSync, CleanWebpackPlugin), expected);
  });
}

test('nothing is removed by a build that fails, is dry, or does not write', async (t) => {
  const dir = project(t, files);
  const before = listing(dir);
  const output = { clean: true };
  const late = { name: 'late', generateBundle: { order: 'post', handler: () => assert.fail('too late') } };
  await assert.rejects(bundle(configFor(dir, { output, entry: './src/absent.js' })));
  await assert.rejects(bundle(configFor(dir, { plugins: [new CleanWebpackPlugin(), late] })), /too late/);
  await assert.rejects(bundle(configFor(dir, { output: { clean: { keep: 5 } } })), /INVALID_CONFIG/);
  await bundle(configFor(dir, { output, write: false }));
  await bundle(configFor(dir, { output: { ...output, path: undefined } }));
  const { warnings } = await bundle(configFor(dir, { output: { clean: { dry: true } } }));
  assert.equal(warnings.filter(({ message }) => /would be removed/.test(message)).length, stale.length - 2);
  assert.deepEqual(listing(dir), before);
});

test("pages, copies and other plugins' files stay", async (t) => {
  const dir = project(t, { ...files, 'public/robots.txt': 'new' });
  const reporter = { name: 'reporter', buildEnd: () => writeFiles(dir, { 'dist/report.json': {} }) };
  const plugins = [
    new CleanWebpackPlugin(),
    new HtmlWebpackPlugin(),
    new CopyPlugin({ patterns: ['public'] }),
    reporter,
  ];
  await bundle(configFor(dir, { plugins }));
  assert.deepEqual(listing(dir), ['index.html', 'js', 'js/main.js', 'report.json', 'robots.txt']);
});

test('links are removed, and not followed', async (t) => {
  const dir = project(t, { ...files, 'precious/photo.txt': 'only copy' });
  fs.symlinkSync(path.join(dir, 'precious'), path.join(dir, 'dist/old/link'), 'junction');
  fs.symlinkSync(path.join(dir, 'precious/photo.txt'), path.join(dir, 'dist/photo.txt'));
  fs.symlinkSync(path.join(dir, 'nowhere'), path.join(dir, 'dist/broken'));
  await bundle(configFor(dir, { plugins: [new CleanWebpackPlugin({ cleanOnceBeforeBuildPatterns: ['old/link/*'] })] }));
  await bundle(configFor(dir, { output: { clean: true } }));
  assert.deepEqual(listing(dir), ['.hidden', 'js', 'js/main.js']);
  assert.deepEqual(listing(dir, 'precious'), ['photo.txt']);
});

test('a folder that holds the project, its sources or its config is refused', async (t) => {
  const dir = project(t, { ...files, 'app/b.js': '', 'conf/webpack.config.js': '', 'public/index.html': 'template' });
  fs.symlinkSync(path.join(dir, 'src'), path.join(dir, 'alias'), 'junction');
  const before = listing(dir, '.');
  const into = (folder, rest) => configFor(dir, { output: { path: path.join(dir, folder), clean: true }, ...rest });
  const page = new HtmlWebpackPlugin({ template: 'public/index.html', filename: 'page.html' });
  const configs = [
    into('.'),
    into('.', { context: path.join(dir, 'app'), entry: './b.js' }),
    into('src'),
    into('alias'),
    into('conf'),
    into('public', { plugins: [page] }),
    configFor(dir, { output: { path: path.join(dir, 'src') }, plugins: [new original.CleanWebpackPlugin()] }),
    configFor(dir, { plugins: [new CleanWebpackPlugin({ cleanOnceBeforeBuildPatterns: ['../app/*'] })] }),
    configFor(dir, { plugins: [new CleanWebpackPlugin({ cleanAfterEveryBuildPatterns: [path.join(dir, 'app')] })] }),
  ];
  for (const config of configs) await assert.rejects(bundle(config), ({ errors }) => errors[0].code === 'UNSAFE_CLEAN');
  assert.deepEqual(listing(dir, '.'), before);
});

test('a rebuild removes what only the last build wrote', async (t) => {
  const dir = project(t, files);
  let built = () => {};
  const nextBuild = () =>
    new Promise((resolve, reject) => (built = (error, result) => (error ? reject(error) : resolve(result))));
  const config = configFor(dir, { output: { filename: '[contenthash].js' }, plugins: [new CleanWebpackPlugin()] });
  const first = nextBuild();
  const watcher = watch(config, (...outcome) => built(...outcome));
  t.after(() => watcher.close());
  await first;
  const second = nextBuild();
  writeFiles(dir, { 'dist/mine.txt': 'added later', 'src/a.js': 'console.log(2)' });
  const { files: outputs } = await second;
  assert.deepEqual(listing(dir), [outputs[0].fileName, 'mine.txt']);
});

test('a rebuild does not clean a file that a plugin has renamed', async (t) => {
  const dir = project(t, { 'src/a.js': 'console.log(1)', 'src/b.js': 'console.log(2)' });
  const renames = { name: 'renames', generateBundle: (_, output) => void (output['js/b.js'].fileName = 'renamed.js') };
  const config = configFor(dir, {
    entry: { a: './src/a.js', b: './src/b.js' },
    output: { clean: true },
    plugins: [renames],
  });
  let builds = 0;
  await new Promise((resolve, reject) => {
    const watcher = watch(config, (error) => {
      if (error) reject(error);
      else if (++builds === 1) writeFiles(dir, { 'src/a.js': 'console.log(3)' });
      else resolve();
    });
    t.after(() => watcher.close());
  });
  assert.deepEqual(listing(dir), ['js', 'js/a.js', 'renamed.js']);
});

test('a misspelt option of cleaning gets a suggestion', async (t) => {
  await assert.rejects(
    bundle(configFor(project(t, files), { output: { clean: { kepe: 'a' } } })),
    /Did you mean "keep"/,
  );
});
