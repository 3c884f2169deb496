'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const vm = require('node:vm');
const { bundle } = require('..');
const { launch, open, serve, skip } = require('./support/browser');
const { assertMentions, onlyError } = require('./support/outcome');
const { assertLikeRollup, buildWith, runWith } = require('./support/plugins');
const { project, runNode, writeFiles } = require('./support/project');

const ONE_FILE = { 'main.js': 'console.log("x");' };
const SPLIT = {
  'main.js': 'export const own = 1; import("./a.js").then((a) => a.run()).then(() => import("./b.js"));',
  'a.js': 'import { used } from "./lib.js"; export const run = () => console.log(used());',
  'b.js': 'console.log("b");',
  'lib.js': 'export const used = () => "é"; export const unused = () => "gone";',
};
const HASHED = { output: { filename: '[name].[contenthash:8].cjs', chunkFilename: '[contenthash:6].cjs' } };

const namesOf = ({ files }) => files.map(({ fileName }) => fileName);
const onDisk = (dir, name) => fs.readFileSync(path.join(dir, 'dist', name), 'utf8');

/** A plugin that calls `act` with its context in that hook. */
const inHook = (hook, act) => ({
  name: 'p',
  [hook](...parameters) {
    act(this, ...parameters);
  },
});

test('emitted assets are named, shared when equal, and written', async (t) => {
  const { logged, result, dir } = await assertLikeRollup(t, ONE_FILE, (log) => {
    const references = [];
    return [
      {
        buildStart() {
          const emit = (file) => references.push(this.emitFile({ type: 'asset', ...file }));
          emit({ name: 'longer.txt', source: 'same' });
          emit({ name: 'a#b.txt', source: Buffer.from('same') });
          emit({ fileName: 'deep/fixed.bin', source: Uint8Array.of(0, 255) });
          emit({ name: 'late.txt' });
          emit({ name: 'unwanted.txt', source: 'unwanted', needsCodeReference: true });
          assert.throws(() => this.getFileName(references[0]));
        },
        generateBundle(_, files) {
          this.setAssetSource(references[3], 'late');
          for (const reference of references.slice(0, 4)) {
            const fileName = this.getFileName(reference);
            log([fileName.replace(/-[\w-]{8}\./, '-HASH.'), files[fileName].names]);
          }
          log(Object.keys(files).length);
        },
      },
    ];
  });
  assert.deepEqual(logged[0], ['assets/a_b-HASH.txt', ['a#b.txt', 'longer.txt']]);
  for (const { fileName, source } of result.files.slice(1)) {
    assert.deepEqual(fs.readFileSync(path.join(dir, 'dist', fileName)), Buffer.from(source));
  }
});

test('assetModuleFilename names emitted assets, and a clash gets a number', async (t) => {
  const plugin = inHook('buildStart', ({ emitFile }) =>
    ['1', '2'].map((source) => emitFile({ type: 'asset', name: 'a.txt', source })),
  );
  const { result } = await buildWith(project(t, ONE_FILE), [plugin], {
    output: { assetModuleFilename: 'media/[name][ext][query]' },
  });
  assert.deepEqual(namesOf(result), ['main.cjs', 'media/a.txt', 'media/a2.txt']);
});

test('an emitted asset takes any placeholder of assetModuleFilename, and has no folder of its own', async (t) => {
  const dir = project(t, ONE_FILE);
  const plugin = inHook('buildStart', ({ emitFile }) => emitFile({ type: 'asset', name: 'a.txt', source: 'text' }));
  for (const [assetModuleFilename, name] of [
    ['[path]/[name][ext]', /^a\.txt$/],
    ['./media/[folder]/[base]', /^media\/a\.txt$/],
    ['[fullhash:4]-[md5:hash:hex:6]-[modulehash][ext]', /^\w{4}-\w{6}-\w{8}\.txt$/],
  ]) {
    // Checked in memory first, since a wrong name may lead out of the folder.
    const config = { output: { assetModuleFilename } };
    assert.match(namesOf((await buildWith(dir, [plugin], { ...config, write: false })).result)[1], name);
    assert.equal(onDisk(dir, namesOf((await buildWith(dir, [plugin], config)).result)[1]), 'text');
  }
});

