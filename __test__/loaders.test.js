// How loaders are run, and what their `this` offers.
'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { describe, test } = require('node:test');
const { bundleSync } = require('..');
const { runScript } = require('./support/chunks.js');
const { assertMentions, failure, onlyError, printed } = require('./support/outcome.js');
const { build, buildAndRun, inMode, project, runNode, writeFiles } = require('./support/project.js');
const { assertLikeWebpack } = require('./support/webpack.js');

const files = { 'main.js': `console.log(require('./a.txt'));`, 'a.txt': 'text' };
const using = (...use) => ({ entry: './main.js', module: { rules: [{ test: /\.txt$/, use }] } });
const likeWebpack = (t, more, config) => assertLikeWebpack(t, { ...files, ...more }, { modes: ['cjs'], config });

/** A loader whose module exports what `expression` gives, with the project's folder left out. */
const reporting = (expression) => `module.exports = async function (source) {
  const json = JSON.stringify(await (${expression}), null, 1);
  return 'module.exports = ' + JSON.stringify(json.replaceAll(this.rootContext, '<root>'));
};`;

const buildWith = (t, loader, config) =>
  build(project(t, { ...files, 'l.js': loader }), { ...using('./l.js'), ...config });

describe('running', () => {
  test('by return, callback, async() and promise, passing on the map and the metadata', async (t) => {
    const loaders = {
      'returns.js': `module.exports = (source) => 'module.exports = ' + JSON.stringify(source);`,
      'promises.js': `module.exports = async (source, map, meta) => source + ' ' + meta.from;`,
      'waits.js': `module.exports = function (source, map) {
        const done = this.async();
        setTimeout(() => done(null, source + ' ' + map.note, null, { from: 'meta' }), 5);
      };`,
      'calls.js': `exports.default = function (source) { this.callback(null, Buffer.from(source + ' é'), { note: 'map' }); };`,
    };
    const { stdout } = await likeWebpack(t, loaders, using(...Object.keys(loaders).map((name) => `./${name}`)));
    assert.equal(stdout, 'text é map meta\n');
  });

  test('a raw loader gets bytes, with any byte-order mark', async (t) => {
    const loader = `${reporting('[Buffer.isBuffer(source), source.toString("hex")]')} module.exports.raw = true;`;
    await likeWebpack(t, { 'a.txt': Buffer.from([0xff, 0xfe, 0, 0x80]), 'l.js': loader }, using('./l.js'));
  });

  test('other loaders get text, from UTF-8 or UTF-16', async (t) => {
    const utf16 = Buffer.from('\ufeffé', 'utf16le');
    for (const content of ['\ufeffé', utf16, Buffer.from(utf16).swap16()]) {
      assert.equal(
        await printed(t, { ...files, 'a.txt': content, 'l.js': reporting('source') }, using('./l.js')),
        '"é"',
      );
    }
  });

  test('pitching goes left to right, shares data, and can cut the chain short', async (t) => {
    const loaders = {
      'outer.js': `module.exports = function (source) { return source + ' + " ' + this.data.note + '"'; };
        module.exports.pitch = (remaining, previous, data) => { data.note = 'pitched'; };`,
      'wrap.js': `module.exports = () => { throw new Error('cut short'); };
        module.exports.pitch = function (remaining) {
          return 'module.exports = "wrapped " + require(' + JSON.stringify('!!' + this.utils.contextify(this.context, remaining)) + ')';
        };`,
      'inner.js': `module.exports = function (source) { return 'module.exports = ' + JSON.stringify(this.getOptions().change(source)); };`,
    };
    const inner = { loader: './inner.js', options: { change: (text) => text.toUpperCase() } };
    for (const use of [
      ['./outer.js', './wrap.js', inner],
      [() => ['./outer.js', './wrap.js', { ...inner, ident: 'i' }]],
    ]) {
      const { stdout } = await likeWebpack(t, loaders, using(...use));
      assert.equal(stdout, 'wrapped TEXT pitched\n');
    }
  });

  test('a loader that is an ES module', async (t) => {
    const loaders = {
      'a.mjs': `await 0; export const raw = true; export default (bytes) => 'module.exports = ' + bytes.length;`,
      'node_modules/esm-loader/package.json': { type: 'module', exports: './index.js' },
      'node_modules/esm-loader/index.js': `export default (source) => source.repeat(2);`,
    };
    await likeWebpack(t, loaders, using('./a.mjs', 'esm-loader'));
  });

  test("a loader's output may import, and be TypeScript for a .ts file", async (t) => {
    const sources = {
      'main.ts': `import { b } from './sub/a.txt'; console.log(b as string, MARK);`,
      'sub/a.txt': `export * from './b.js';`,
      'sub/b.js': `export const b = 'b';`,
      'l.js': `module.exports = (source) => source.replace('MARK', '<number>1');`,
    };
    assert.equal(await printed(t, sources, { module: { rules: [{ test: /\.(ts|txt)$/, loader: './l.js' }] } }), 'b 1');
  });

  test('virtual files, and what load gives, go through loaders', async (t) => {
    const sources = {
      'main.js': `console.log(require('./v.txt'), require('./a.txt'));`,
      'a.txt': 'disk',
      'l.js': reporting('source'),
    };
    const load = (id) => (id.endsWith('a.txt') ? 'loaded' : null);
    assert.equal(
      await printed(t, sources, { ...using('./l.js'), virtual: { './v.txt': 'virtual' }, load }),
      '"virtual" "loaded"',
    );
  });

  test('paths with spaces, accents, # and %', async (t) => {
    const dir = path.join(project(t), 'a #1 é 5%');
    writeFiles(dir, {
      ...files,
      'l.js': reporting('[this.resourcePath, this.resourceFragment, source]'),
    });
    const { stdout } = await buildAndRun(dir, using('./l.js'));
    assert.deepEqual(JSON.parse(stdout), [path.join('<root>', 'a.txt'), '', 'text']);
  });

  test('bundleSync runs synchronous loaders, and names one that is not', (t) => {
    const dir = project(t, {
      ...files,
      'sync.mjs': `export default function (source) {
        const done = this.async();
        this.resolve(this.context, './main', (error, file) => done(error, 'module.exports = ' + file.endsWith('main.js')));
      }`,
      'slow.js': `module.exports = async (source) => source;`,
    });
    assert.deepEqual(runScript(bundleSync({ context: dir, ...using('./sync.mjs') }).code).lines, ['true']);
    assert.throws(() => bundleSync({ context: dir, ...using('./sync.mjs', './slow.js') }), /slow\.js.*bundleSync/);
  });

  test('thread-loader and cache-loader are skipped', async (t) => {
    const config = using('cache-loader', { loader: 'thread-loader', options: { workers: 2 } }, './l.js');
    assert.equal(await printed(t, { ...files, 'l.js': reporting('source') }, config), '"text"');
  });

  test('no absolute path reaches the output through a request', async (t) => {
    const dir = project(t, {
      ...files,
      'wrap.js': `exports.pitch = (remaining) => 'module.exports = require(' + JSON.stringify('!!' + remaining) + ')';`,
      'l.js': reporting('source'),
    });
    const { result, stdout } = await buildAndRun(
      dir,
      inMode('dev', { ...using('./wrap.js', './l.js'), devtool: 'source-map' }),
    );
    assert.equal(stdout, '"text"\n');
    assert.ok(!result.code.includes(dir), result.code);
  });
});

