'use strict';

// A watcher's options, its callbacks, the moments at which a save can come, and its end.

const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const { describe, test } = require('node:test');
const { setTimeout: sleep } = require('node:timers/promises');
const { BundleError, watch } = require('..');
const { project, runNode } = require('./support/project.js');
const { PATIENCE, Watched } = require('./support/watch.js');

const printing = (request) => `import value from '${request}'; console.log(value);`;
const value = (text) => `export default '${text}';`;
const simple = { 'index.js': printing('./src/value.js'), 'src/value.js': value('one') };

/** A plugin that runs `act` in the middle of one build, when every file has been read. */
function during(build, act) {
  let count = 0;
  return { name: 'during', buildEnd: () => (++count === build ? act() : undefined) };
}

/** A project whose `run.js` is `script`, with `watch`, `fs` and a `config` at hand. */
function withScript(t, script) {
  const head = `const { watch } = require(${JSON.stringify(require.resolve('..'))}); const fs = require('node:fs');
    const config = { context: __dirname, entry: './index.js', mode: 'development' };`;
  return project(t, { 'index.js': 'console.log(1)', 'run.js': head + script });
}

for (const [manner, watchOptions] of Object.entries({ events: {}, polling: { poll: 20 } })) {
  describe(`during a build, with ${manner}`, { concurrency: 4 }, () => {
    const start = (t, files, build, act) =>
      new Watched(t, files, (_, app) => ({ watchOptions, plugins: [during(build, () => act(app))] }));

    test('a save before watching has begun', async (t) => {
      const app = start(t, simple, 1, ({ write }) => write({ 'src/value.js': value('two') }));
      await app.prints('one');
      await app.prints('two');
      await app.staysQuiet();
    });

    test('a removal before watching has begun', async (t) => {
      const app = start(t, simple, 1, ({ remove }) => remove('src/value.js'));
      await app.prints('one');
      await app.fails('UNRESOLVED_IMPORT');
    });

    test('a missing file comes before watching has begun', async (t) => {
      const app = start(t, { 'index.js': simple['index.js'] }, 1, ({ write }) => write({ 'src/value.js': value('1') }));
      await app.fails('UNRESOLVED_IMPORT');
      await app.prints('1');
    });

    test('a match of a glob comes before watching has begun', async (t) => {
      const files = { 'index.js': "console.log(Object.keys(import.meta.glob('./a/*.js')).length)", 'a/1.js': '1' };
      const app = start(t, files, 1, ({ write }) => write({ 'a/2.js': '2' }));
      await app.comesToPrint('2');
    });

    const vainSearches = {
      'a package': ["import 'kit'", 'node_modules/kit/index.js'],
      'a glob': ["console.log(import.meta.glob('./pages/*.js', { eager: true }))", 'pages/a.js'],
    };
    for (const [name, [source, wanted]] of Object.entries(vainSearches)) {
      const files = { 'index.js': "import './src/a.js'", 'src/a.js': source };
      const creating = (t, file) => start(t, files, 1, ({ write }) => sleep(20).then(() => write({ [file]: '1' })));

      test(`the missing folder of ${name} comes`, async (t) => {
        const app = creating(t, `src/${wanted}`);
        await app.next();
        assert.ok((await app.next()).result.watchFiles.includes(app.path(`src/${wanted}`)));
      });

      test(`an unrelated file comes beside the missing folder of ${name}`, async (t) => {
        const app = creating(t, 'src/notes.txt');
        await app.next();
        await app.staysQuiet();
      });
    }

    test('a save of the file that is being built', async (t) => {
      const app = start(t, simple, 2, ({ write }) => write({ 'src/value.js': value('six') }));
      await app.prints('one');
      app.write({ 'src/value.js': value('two') });
      await app.prints('two');
      await app.prints('six');
      await app.staysQuiet();
    });

    test('a save of a file that this build is the first to import', async (t) => {
      const files = { ...simple, 'lib/new.js': value('old') };
      const app = start(t, files, 2, ({ write }) => sleep(20).then(() => write({ 'lib/new.js': value('new') })));
      await app.prints('one');
      app.write({ 'index.js': printing('./lib/new.js') });
      await app.prints('old');
      await app.prints('new');
    });
  });
}