test('a bad emitted file is an error of its plugin', async (t) => {
  const dir = project(t, ONE_FILE);
  const cases = [
    ['buildStart', { type: 'asset', fileName: '../out.txt', source: '' }, 'output folder'],
    ['buildStart', { type: 'asset', fileName: path.join(dir, 'out.txt'), source: '' }, 'output folder'],
    ['buildStart', { type: 'asset', name: 'empty.txt' }, 'never given a source'],
    ['buildStart', { type: 'asset', source: 5 }, 'Uint8Array'],
    ['buildStart', { type: 'thing' }, 'type'],
    ['buildEnd', { type: 'chunk', id: './main.js', name: 'late' }, 'cannot be emitted'],
    ['generateBundle', { type: 'chunk', id: './main.js' }, 'cannot be emitted'],
  ];
  for (const [hook, file, words] of cases) {
    assertMentions(
      await onlyError(buildWith(dir, [inHook(hook, ({ emitFile }) => emitFile(file))]), 'PLUGIN_ERROR'),
      words,
    );
  }
  for (const hook of ['buildStart', 'generateBundle']) {
    const plugin = inHook(hook, ({ emitFile }) => emitFile({ type: 'asset', fileName: 'main.cjs', source: '' }));
    await onlyError(buildWith(dir, [plugin]), 'OUTPUT_CONFLICT');
  }
  assert.ok(!fs.existsSync(path.join(dir, 'dist')));
});

for (const format of ['cjs', 'esm']) {
  test(`ROLLUP_FILE_URL leads to emitted assets and chunks, in ${format}`, async (t) => {
    const files = {
      'main.js': `import { readFileSync } from "node:fs"; import { Worker } from "node:worker_threads";
        console.log(readFileSync(new URL(ASSET), "utf8")); new Worker(new URL(CHUNK("./outer.js")));`,
      'outer.js': 'import { Worker } from "node:worker_threads"; new Worker(new URL(CHUNK("./inner.js")));',
      'inner.js': 'console.log("inner");',
    };
    const plugin = {
      transform(code, importer) {
        const urlOf = (file) => `import.meta.ROLLUP_FILE_URL_${this.emitFile(file)}`;
        return code
          .replace('ASSET', () => urlOf({ type: 'asset', name: 'a b.txt', source: 'text', needsCodeReference: true }))
          .replace(/CHUNK\("(.*?)"\)/, (_, id) => urlOf({ type: 'chunk', id, importer }));
      },
    };
    const output = { format, chunkFilename: `chunks/[name]-[contenthash:8].${format === 'esm' ? 'mjs' : 'cjs'}` };
    const { stdout, result } = await runWith(t, files, [plugin], { output });
    assert.equal(stdout, 'text\ninner');
    assert.match(namesOf(result).join(' '), /^main\.\w+ chunks\/outer-\w{8}\.\w+ chunks\/inner-\w{8}\.\w+ /);
  });
}

test('ROLLUP_FILE_URL with an unknown reference is an error', async (t) => {
  const dir = project(t, { 'main.js': 'console.log(import.meta.ROLLUP_FILE_URL_unknown);' });
  assertMentions(await onlyError(buildWith(dir, [{ name: 'p' }]), 'PLUGIN_ERROR'), 'unknown');
});