describe('the context', () => {
  const agrees = (name, expression, { more, use = './l.js', ...config } = {}) =>
    test(name, (t) => likeWebpack(t, { 'l.js': reporting(expression), ...more }, { ...using(use), ...config }));

  agrees(
    'the resource and the requests',
    `['resource', 'resourcePath', 'resourceQuery', 'resourceFragment', 'context', 'rootContext', 'request', 'query',
      'currentRequest', 'remainingRequest', 'previousRequest', 'loaderIndex'].map((key) => this[key])`,
    { more: { 'main.js': `console.log(require('./sub/a.txt?x=1#top'));`, 'sub/a.txt': '' }, use: './l.js?a=b' },
  );
  agrees(
    'the settings',
    `[this.version, this.webpack, this.mode, this.target, this.sourceMap, !!this.hot, this.environment.arrowFunction, this.mine,
      this._compiler.options.mode, this._compiler.context, this._compilation.options.context, this._module.resource]`,
    { mode: 'development', devtool: 'source-map', loader: { mine: 1 } },
  );
  agrees('options from a query', 'this.getOptions()', { use: './l.js?a=1&flag&list=x&list=y%20z' });
  agrees('options from JSON', '[this.getOptions(), this.query]', { use: './l.js?{"a":[1,true]}' });
  agrees('options from an object', '[this.getOptions(), this.query]', { use: { loader: './l.js', options: { a: 1 } } });
  agrees('no options', '[this.getOptions(), this.query]');
  agrees(
    'utils',
    `[this.utils.contextify(this.context, '!!' + __filename + '?a=/b!pkg!' + this.resource),
      this.utils.contextify(this.context + '/sub', this.resource), this.utils.absolutify(this.context, './a?x=./y!pkg!./b'),
      this.utils.createHash('sha256').update('a').digest('hex'), typeof this.utils.createHash('md4').update('a').digest('hex')]`,
  );
  agrees(
    'fs',
    `Promise.all([this.fs.readFileSync(this.resourcePath).toString(), this.fs.statSync(this.context).isDirectory(),
      new Promise((resolve) => this.fs.readFile(this.resourcePath, (error, bytes) => resolve(bytes.length)))])`,
  );
  agrees(
    'resolve and getResolve',
    `Promise.all([
      new Promise((resolve) => this.resolve(this.context, './main?q', (error, file) => resolve(file))),
      new Promise((resolve) => this.resolve(this.context, './none', (error) => resolve(error instanceof Error))),
      this.getResolve()(this.context, 'pkg'),
      this.getResolve({ mainFields: ['style', '...'] })(this.context, 'pkg'),
      this.getResolve({ extensions: ['.css'] })(this.context, 'other/a'),
      this.getResolve({ restrictions: [/\\.css$/] })(this.context, 'pkg').catch(() => 'restricted'),
    ])`,
    {
      resolve: { alias: { other: 'pkg' } },
      more: {
        'node_modules/pkg/package.json': { main: 'a.js', style: 'a.css' },
        'node_modules/pkg/a.js': '',
        'node_modules/pkg/a.css': '',
      },
    },
  );

  test('emitFile adds files, and dependencies are watched', async (t) => {
    const dir = project(t, {
      ...files,
      'extra.json': '{}',
      'l.js': `module.exports = function () {
        this.addDependency(this.context + '/extra.json');
        this.emitFile('notes/a.txt?v=1', 'é');
        this.emitFile('b.bin', Buffer.from([0, 255]));
        this.getLogger('mine').info('not shown');
        return 'module.exports = __webpack_public_path__ + "b.bin"';
      };`,
    });
    const { result, stdout } = await buildAndRun(dir, { ...using('./l.js'), output: { publicPath: '/static/' } });
    assert.equal(stdout, '/static/b.bin\n');
    assert.equal(fs.readFileSync(path.join(dir, 'dist/notes/a.txt'), 'utf8'), 'é');
    assert.deepEqual([...fs.readFileSync(path.join(dir, 'dist/b.bin'))], [0, 255]);
    for (const name of ['a.txt', 'extra.json']) assert.ok(result.watchFiles.includes(path.join(dir, name)), name);
    assert.deepEqual(result.warnings, []);
  });

  test('emitFile cannot write over a source', async (t) => {
    const dir = project(t, {
      ...files,
      'l.js': `module.exports = function () { this.emitFile('../main.js', ''); return ''; };`,
    });
    await failure(build(dir, using('./l.js')));
    assert.equal(fs.readFileSync(path.join(dir, 'main.js'), 'utf8'), files['main.js']);
  });

  test('shutdown is called at the end, and tapping another hook warns', async (t) => {
    let isShutDown = false;
    const loader = `module.exports = function () {
      this._compiler.hooks.shutdown.tap('mine', this.getOptions().onShutdown);
      this._compiler.hooks.emit.tapAsync({ name: 'mine' }, () => {});
      return '';
    };`;
    const { result } = await buildWith(
      t,
      loader,
      using({ loader: './l.js', options: { onShutdown: () => (isShutDown = true) } }),
    );
    assert.ok(isShutDown);
    assert.deepEqual(
      result.warnings.map(({ code }) => code),
      ['UNSUPPORTED_HOOK'],
    );
  });
});

