'use strict';

const assert = require('node:assert/strict');
const { EventEmitter, on } = require('node:events');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { watch } = require('..');
const { project, writeFiles } = require('./support/project');

/** `until(test)` resolves to the next result, or error, that passes. One edit may cause several builds. */
function watching(t, dir, plugins) {
  const events = new EventEmitter();
  const builds = on(events, 'build', { signal: AbortSignal.timeout(30_000) });
  const config = {
    context: dir,
    entry: './main.js',
    optimization: { minimize: false },
    output: { format: 'esm' },
    plugins,
  };
  const watcher = watch(config, (error, result) => events.emit('build', error ?? result));
  t.after(() => watcher.close());
  const until = async (passes = () => true) => {
    for (;;) {
      const [outcome] = (await builds.next()).value;
      if (passes(outcome)) return outcome;
    }
  };
  return { watcher, until, untilCode: (text) => until(({ code }) => code?.includes(text)) };
}

const namesOf = ({ files }) => files.map(({ fileName }) => fileName);

test('a module that has not changed keeps its files, meta and warnings, for as long as it is imported', async (t) => {
  const dir = project(t, { 'main.js': 'import "./a.js"; first();', 'a.js': 'a(ADDRESS);', 'worker.js': 'work();' });
  const transformed = [];
  let meta;
  const plugin = {
    transform(code, id) {
      transformed.push(path.basename(id));
      if (!id.endsWith('a.js')) return null;
      this.warn('noted');
      this.emitFile({ type: 'chunk', id: './worker.js', importer: id, fileName: 'worker.js' });
      const reference = this.emitFile({ type: 'asset', fileName: 'a.txt', source: 'a' });
      return { code: code.replace('ADDRESS', `import.meta.ROLLUP_FILE_URL_${reference}`), meta: { seen: true } };
    },
    generateBundle() {
      meta = this.getModuleInfo(path.join(dir, 'a.js'))?.meta;
    },
  };
  const { untilCode } = watching(t, dir, [plugin]);
  await untilCode('first');

  writeFiles(dir, { 'main.js': 'import "./a.js"; second();' });
  const second = await untilCode('second');
  assert.equal(transformed.filter((name) => name === 'a.js').length, 1);
  assert.deepEqual(
    [namesOf(second), meta, second.warnings.length],
    [['main.js', 'worker.js', 'a.txt'], { seen: true }, 1],
  );
  assert.match(second.code, /a\.txt/);

  writeFiles(dir, { 'main.js': 'third();' });
  const third = await untilCode('third');
  assert.deepEqual([namesOf(third), third.warnings], [['main.js'], []]);
});

test('a file from addWatchFile causes a rebuild, of which watchChange hears first', async (t) => {
  const dir = project(t, { 'main.js': 'f(WORD, BANNER);', 'word.txt': 'one', 'data/banner.txt': 'top' });
  const [word, bannerFile] = ['word.txt', 'data/banner.txt'].map((name) => path.join(dir, name));
  const heard = [];
  const plugin = {
    watchChange: (id, { event }) => void heard.push(`${event} ${path.basename(id)}`),
    buildStart() {
      heard.push(`start ${this.meta.watchMode}`);
      this.addWatchFile(bannerFile);
    },
    transform(code) {
      this.addWatchFile(word);
      return code.replace('WORD', fs.readFileSync(word, 'utf8'));
    },
    banner: () => `// ${fs.readFileSync(bannerFile, 'utf8')}`,
    closeWatcher: () => void heard.push('closed'),
  };
  const { untilCode, watcher } = watching(t, dir, [plugin]);
  await untilCode('one');
  writeFiles(dir, { 'word.txt': 'two' });
  await untilCode('two');
  assert.deepEqual(heard.slice(0, 3), ['start true', 'update word.txt', 'start true']);
  writeFiles(dir, { 'data/banner.txt': 'changed' });
  await untilCode('// changed');
  await watcher.close();
  assert.equal(heard.at(-1), 'closed');
});

test('a loaded module follows its folder, or else every rebuild', async (t) => {
  const dir = project(t, { 'main.js': 'import "list"; import "count";', 'items/one': '' });
  let builds = 0;
  const plugin = {
    buildStart: () => void builds++,
    resolveId: (id) => (id === 'list' || id === 'count' ? `\0${id}` : null),
    load(id) {
      if (id === '\0count') return `count(${builds});`;
      if (id !== '\0list') return null;
      this.addWatchFile(path.join(dir, 'items'));
      return `list("${fs.readdirSync(path.join(dir, 'items'))}");`;
    },
  };
  const { untilCode } = watching(t, dir, [plugin]);
  await untilCode('count(1)');
  writeFiles(dir, { 'items/two': '' });
  assert.doesNotMatch((await untilCode('one,two')).code, /count\(1\)/);
});

test('an edit made while buildStart fails is not lost', async (t) => {
  const dir = project(t, { 'main.js': 'import "./a.js"; first();', 'a.js': 'a();' });
  let fails = false;
  const plugin = {
    buildStart() {
      if (fails) this.error('not now');
    },
  };
  const { until, untilCode } = watching(t, dir, [plugin]);
  await untilCode('first');
  fails = true;
  writeFiles(dir, { 'a.js': 'edited();' });
  await until((outcome) => outcome instanceof Error);
  fails = false;
  writeFiles(dir, { 'main.js': 'import "./a.js"; second();' });
  assert.match((await untilCode('second')).code, /edited/);
});