test('chunks can be emitted until moduleParsed, and one that is emitted twice exists once', async (t) => {
  const files = { ...ONE_FILE, 'src/extra.js': 'export const extra = "extra";', 'late.js': 'export const late = 1;' };
  const references = [];
  let names;
  const plugin = {
    buildStart() {
      for (const id of ['src/extra.js', './src/extra.js'])
        references.push(this.emitFile({ type: 'chunk', id, name: 'named' }));
      references.push(this.emitFile({ type: 'prebuilt-chunk', fileName: 'ready.js', code: 'ready()', exports: ['a'] }));
    },
    moduleParsed({ id }) {
      if (id.endsWith('extra.js'))
        references.push(this.emitFile({ type: 'chunk', id: '../late.js', importer: id, fileName: 'l.cjs' }));
    },
    generateBundle() {
      names = references.map(this.getFileName);
    },
  };
  const { dir, result } = await runWith(t, files, [plugin], { output: { chunkFilename: '[name].cjs' } });
  assert.deepEqual(names, ['named.cjs', 'named.cjs', 'ready.js', 'l.cjs']);
  assert.deepEqual(namesOf(result), ['main.cjs', 'named.cjs', 'l.cjs', 'ready.js']);
  assert.equal(require(path.join(dir, 'dist/named.cjs')).extra, 'extra');
  assert.equal(onDisk(dir, 'ready.js'), 'ready()');
});

test('an emitted chunk is named by chunkFilename, or else after itself', async (t) => {
  const dir = project(t, { ...ONE_FILE, 'extra.js': 'extra();' });
  const plugin = inHook('buildStart', ({ emitFile }) => emitFile({ type: 'chunk', id: './extra.js' }));
  const nameWith = async (output) => namesOf((await buildWith(dir, [plugin], { output })).result)[1];
  assert.equal(await nameWith({ filename: 'bundle.js' }), 'extra.bundle.js');
  assert.equal(await nameWith({ chunkFilename: ({ chunk }) => `own/${chunk.name}.js` }), 'own/extra.js');
});

test('to emit an entry again gives that entry', async (t) => {
  const { logged } = await assertLikeRollup(t, ONE_FILE, (log, dir) => {
    let reference;
    return [
      inHook('buildStart', ({ emitFile }) => (reference = emitFile({ type: 'chunk', id: path.join(dir, 'main.js') }))),
      inHook('generateBundle', ({ getFileName }, _, files) => log([getFileName(reference), Object.keys(files)])),
    ];
  });
  assert.deepEqual(logged, [['main.cjs', ['main.cjs']]]);
});

test('in Chromium, an emitted chunk runs as a worker that shares a module with the page', { skip }, async (t) => {
  const dir = project(t, {
    'main.js':
      'import { words } from "./shared.js"; new Worker(ADDRESS, OPTIONS).onmessage = ({ data }) => lines.push(words[0] + data);',
    'worker.js': 'import { words } from "./shared.js"; postMessage(words[1]);',
    'shared.js': 'export const words = ["page, ", "worker"];',
  });
  const plugin = {
    transform(code, importer) {
      const reference = () => this.emitFile({ type: 'chunk', id: './worker.js', importer });
      return code.replace('ADDRESS', () => `import.meta.ROLLUP_FILE_URL_${reference()}`);
    },
  };
  const browser = await launch();
  t.after(() => browser.close());
  const { origin } = await serve(t, dir);
  for (const [format, type] of [
    ['iife', 'classic'],
    ['esm', 'module'],
  ]) {
    const output = { path: path.join(dir, format), format, chunkFilename: 'chunks/[contenthash].js' };
    await bundle({
      context: dir,
      entry: './main.js',
      output,
      define: { OPTIONS: JSON.stringify({ type }) },
      plugins: [plugin],
    });
    writeFiles(dir, {
      [`${format}.html`]: `<script ${format === 'esm' ? 'type="module"' : ''} src="${format}/main.js"></script>`,
    });
    const { linesUntil } = await open(t, browser, `${origin}/${format}.html`);
    assert.deepEqual(await linesUntil('page, worker'), ['page, worker']);
  }
});

test('chunks describe themselves as in Rollup', async (t) => {
  const { logged } = await assertLikeRollup(t, SPLIT, (log) => [
    {
      generateBundle(options, files, isWrite) {
        log([options.format, options.sourcemap, isWrite]);
        const chunks = Object.values(files).sort((a, b) => a.facadeModuleId.localeCompare(b.facadeModuleId));
        for (const {
          type,
          facadeModuleId,
          isEntry,
          isDynamicEntry,
          moduleIds,
          dynamicImports,
          exports,
          map,
        } of chunks) {
          log([
            type,
            facadeModuleId,
            isEntry,
            isDynamicEntry,
            moduleIds,
            dynamicImports.length,
            isEntry && exports,
            map,
          ]);
        }
        const { renderedExports, removedExports, code } = Object.values(chunks[0].modules)[0];
        log([renderedExports, removedExports, code.includes('"é"'), code.includes('gone'), code.includes('console')]);
      },
    },
  ]);
  assert.deepEqual(logged.at(-1), [['used'], ['unused'], true, false, false]);
});

