'use strict';

// What a rebuild does again, and the files that plugins and loaders depend on.

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { describe, test } = require('node:test');
const { setTimeout: sleep } = require('node:timers/promises');
const { DefinePlugin } = require('webpack');
const CopyPlugin = require('copy-webpack-plugin');
const HtmlPlugin = require('html-webpack-plugin');
const { linkPackages } = require('./support/project.js');
const { Watched, printed } = require('./support/watch.js');

const modules = {
  'index.js': "import a from './a.js'; import b from './b.js'; console.log(a, b);",
  'a.js': "export default 'a';",
  'b.js': "export default 'b';",
};

/** A rule for `test` whose loader is `run`. */
function loading(app, test, run) {
  app.write({ 'loader.cjs': 'module.exports = function (code) { return this.query.run.call(this, code); };' });
  return { module: { rules: [{ test, loader: app.path('loader.cjs'), options: { run } }] } };
}

describe('only what has changed', { concurrency: 4 }, () => {
  test('is loaded and transformed again', async (t) => {
    const calls = [];
    const note = (step, id) => void calls.push(`${step} ${path.basename(id)}`);
    const app = new Watched(t, modules, (_, self) => ({
      plugins: [{ name: 'spy', transform: (_code, id) => note('transform', id) }],
      ...loading(self, /\.js$/, function (code) {
        note('loader', this.resourcePath);
        return code;
      }),
    }));
    const steps = (name) => ['loader', 'transform'].map((step) => `${step} ${name}`);
    await app.prints('a b');
    assert.equal(calls.splice(0).length, 6);

    app.write({ 'a.js': "export default 'A';" });
    await app.prints('A b');
    assert.deepEqual(calls.splice(0).sort(), steps('a.js'));

    app.write({ 'a.js': "export { default } from './c.js';" });
    await app.fails('UNRESOLVED_IMPORT');
    app.write({ 'c.js': "export default 'c';" });
    await app.prints('c b');
    assert.deepEqual([...new Set(calls)].sort(), [...steps('a.js'), ...steps('c.js')].sort());
  });

  test("is asked of a plugin's load hook and the config's", async (t) => {
    const calls = [];
    const load = (id) => void calls.push(path.basename(id));
    const app = new Watched(t, modules, { load, plugins: [{ name: 'spy', load }] });
    await app.prints('a b');
    calls.length = 0;
    app.write({ 'a.js': "export default 'A';" });
    await app.prints('A b');
    assert.deepEqual(calls, ['a.js', 'a.js']);
  });

  for (const [name, plugins] of Object.entries({ without: [], with: [{ name: 'p', generateBundle() {} }] })) {
    test(`is written again, ${name} plugins`, async (t) => {
      const files = {
        ...modules,
        'index.js': "import './a.css'; import('./a.js'); import('./b.js');",
        'a.css': 'a{top:0}',
      };
      const app = new Watched(t, files, { plugins, devtool: 'source-map' });
      const stamps = () =>
        fs.readdirSync(app.path('dist')).map((file) => {
          const { ino, ctimeMs } = fs.statSync(app.path(`dist/${file}`));
          return `${file} ${ino} ${ctimeMs}`;
        });
      const writtenBy = async (change) => {
        const before = stamps();
        change();
        assert.ifError((await app.next()).error);
        return stamps().flatMap((stamp) => (before.includes(stamp) ? [] : stamp.split(' ')[0]));
      };
      await app.next();
      const save = () => app.write({ 'index.js': `${files['index.js']} console.log(1);` });
      assert.deepEqual(await writtenBy(save), ['main.js', 'main.js.map']);
      assert.deepEqual(await writtenBy(save), []);
      app.remove('dist/main.css');
      assert.deepEqual(await writtenBy(save), ['main.css']);
    });
  }
});