describe('watchOptions', { concurrency: 4 }, () => {
  const ignored = {
    'a glob': () => '**/src',
    'a relative glob': () => 'src/*.js',
    'a list': () => ['**/other', '**/value.js'],
    'a path': (app) => app.path('src'),
    'a regular expression': () => /src\/value/g,
    'a function': (app) => (file) => file !== app.path('index.js'),
  };
  for (const [name, make] of Object.entries(ignored)) {
    test(`ignored takes ${name}`, async (t) => {
      const app = new Watched(t, simple, (_, self) => ({ watchOptions: { ignored: make(self) } }));
      await app.prints('one');
      app.write({ 'src/value.js': value('two') });
      await app.staysQuiet();
      app.write({ 'index.js': 'console.log(3)' });
      await app.prints('3');
    });
  }

  test('aggregateTimeout gathers saves into one build', async (t) => {
    const app = new Watched(t, simple, { watchOptions: { aggregateTimeout: 800 } });
    await app.prints('one');
    for (const text of ['two', 'three', 'four']) {
      app.write({ 'src/value.js': value(text) });
      await sleep(120);
    }
    await app.prints('four');
  });

  test('poll takes true', async (t) => {
    const app = new Watched(t, simple, { watchOptions: { poll: true } });
    await app.prints('one');
    app.write({ 'src/value.js': value('two') });
    await app.prints('two');
  });

  test('poll goes by its interval alone', async (t) => {
    const app = new Watched(t, simple, { watchOptions: { poll: 600_000 } });
    await app.prints('one');
    app.write({ 'src/value.js': value('two') });
    await app.staysQuiet();
  });

  const bad = [
    [{ watchOptions: 5 }, /config\.watchOptions must be an object/],
    [{ watchOptions: { pol: 1 } }, /Did you mean "poll"/],
    [{ watchOptions: { poll: '1' } }, /watchOptions\.poll must be a boolean or a number/],
    [{ watchOptions: { poll: -1 } }, /watchOptions\.poll must be a number of milliseconds/],
    [{ watchOptions: { aggregateTimeout: Infinity } }, /aggregateTimeout must be a number of milliseconds/],
    [{ watchOptions: { ignored: [1] } }, /watchOptions\.ignored\[0\] must be a string/],
    [{ signal: 1 }, /config\.signal must be an AbortSignal/],
    [{ mod: 'development' }, /Did you mean "mode"/],
  ];
  test('a bad config goes to the callback', async (t) => {
    for (const [config, message] of bad) {
      const error = await new Watched(t, simple, config).fails('INVALID_CONFIG');
      assert.ok(error instanceof BundleError);
      assert.match(error.message, message);
    }
    assert.match((await new Promise((resolve) => watch(null, resolve))).message, /config must be an object/);
    assert.throws(() => watch({}, 'callback'), TypeError);
  });
});

