'use strict';

// What a watcher notices, and what it leaves alone.

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { describe, test } = require('node:test');
const { setTimeout: sleep } = require('node:timers/promises');
const { Watched, printed } = require('./support/watch.js');

const printing = (request) => `import value from '${request}'; console.log(value);`;
const value = (text) => `export default '${text}';`;
const simple = { 'index.js': printing('./src/value'), 'src/value.js': value('one') };
const link = (target, file) => fs.symlinkSync(target, file, 'junction');
const needsFileLinks = { skip: process.platform === 'win32' };

for (const [manner, watchOptions] of Object.entries({ events: {}, polling: { poll: 20 } })) {
  /** Resolves after the first build, which must print `first`. */
  async function start(t, files, first, config = () => ({})) {
    const app = new Watched(t, files, (dir) => ({ watchOptions, ...config(dir) }));
    await app.prints(first);
    return app;
  }

  describe(`with ${manner}`, { concurrency: 4 }, () => {
    test('each save gives one build, which is on disk when the callback comes', async (t) => {
      const app = await start(t, simple, 'one');
      await app.staysQuiet();
      for (const text of ['two', 'six', 'ten']) {
        app.write({ 'src/value.js': value(text) });
        await app.prints(text);
        assert.equal(printed(app.read('dist/main.js')), text);
      }
      await app.staysQuiet();
    });

    test('a save by renaming, again and again', async (t) => {
      const app = await start(t, simple, 'one');
      for (const text of ['two', 'six', 'ten']) {
        app.write({ 'src/.value.js.new': value(text) });
        app.rename('src/.value.js.new', 'src/value.js');
        await app.prints(text);
      }
      await app.staysQuiet();
    });

    test('a file that is gone or empty for a moment is not built so', async (t) => {
      const app = await start(t, simple, 'one');
      app.rename('src/value.js', 'src/value.js~');
      await sleep(25);
      app.write({ 'src/value.js': value('two') });
      await app.prints('two');
      fs.truncateSync(app.path('src/value.js'));
      await sleep(25);
      app.write({ 'src/value.js': value('three') });
      await app.prints('three');
    });

    test('a file that is emptied for good is built', async (t) => {
      const app = await start(t, { 'index.js': 'console.log(1)' }, '1');
      app.write({ 'index.js': '' });
      await app.prints('');
    });

    test('a file put back with its old size and time', async (t) => {
      const app = await start(t, simple, 'one');
      const { atime, mtime } = fs.statSync(app.path('src/value.js'));
      app.write({ 'src/value.js': value('two') });
      fs.utimesSync(app.path('src/value.js'), atime, mtime);
      await app.prints('two');
    });

    test('unrelated files, and those no longer imported, start nothing', async (t) => {
      const app = await start(t, { ...simple, 'src/other.js': '' }, 'one');
      app.write({ 'src/other.js': '1', 'src/new.js': '2', 'README.md': '3', 'src/.value.js.swp': '4', 'dist/x': '5' });
      await app.staysQuiet();
      app.write({ 'index.js': 'console.log(0)' });
      await app.prints('0');
      app.write({ 'src/value.js': value('two') });
      await app.staysQuiet();
      app.write({ 'index.js': simple['index.js'] });
      await app.prints('two');
    });

    test('a file that went while nothing imported it is known to be gone', async (t) => {
      const app = await start(t, { ...simple, 'src/value/index.js': value('folder') }, 'one');
      app.write({ 'index.js': 'console.log(0)' });
      await app.prints('0');
      app.remove('src/value.js');
      await app.staysQuiet();
      app.write({ 'index.js': simple['index.js'] });
      await app.prints('folder');
    });

    test('after an error the last output stays, and a fix is built', async (t) => {
      const app = await start(t, simple, 'one');
      app.write({ 'src/value.js': 'export default (' });
      await app.fails('SYNTAX_ERROR');
      assert.equal(printed(app.read('dist/main.js')), 'one');
      await app.staysQuiet();
      app.write({ 'src/value.js': value('two') });
      await app.prints('two');
    });

    test('an entry that does not exist yet', async (t) => {
      const app = new Watched(t, {}, { entry: './src/app/main', watchOptions });
      await app.fails('UNRESOLVED_ENTRY');
      app.write({ 'src/app/main.ts': 'console.log(1 as number)' });
      await app.prints('1');
    });

    test('a request that leads through a file fails once', async (t) => {
      const app = new Watched(t, { 'index.js': "import './notes.txt/a.js'", 'notes.txt': '' }, { watchOptions });
      await app.fails('UNRESOLVED_IMPORT');
      await app.staysQuiet();
    });

    test('a deleted file fails the build until it is back', async (t) => {
      const app = await start(t, simple, 'one');
      app.remove('src/value.js');
      await app.fails('UNRESOLVED_IMPORT');
      app.write({ 'src/value.js': value('two') });
      await app.prints('two');
    });

    test('a created file fixes an import, in folders that come one by one', async (t) => {
      const app = await start(t, simple, 'one');
      app.write({ 'index.js': printing('./a/b/c.js') });
      await app.fails('UNRESOLVED_IMPORT');
      for (const folder of ['a', 'a/b']) {
        fs.mkdirSync(app.path(folder));
        await sleep(40);
      }
      app.write({ 'a/b/c.js': value('deep') });
      await app.comesToPrint('deep');
    });

    test('a created file takes over a request, and gives it back', async (t) => {
      const app = await start(t, { 'index.js': printing('./value'), 'value/index.js': value('folder') }, 'folder');
      app.write({ 'value.js': value('file') });
      await app.prints('file');
      app.remove('value.js');
      await app.prints('folder');
    });

    test('a package is installed, and then a nearer one', async (t) => {
      const app = new Watched(t, { 'index.js': "import './src/a.js'", 'src/a.js': printing('kit') }, { watchOptions });
      await app.fails('UNRESOLVED_IMPORT');
      app.write({ 'node_modules/kit/index.js': value('far') });
      await app.prints('far');
      app.write({ 'src/node_modules/kit/index.js': value('near') });
      await app.prints('near');
    });

    test('a folder is renamed, put back, removed and made again', async (t) => {
      const app = await start(t, { 'index.js': printing('./a/b/c.js'), 'a/b/c.js': value('one') }, 'one');
      app.rename('a', 'z');
      await app.fails('UNRESOLVED_IMPORT');
      app.write({ 'z/b/c.js': value('two') });
      app.rename('z', 'a');
      await app.prints('two');
      app.remove('a');
      await app.fails('UNRESOLVED_IMPORT');
      app.write({ 'a/b/c.js': value('three') });
      await app.prints('three');
      app.remove('a');
      app.write({ 'a/b/c.js': value('four') });
      await app.prints('four');
      app.write({ 'a/b/c.js': value('five') });
      await app.prints('five');
    });

    test('a linked package is edited, and linked elsewhere', async (t) => {
      const files = {
        'index.js': printing('kit'),
        'node_modules/.keep': '',
        'v1/index.js': value('one'),
        'v2/index.js': value('other'),
      };
      const app = await start(t, files, 'one', (dir) => link(path.join(dir, 'v1'), path.join(dir, 'node_modules/kit')));
      app.write({ 'v1/index.js': value('two') });
      await app.prints('two');
      fs.unlinkSync(app.path('node_modules/kit'));
      link(app.path('v2'), app.path('node_modules/kit'));
      await app.prints('other');
    });

    for (const symlinks of [true, false]) {
      test(`a linked file, with resolve.symlinks ${symlinks}`, needsFileLinks, async (t) => {
        const files = { 'index.js': printing('./alias.js'), 'a/x.js': value('one'), 'b/x.js': value('other') };
        const app = await start(t, files, 'one', (dir) => {
          link('a/x.js', path.join(dir, 'alias.js'));
          return { resolve: { symlinks } };
        });
        app.write({ 'a/x.js': value('two') });
        await app.prints('two');
        app.remove('alias.js');
        fs.symlinkSync('b/x.js', app.path('alias.js'));
        await app.prints('other');
      });
    }

    test('links that lead in a circle', needsFileLinks, async (t) => {
      const app = new Watched(t, { 'index.js': printing('./a.js') }, (dir) => {
        fs.symlinkSync('b.js', path.join(dir, 'a.js'));
        fs.symlinkSync('a.js', path.join(dir, 'b.js'));
        return { watchOptions };
      });
      assert.ok((await app.next()).error);
      fs.unlinkSync(app.path('b.js'));
      app.write({ 'b.js': value('one') });
      await app.prints('one');
    });

    test('package.json is edited, broken, and created', async (t) => {
      const files = {
        'index.js': printing('kit'),
        'node_modules/kit/index.js': value('index'),
        'node_modules/kit/a.js': value('a'),
        'node_modules/kit/b.js': value('b'),
      };
      const app = await start(t, files, 'index');
      app.write({ 'node_modules/kit/package.json': { main: 'a.js' } });
      await app.prints('a');
      app.write({ 'node_modules/kit/package.json': '{' });
      assert.ok((await app.next()).error);
      app.write({ 'node_modules/kit/package.json': { exports: './b.js' } });
      await app.prints('b');
    });

    test('tsconfig.json, and what it extends', async (t) => {
      const paths = (file) => ({ compilerOptions: { paths: { '@value': [file] } } });
      const files = { 'index.ts': printing('@value'), 'a.ts': value('a'), 'b.ts': value('b') };
      const app = new Watched(t, files, { entry: './index.ts', watchOptions });
      await app.fails('UNRESOLVED_IMPORT');
      app.write({ 'tsconfig.json': paths('./a.ts') });
      await app.prints('a');
      app.write({ 'tsconfig.json': { extends: './config/base.json' } });
      assert.ok((await app.next()).error);
      app.write({ 'config/base.json': paths('../b.ts') });
      await app.prints('b');
      app.write({ 'config/base.json': paths('../a.ts') });
      await app.prints('a');
    });

    test('a tsconfig.json that is edited while a moved file fails the build', async (t) => {
      const withFactory = (jsxFactory) => ({ 'ui/tsconfig.json': { compilerOptions: { jsx: 'react', jsxFactory } } });
      const files = {
        'index.js': printing('./middle.js'),
        'middle.js': "export { default } from './ui/view.tsx';",
        'ui/view.tsx': "const one = () => 'one', two = () => 'two'; export default <p />;",
      };
      const app = await start(t, { ...files, ...withFactory('one') }, 'one');
      app.rename('middle.js', 'away.js');
      await app.fails('UNRESOLVED_IMPORT');
      app.write(withFactory('two'));
      app.rename('away.js', 'middle.js');
      await app.comesToPrint('two');
    });

    const listings = {
      'a context': "require.context('./pages', true, /\\.js$/).keys()",
      'a glob': "Object.keys(import.meta.glob('./pages/**/*.js', { eager: true })).map((key) => '.' + key.slice(7))",
    };
    for (const [name, listing] of Object.entries(listings)) {
      test(`matches of ${name} come and go`, async (t) => {
        const files = { 'index.js': `console.log(${listing}.join())`, 'pages/a.js': '1', 'pages/notes.txt': '1' };
        const app = await start(t, files, './a.js');
        app.write({ 'pages/b.js': '1' });
        await app.prints('./a.js,./b.js');
        app.write({ 'pages/.a.js.swp': '1', 'pages/a.js~': '1', 'pages/4913': '1', 'pages/notes.txt': '2' });
        await app.staysQuiet();
        fs.mkdirSync(app.path('pages/more'));
        await app.prints('./a.js,./b.js');
        app.write({ 'pages/more/c.js': '1' });
        await app.prints('./a.js,./b.js,./more/c.js');
        app.remove('pages/a.js');
        await app.prints('./b.js,./more/c.js');
      });
    }

    test('output in a folder that a glob lists starts nothing', async (t) => {
      const files = { 'index.js': "console.log(Object.keys(import.meta.glob('./*.txt', { eager: true })).length)" };
      const output = (dir) => ({ output: { path: dir, filename: '[contenthash].js' }, devtool: 'source-map' });
      const app = await start(t, files, '0', output);
      await app.staysQuiet();
      app.write({ 'index.js': `${files['index.js']}; console.log(1)` });
      await app.prints('0\n1');
      await app.staysQuiet();
    });

    test('virtual files start nothing', async (t) => {
      const virtual = { './index.js': printing('./value.js') };
      const app = await start(t, { 'value.js': value('one') }, 'one', () => ({ virtual }));
      await app.staysQuiet();
      app.write({ 'value.js': value('two') });
      await app.prints('two');
    });

    test('stylesheets, assets and odd names', async (t) => {
      const folder = "é [x] 100% 'q'";
      const files = {
        'index.js': `import "./${folder}/a.css";`,
        [`${folder}/a.css`]: "@import './b.css';",
        [`${folder}/b.css`]: 'a { background: url(./c.svg?inline) }',
        [`${folder}/c.svg`]: '<svg/>',
      };
      const app = await start(t, files, '');
      const sheets = new Set([app.read('dist/main.css')]);
      for (const [name, text] of Object.entries({ 'c.svg': '<svg id="c"/>', 'b.css': 'b { top: 0 }' })) {
        app.write({ [`${folder}/${name}`]: text });
        await app.prints('');
        sheets.add(app.read('dist/main.css'));
      }
      assert.equal(sheets.size, 3);
    });
  });
}