describe('plugins', { concurrency: 4 }, () => {
  test('watchChange hears of each file, with what happened to it', async (t) => {
    const events = [];
    const app = new Watched(t, modules, (dir, self) => ({
      plugins: [
        {
          name: 'spy',
          buildStart() {
            assert.equal(this.meta.watchMode, true);
            this.addWatchFile(self.path('data/extra.txt'));
          },
          watchChange: (id, { event }) => void events.push(`${event} ${path.relative(dir, id)}`),
        },
      ],
    }));
    const extra = path.join('data', 'extra.txt');
    const steps = [
      [() => app.write({ 'a.js': modules['a.js'] }), 'update a.js'],
      [() => app.write({ [extra]: '1' }), `create ${extra}`],
      [() => app.write({ [extra]: '2' }), `update ${extra}`],
      [() => (app.write({ 'b.new': modules['b.js'] }), app.rename('b.new', 'b.js')), 'update b.js'],
      [() => app.remove(extra), `delete ${extra}`],
    ];
    await app.prints('a b');
    await app.staysQuiet();
    for (const [change, expected] of steps) {
      change();
      await app.prints('a b');
      assert.deepEqual(events.splice(0), [expected]);
    }
  });

  test("a module's added file makes that module stale, even after other rebuilds", async (t) => {
    const app = new Watched(t, { ...modules, 'word.txt': 'one' }, (_, self) => ({
      plugins: [
        {
          name: 'word',
          transform(_code, id) {
            if (id !== self.path('a.js')) return null;
            this.addWatchFile(self.path('word.txt'));
            return `export default '${self.read('word.txt')}';`;
          },
        },
      ],
    }));
    await app.prints('one b');
    app.write({ 'b.js': "export default 'B';" });
    await app.prints('one B');
    app.write({ 'word.txt': 'two' });
    await app.prints('two B');
    app.remove('word.txt');
    await app.fails('PLUGIN_ERROR');
    app.write({ 'word.txt': 'three' });
    await app.prints('three B');
  });

  test('a build that fails early keeps what the one before it watched', async (t) => {
    const app = new Watched(t, { ...modules, 'data.json': '1' }, (_, self) => ({
      plugins: [
        {
          name: 'data',
          buildStart() {
            JSON.parse(self.read('data.json'));
            this.addWatchFile(self.path('data.json'));
          },
        },
      ],
    }));
    await app.prints('a b');
    app.write({ 'data.json': '{', 'a.js': "export default 'A';" });
    await app.fails('PLUGIN_ERROR');
    app.write({ 'data.json': '2' });
    await app.prints('A b');
  });

  test('an added folder counts with all below it, but for the output', async (t) => {
    const app = new Watched(t, { ...modules, 'docs/deep/a.md': '1' }, (dir) => ({
      plugins: [
        {
          name: 'all',
          buildStart() {
            this.addWatchFile(dir);
          },
        },
      ],
    }));
    await app.prints('a b');
    await app.staysQuiet();
    for (const name of ['docs/deep/a.md', 'docs/new/er/b.md', 'docs/new/er/b.md']) {
      app.write({ [name]: '2' });
      await app.prints('a b');
    }
    await app.staysQuiet();
  });

  test('copied files and an HTML template', async (t) => {
    const files = { ...modules, 'public/a.txt': 'one', 'page.html': '<p>one</p>' };
    const plugins = [new CopyPlugin({ patterns: ['public'] }), new HtmlPlugin({ template: 'page.html' })];
    const app = new Watched(t, files, (dir) => ({ plugins, output: { path: path.join(dir, 'dist'), clean: true } }));
    await app.prints('a b');
    await app.staysQuiet();
    for (const name of ['a.txt', 'more/b.txt']) {
      app.write({ [`public/${name}`]: 'two' });
      await app.prints('a b');
      assert.equal(app.read(`dist/${name}`), 'two');
    }
    app.write({ 'page.html': '<p>two</p>' });
    await app.prints('a b');
    assert.match(app.read('dist/index.html'), /<p>two/);
    app.remove('public/more');
    await app.prints('a b');
    assert.ok(!fs.existsSync(app.path('dist/more/b.txt')));
    await app.staysQuiet();
  });

  test('a page as the entry may come late, and name other scripts', async (t) => {
    const app = new Watched(t, { 'one.js': 'console.log(1)', 'two.js': 'console.log(2)' }, { entry: './index.html' });
    await app.fails('UNRESOLVED_ENTRY');
    for (const [name, expected] of Object.entries({ one: '1', two: '2' })) {
      app.write({ 'index.html': `<script src="./${name}.js"></script>` });
      const { error, result } = await app.next();
      assert.ifError(error);
      assert.equal(printed(result.files.find(({ isEntry }) => isEntry).code), expected);
    }
  });

  test('a file that went into the config starts afresh', async (t) => {
    const app = new Watched(t, { 'index.js': 'console.log(VERSION)', version: '1' }, (_, self) => {
      const read = () => JSON.stringify(JSON.parse(self.read('version')));
      return { plugins: [new DefinePlugin({ VERSION: DefinePlugin.runtimeValue(read, [self.path('version')]) })] };
    });
    await app.prints('1');
    app.write({ version: '2' });
    await app.prints('2');
    app.write({ version: '{' });
    assert.ok((await app.next()).error);
    app.write({ version: '3' });
    await app.prints('3');
    app.write({ 'index.js': 'console.log(-VERSION)' });
    await app.prints('-3');
    await app.staysQuiet();
  });
});