describe('problems', () => {
  const errorOf = (t, loader, config) => onlyError(buildWith(t, loader, config), 'LOADER_ERROR');

  const failures = {
    throws: [`module.exports = () => { throw new Error('no luck'); };`, 'no luck'],
    'throws a string': [`module.exports = () => { throw 'no luck'; };`, 'no luck'],
    'throws nothing': [`module.exports = () => Promise.reject();`, 'undefined'],
    rejects: [`module.exports = async () => { throw new Error('no luck'); };`, 'no luck'],
    'calls back with an error': [
      `module.exports = function () { setTimeout(this.async(), 1, new Error('no luck')); };`,
      'no luck',
    ],
    'emits an error': [`module.exports = function () { this.emitError(new Error('no luck')); return ''; };`, 'no luck'],
    'fails in its pitch': [`exports.pitch = () => { throw new Error('no luck'); };`, 'no luck'],
    'cannot be loaded': [`require('./absent.js');`, 'absent.js'],
    'is not a loader': [`module.exports = {};`, 'not a loader'],
    'returns nothing': [`module.exports = () => {};`, 'undefined'],
    'returns an object': [`module.exports = () => ({ code: '' });`, 'a string or a Buffer'],
    'uses importModule': [`module.exports = function () { return this.importModule('./main.js'); };`, 'importModule'],
    'uses loadModule': [`module.exports = function () { this.loadModule('./main.js', this.async()); };`, 'loadModule'],
    'uses a child compiler': [
      `module.exports = function () { this._compilation.createChildCompiler(); };`,
      'child compiler',
    ],
  };
  for (const [name, [loader, mention]] of Object.entries(failures)) {
    test(`a loader that ${name}`, async (t) => {
      const error = await errorOf(t, loader);
      assertMentions(error, 'l.js', mention);
      assert.equal(path.basename(error.file), 'a.txt');
    });
  }

  test('the loader at fault is named, with its position, its error and what it read', async (t) => {
    const dir = project(t, {
      ...files,
      'a.txt': 'one\ntwo three',
      'fine.js': `module.exports = (source) => source;`,
      'bad.js': `module.exports = function () {
        this.addDependency(this.context + '/fine.js');
        throw Object.assign(new RangeError('no luck'), { loc: { line: 2, column: 4 } });
      };`,
    });
    const { errors, cause, watchFiles } = await failure(build(dir, using('./fine.js', './bad.js', './fine.js')));
    const [{ message, line, column, frame }] = errors;
    assert.deepEqual([message, line, column], ['./bad.js: no luck', 2, 4]);
    assert.match(frame, /two three/);
    assert.ok(cause instanceof RangeError);
    assert.ok(watchFiles.includes(path.join(dir, 'fine.js')));
  });

  test('warnings do not fail the build', async (t) => {
    const loader = `module.exports = function () {
      this.emitWarning(new Error('careful'));
      this.getLogger().warn('%d left', 2);
      return '';
    };`;
    const { warnings } = (await buildWith(t, loader)).result;
    assert.deepEqual(warnings.map(({ code, message, file }) => `${code} ${message} ${path.basename(file)}`).sort(), [
      'LOADER_WARNING ./l.js: 2 left a.txt',
      'LOADER_WARNING ./l.js: careful a.txt',
    ]);
  });

  test("options are checked against the loader's schema", async (t) => {
    const schema = { additionalProperties: false, properties: { colour: { type: 'string' } } };
    const loader = `module.exports = function () { this.getOptions(${JSON.stringify(schema)}); return ''; };`;
    const given = (options) => errorOf(t, loader, using({ loader: './l.js', options }));
    assertMentions(await given({ color: 'red' }), 'options.color', 'Did you mean "colour"?');
    assertMentions(await given({ colour: 1 }), 'options.colour must be a string');
    assertMentions(await given('{colour}'), 'JSON');
  });

  test('a loader that is missing matters only if a module needs it', async (t) => {
    const dir = project(t, { ...files, 'node_modules/toml-loader/index.js': '' });
    const hintFor = async (loader) => (await onlyError(build(dir, using(loader)), 'UNRESOLVED_LOADER')).hint;
    assert.match(await hintFor('absent-loader'), /npm install --save-dev absent-loader/);
    assert.match(await hintFor('toml'), /Did you mean "toml-loader"/);
    await build(dir, { ...using('absent-loader'), entry: 'toml-loader' });
  });

  test('a syntax error in what a loader gave is reported in the file', async (t) => {
    const { file } = await onlyError(buildWith(t, `module.exports = () => 'let let';`), 'SYNTAX_ERROR');
    assert.equal(path.basename(file), 'a.txt');
  });

  test('a loader that never calls back fails the build', async (t) => {
    const dir = project(t, { ...files, 'l.js': `module.exports = function () { this.async(); };` });
    const script = `require(${JSON.stringify(require.resolve('..'))})
      .bundle({ entry: './main.js', module: { rules: [{ test: /txt$/, loader: './l.js' }] } })
      .catch((error) => console.log(error.message));`;
    assert.match(await runNode(['-e', script], { cwd: dir }), /a\.txt.*never.*LOADER_ERROR/);
  });
});