describe('the end', { concurrency: 4 }, () => {
  test('no callback comes after close(), whenever that is called', async (t) => {
    for (const delay of [undefined, 0, 2, 5, 10, 17, 20, 30, 60]) {
      const app = new Watched(t, simple);
      if (delay !== undefined) await sleep(delay);
      const count = app.builds.length;
      app.write({ 'src/value.js': value('two') });
      await Promise.all([app.watcher.close(), app.watcher.close()]);
      app.write({ 'src/value.js': value('three') });
      await sleep(30);
      assert.equal(app.builds.length, count);
    }
  });

  for (const hook of ['options', 'buildStart', 'load', 'generateBundle']) {
    test(`close() in a plugin's ${hook} hook ends, and nothing is written`, async (t) => {
      let closeWatcher;
      const ended = new Promise((resolve) => (closeWatcher = resolve));
      const app = new Watched(t, simple, (_, self) => ({
        plugins: [{ name: 'closer', [hook]: () => self.watcher.close(), closeWatcher }],
      }));
      await ended;
      await app.watcher.close();
      await app.staysQuiet();
      assert.ok(!fs.existsSync(app.path('dist')));
    });
  }

  test('a signal ends the watcher with one ABORTED error', async (t) => {
    const controller = new AbortController();
    const app = new Watched(t, simple, { signal: controller.signal });
    await app.prints('one');
    controller.abort('enough');
    assert.equal((await app.fails('ABORTED')).cause, 'enough');
    app.write({ 'src/value.js': value('two') });
    await app.staysQuiet();
    await new Watched(t, simple, { signal: controller.signal }).fails('ABORTED');
  });

  test('a signal during a build', async (t) => {
    const controller = new AbortController();
    const app = new Watched(t, simple, { signal: controller.signal, plugins: [during(1, () => controller.abort())] });
    await app.fails('ABORTED');
    await app.staysQuiet();
  });

  const scripts = {
    'at once': "watch(config, () => console.log('built')).close().then(() => console.log('end'))",
    'in the callback': "const w = watch(config, async () => { await w.close(); console.log('end'); })",
    'while polling': `const w = watch({ ...config, watchOptions: { poll: 10, aggregateTimeout: 1e6 } },
      () => setTimeout(() => w.close().then(() => console.log('end')), 50))`,
    'after a rebuild': `let n = 0; const w = watch(config,
      () => n++ ? w.close().then(() => console.log('end')) : setTimeout(fs.writeFileSync, 50, 'index.js', '2'))`,
    'while a hook hangs': `const load = () => new Promise(() => w.close().then(() => console.log('end')));
      const w = watch({ ...config, plugins: [{ name: 'stuck', load }] }, () => console.log('built'))`,
    'or never, if the config is bad': "watch({ mode: 1 }, () => console.log('end'))",
  };
  for (const [name, script] of Object.entries(scripts)) {
    test(`Node exits when closed ${name}`, async (t) => {
      assert.equal(await runNode(['run.js'], { cwd: withScript(t, script) }), 'end\n');
    });
  }
});

test('a callback that throws or rejects is shown, and watching goes on', (t) => {
  const script = `let n = 0;
    const w = watch(config, () => {
      if (++n === 3) return w.close();
      fs.writeFileSync('index.js', String(n));
      if (n === 1) throw new Error('thrown');
      return Promise.reject(new Error('rejected'));
    });`;
  const { status, stderr } = spawnSync(process.execPath, ['run.js'], { cwd: withScript(t, script), timeout: PATIENCE });
  assert.equal(status, 0);
  assert.match(String(stderr), /Error: thrown[^]*Error: rejected/);
});

test('when the system gives no more watches, it warns and polls', { skip: process.platform !== 'linux' }, (t) => {
  // The first watch needs a descriptor, and this process has none left until the build starts.
  const script = `const held = [];
    const options = () => { try { for (;;) held.push(fs.openSync('index.js')); } catch {} };
    const buildStart = () => held.splice(0).forEach((descriptor) => fs.closeSync(descriptor));
    const watchWith = (plugin) => watch({ ...config, plugins: [{ name: 'hog', ...plugin }] }, (error, result) => {
      if (result.code.includes('saved')) w.close();
      else setTimeout(fs.writeFileSync, 50, 'index.js', 'saved()');
    });
    require(${JSON.stringify(require.resolve('..'))}).bundleSync({ ...config, plugins: [{ name: 'warm' }] });
    process.stderr.write('');
    const w = watchWith({ options, buildStart });`;
  const { status, stderr } = spawnSync('sh', ['-c', 'ulimit -n 100 && exec "$0" run.js', process.execPath], {
    cwd: withScript(t, script),
    timeout: PATIENCE,
  });
  assert.match(String(stderr), /RSBUNDLE_WATCH_LIMIT/);
  assert.equal(status, 0);
});