test('what a plugin keeps can be read after the build', async (t) => {
  const kept = {};
  const plugin = {
    moduleParsed: (info) => void (kept[path.basename(info.id)] = info),
    generateBundle: (_, files) => void (kept.files = files),
  };
  const { result } = await buildWith(project(t, SPLIT), [plugin]);
  assert.equal(kept['b.js'].code, SPLIT['b.js']);
  assert.equal(kept.files['main.cjs'].code, result.code);
  assert.deepEqual(kept.files['main.cjs'].moduleIds, kept['b.js'].dynamicImporters);
});

test('generateBundle can edit, rename, add and delete files', async (t) => {
  const files = { ...SPLIT, 'main.js': `import "./style.css"; ${SPLIT['main.js']}`, 'style.css': 'a { color: red }' };
  const plugin = inHook('generateBundle', (_, __, output) => {
    const find = (name) => Object.values(output).find((file) => file.facadeModuleId?.endsWith(name));
    find('main.js').code += '// edited';
    find('a.js').fileName = 'renamed.cjs';
    delete output[find('b.js').fileName];
    output[find('main.js').css[0]].source += '/* edited */';
    output['added.txt'] = { type: 'asset', fileName: 'added.txt', source: 'added' };
  });
  const dir = project(t, files);
  const { result } = await buildWith(dir, [plugin], { target: 'web' });
  assert.deepEqual(namesOf(result), ['main.cjs', 'renamed.cjs', 'main.css', 'added.txt']);
  assert.deepEqual(fs.readdirSync(path.join(dir, 'dist')).sort(), namesOf(result).sort());
  for (const { fileName, code, source } of result.files) assert.equal(onDisk(dir, fileName), code ?? source);
  assert.match(result.code, /edited$/);
  assert.match(onDisk(dir, 'main.css'), /red[^]*edited/);
  assert.deepEqual(
    result.stats.chunks.map(({ fileName, size }) => [fileName, size]),
    result.files.slice(0, 2).map(({ fileName, code }) => [fileName, Buffer.byteLength(code)]),
  );
});

test('a plugin may delete every file', async (t) => {
  const plugin = inHook('generateBundle', (_, __, files) => delete files['main.cjs']);
  const result = await bundle({
    context: project(t, ONE_FILE),
    entry: './main.js',
    output: { filename: 'main.cjs' },
    plugins: [plugin],
  });
  assert.deepEqual([result.files, result.code], [[], '']);
});

test('plugins that change nothing leave the result as it is without them', async (t) => {
  const dir = project(t, SPLIT);
  for (const devtool of [false, 'source-map', 'inline-source-map', 'hidden-source-map', 'eval-source-map']) {
    const withoutTime = async (plugins) => {
      const { result } = await buildWith(dir, plugins, { devtool });
      return { ...result, stats: { ...result.stats, time: null } };
    };
    const expected = await withoutTime(undefined);
    assert.deepEqual(
      await withoutTime([{ transform: (code) => code, generateBundle: (_, files) => void JSON.stringify(files) }]),
      expected,
    );
    assert.deepEqual((await withoutTime([{ renderChunk: (code) => code }])).files, expected.files);
  }
});

test('writeBundle runs only when files are written, and finds them there', async (t) => {
  const dir = project(t, ONE_FILE);
  const seen = [];
  const plugin = {
    generateBundle: (_, __, isWrite) => void seen.push(isWrite),
    writeBundle: (options, files) =>
      void seen.push(fs.readFileSync(path.join(options.dir, 'main.cjs'), 'utf8') === files['main.cjs'].code),
  };
  await buildWith(dir, [plugin], { write: false });
  assert.ok(!fs.existsSync(path.join(dir, 'dist')));
  await buildWith(dir, [plugin]);
  assert.deepEqual(seen, [false, true, true]);
});