describe('loaders', { concurrency: 4 }, () => {
  test('a dependency, and a missing one', async (t) => {
    const app = new Watched(t, { ...modules, 'word.txt': 'one' }, (_, self) =>
      loading(self, /a\.js$/, function () {
        const isOverridden = fs.existsSync(self.path('local/word.txt'));
        if (!isOverridden) this.addMissingDependency(self.path('local/word.txt'));
        const name = isOverridden ? 'local/word.txt' : 'word.txt';
        this.addDependency(self.path(name));
        return `export default '${self.read(name)}';`;
      }),
    );
    await app.prints('one b');
    await app.staysQuiet();
    app.write({ 'word.txt': 'two' });
    await app.prints('two b');
    app.write({ 'local/word.txt': 'local' });
    await app.prints('local b');
  });

  test('an unrelated file that comes beside a missing dependency during the build starts nothing', async (t) => {
    const app = new Watched(t, { ...modules, 'local/.keep': '' }, (_, self) =>
      loading(self, /a\.js$/, async function (source) {
        this.addMissingDependency(self.path('local/word.txt'));
        await sleep(20);
        self.write({ 'local/notes.txt': '' });
        return source;
      }),
    );
    await app.prints('a b');
    await app.staysQuiet();
  });

  test('a context dependency counts with all below it', async (t) => {
    const app = new Watched(t, { ...modules, 'words/deep/1': 'one' }, (_, self) =>
      loading(self, /a\.js$/, function () {
        this.addContextDependency(self.path('words'));
        const words = fs.readdirSync(self.path('words/deep')).map((name) => self.read(`words/deep/${name}`));
        return `export default '${words.join()}';`;
      }),
    );
    await app.prints('one b');
    app.write({ 'words/deep/2': 'two' });
    await app.prints('one,two b');
    app.write({ 'words/deep/1': 'ONE' });
    await app.prints('ONE,two b');
  });

  test('a Sass partial, through an error', async (t) => {
    const files = {
      'index.js': "import './a.scss';",
      'a.scss': "@use 'size'; a { top: size.$top }",
      '_size.scss': '$top: 1px;',
    };
    const rules = [{ test: /\.scss$/, use: 'sass-loader', type: 'css' }];
    const app = new Watched(t, files, (dir) => (linkPackages(dir), { module: { rules } }));
    await app.prints('');
    app.write({ '_size.scss': '$top: (' });
    await app.fails('LOADER_ERROR');
    app.write({ '_size.scss': '$top: 2px;' });
    await app.prints('');
    assert.match(app.read('dist/main.css'), /2px/);
  });
});
