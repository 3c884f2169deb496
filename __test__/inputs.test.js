// No build replaces or removes a file that went into it.
'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { describe, test } = require('node:test');
const { CopyPlugin, HtmlWebpackPlugin, bundle } = require('..');
const { cliProject } = require('./support/cli.js');
const { project } = require('./support/project.js');

const sources = { 'src/index.js': 'console.log(1)' };

function assertIntact(dir, files) {
  const found = fs.readdirSync(dir, { recursive: true }).filter((name) => fs.statSync(path.join(dir, name)).isFile());
  const contents = found.map((name) => [name.replaceAll(path.sep, '/'), fs.readFileSync(path.join(dir, name), 'utf8')]);
  assert.deepEqual(Object.fromEntries(contents), files);
}

describe('the files that plugins read', () => {
  const files = {
    ...sources,
    'index.html': '<script type="module" src="./src/index.js"></script>',
    'icon.svg': '<svg/>',
    'notes.txt': 'notes',
  };
  const watchesNotes = (dir) => ({
    name: 'notes',
    buildStart() {
      this.addWatchFile(path.join(dir, 'notes.txt'));
      this.emitFile({ type: 'asset', name: 'out.txt', source: 'other' });
    },
    generateBundle(_, output) {
      Object.values(output).find(({ name }) => name === 'out.txt').fileName = 'notes.txt';
    },
  });
  const cases = {
    'an entry page': () => ({ entry: './index.html' }),
    'a template': () => ({ plugins: [new HtmlWebpackPlugin({ template: 'index.html' })] }),
    'a favicon': () => ({ plugins: [new HtmlWebpackPlugin({ filename: 'page.html', favicon: 'icon.svg' })] }),
    'a copied file': () => ({ plugins: [new CopyPlugin({ patterns: [{ from: 'notes.txt', transform: () => 'x' }] })] }),
    'a file that a Rollup plugin watches': (dir) => ({ plugins: [watchesNotes(dir)] }),
  };
  for (const [name, configFor] of Object.entries(cases)) {
    test(`${name} is not overwritten`, async (t) => {
      const dir = project(t, files);
      await assert.rejects(bundle({ context: dir, output: { path: dir }, ...configFor(dir) }), /OUTPUT_CONFLICT/);
      assertIntact(dir, files);
    });
  }
});

describe("the config's own files", () => {
  const empty = 'module.exports = {};';
  const required = { 'webpack.config.js': 'module.exports = require("./build/base.js");', 'build/base.js': empty };
  const imported = {
    'rsbundle.config.mjs': 'export { default } from "./build/base.mjs";',
    'build/base.mjs': 'export default {};',
  };
  const extended = { 'rsbundle.config.json': '{ "extends": "./base.json" }', 'base.json': '{}' };
  const cases = {
    'the config is not overwritten': [required, '-o webpack.config.js', /OUTPUT_CONFLICT/],
    'nor from another folder': [required, '--output-filename ../webpack.config.js', /OUTPUT_CONFLICT/],
    'nor through the name of an entry': [
      { 'webpack.config.js': 'module.exports = { entry: { "../webpack.config": "./src/index.js" } };' },
      '--mode development',
      /OUTPUT_CONFLICT/,
    ],
    'a required file is not overwritten': [required, '-o build/base.js', /OUTPUT_CONFLICT/],
    'an imported file is not overwritten': [imported, '-o build/base.mjs', /OUTPUT_CONFLICT/],
    'a config of any name is not cleaned': [
      { 'build/a.js': empty },
      '-c build/a.js -o build --output-clean',
      /UNSAFE_CLEAN/,
    ],
    'a required file is not cleaned': [required, '-o build --output-clean', /UNSAFE_CLEAN/],
    'an extended file is not overwritten': [extended, '-o . --output-filename base.json', /OUTPUT_CONFLICT/],
  };
  for (const [name, [configs, line, expected]] of Object.entries(cases)) {
    test(name, (t) => {
      const files = { ...sources, ...configs };
      const { root, cli } = cliProject(t, files);
      const { status, stderr } = cli(...line.split(' '));
      assert.match(stderr, expected);
      assert.equal(status, 1);
      assertIntact(root, files);
    });
  }

  test('an output beside the config is written, with its map', (t) => {
    const { build, run, list } = cliProject(t, { ...sources, ...required });
    build('-o', 'build/out.js', '--devtool', 'source-map');
    assert.deepEqual(list('build'), ['base.js', 'out.js', 'out.js.map']);
    assert.equal(run('build/out.js'), '1');
  });

  test('a manifest of the last build is no input', (t) => {
    const { build, list } = cliProject(t, {
      ...sources,
      'webpack.config.js': 'require("./dist/manifest.json"); module.exports = { output: { clean: true } };',
      'dist/manifest.json': '{}',
    });
    build();
    assert.deepEqual(list('dist'), ['main.js']);
  });
});