test('addons go around the code, in order', async (t) => {
  const files = {
    'main.js': '#!/usr/bin/env node\nexport {}; console.log("code", SECRET, (function () { return this; })());',
  };
  const addons = (n) =>
    Object.fromEntries(['footer', 'outro', 'intro'].map((name) => [name, async () => `console.log("${name}${n}");`]));
  const { stdout, result } = await assertLikeRollup(t, files, () => [
    { ...addons(1), banner: (chunk) => `// ${chunk.name}` },
    { ...addons(2), banner: { order: 'pre', handler: () => '// first' } },
    { intro: 'const SECRET = 7;' },
  ]);
  assert.equal(stdout, 'intro1\nintro2\ncode 7 undefined\noutro1\noutro2\nfooter1\nfooter2');
  assert.match(result.code, /^(#!.*\n)?\/\/ first\n\/\/ main\n/);
});

test('intro and outro are inside the wrapper of each format', async (t) => {
  const context = project(t, { 'main.js': 'log(SECRET); export const f = function () {};' });
  const plugin = { intro: 'var SECRET = "intro";', outro: 'log("outro " + SECRET);', footer: 'log(typeof SECRET);' };
  for (const format of ['iife', 'umd', 'amd', 'system']) {
    for (const minimize of [false, true, 'max']) {
      const output = { format, library: format === 'iife' ? 'Library' : undefined };
      const { code } = await bundle({
        context,
        entry: './main.js',
        output,
        optimization: { minimize },
        plugins: [plugin],
      });
      const logged = [];
      const define = (_, factory) => factory();
      const System = { register: (_, declare) => declare(() => {}, {}).execute() };
      vm.runInNewContext(code, { log: (text) => logged.push(text), define, System });
      assert.deepEqual(logged, ['intro', 'outro intro', 'undefined'], `${format}, minimize: ${minimize}`);
    }
  }
});

test('hashes follow renderChunk and augmentChunkHash, and reach the chunks that name a changed one', async (t) => {
  const dir = project(t, SPLIT);
  const hashedNames = async (plugin) => {
    const { result, file } = await buildWith(dir, [{ renderChunk: () => null }, plugin], HASHED);
    assert.equal(await runNode([file]), 'é\nb\n');
    assert.doesNotMatch(JSON.stringify(result), /!~\{/);
    return namesOf(result);
  };
  const isB = ({ facadeModuleId }) => facadeModuleId.endsWith('b.js');
  const plain = await hashedNames({});
  assert.match(plain.join(' '), /^main\.[\da-f]{8}\.cjs [\da-f]{6}\.cjs [\da-f]{6}\.cjs$/);
  assert.deepEqual(await hashedNames({}), plain);
  const changed = async (plugin) => (await hashedNames(plugin)).map((name) => !plain.includes(name)).sort();
  assert.deepEqual(await changed({ renderChunk: (code, chunk) => (isB(chunk) ? `${code};` : null) }), [
    false,
    true,
    true,
  ]);
  assert.deepEqual(await changed({ augmentChunkHash: (chunk) => (isB(chunk) ? 'more' : undefined) }), [
    false,
    true,
    true,
  ]);
  assert.deepEqual(await changed({ banner: ({ isEntry }) => (isEntry ? '// top' : '') }), [false, false, true]);

  writeFiles(dir, { 'b.js': 'console.log("b" + [].join());' });
  assert.deepEqual(await changed({}), [false, true, true]);
});

test('a placeholder that renderChunk writes into the code becomes the final name', async (t) => {
  const plugin = {
    renderChunk: (code, chunk, _, { chunks }) =>
      chunk.isEntry ? `console.log(${JSON.stringify(Object.keys(chunks).join())});${code}` : null,
  };
  const { stdout, result } = await runWith(t, SPLIT, [plugin], HASHED);
  assert.equal(stdout.split('\n')[0], namesOf(result).join());
});
