'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { assertMentions, failure, onlyError } = require('./support/outcome');
const { assertLikeRollup, buildWith, runWith } = require('./support/plugins');
const { project } = require('./support/project');

const FILES = {
  'main.js': 'import a from "./a.js"; import "node:os"; console.log(a); import("./lazy.js");',
  'a.js': 'export default "a";\nexport const { b, c: [d = 1] = [] } = {};',
  'lazy.js': 'export * from "./a.js"; console.log("lazy");',
};

test('this.resolve asks the other plugins, and then the resolver', async (t) => {
  const { logged } = await assertLikeRollup(t, FILES, (log, dir) => [
    {
      name: 'asker',
      async buildStart() {
        const importer = path.join(dir, 'main.js');
        for (const specifier of ['./a.js', './none.js', 'other', 'own']) {
          const resolved = await this.resolve(specifier, importer, { custom: { other: 'hello' } });
          log(resolved && [resolved.id, resolved.external, resolved.meta]);
        }
        log((await this.resolve('own', importer, { skipSelf: false })).resolvedBy);
      },
      resolveId: (specifier) => (specifier === 'own' ? '\0own' : null),
    },
    {
      resolveId: {
        filter: { id: /^other$/ },
        handler: (_, __, { custom }) => ({ id: custom.other, external: true, meta: { n: 1 } }),
      },
    },
  ]);
  assert.deepEqual(logged, [['a.js', false, {}], null, ['hello', true, { n: 1 }], null, 'asker']);
});

test('plugins that all call this.resolve do not loop', async (t) => {
  const { logged } = await assertLikeRollup(t, FILES, (log) =>
    [1, 2, 3].map((n) => ({
      resolveId(specifier, importer, options) {
        if (specifier === './a.js' && importer.endsWith('main.js')) log(n);
        return specifier.startsWith('.') ? this.resolve(specifier, importer, options) : null;
      },
    })),
  );
  assert.deepEqual(logged, [1, 2, 3]);
});

test('this.resolve honours externals, and the conditions of the request at hand', async (t) => {
  const files = {
    'main.js': 'console.log(require("alias"));',
    'node_modules/dual/package.json': { exports: { import: './m.mjs', require: './c.cjs' } },
    'node_modules/dual/c.cjs': 'module.exports = "required";',
    'node_modules/dual/m.mjs': '',
  };
  let external;
  const plugin = {
    async resolveId(specifier, importer) {
      if (specifier !== 'alias') return null;
      ({ external } = await this.resolve('outside', importer));
      return this.resolve('dual', importer);
    },
  };
  const { stdout } = await runWith(t, files, [plugin], { externals: ['outside'] });
  assert.deepEqual([stdout, external], ['required', true]);
});

test('module info describes the graph', async (t) => {
  const keys =
    'id isEntry isExternal importedIds importers dynamicallyImportedIds dynamicImporters hasDefaultExport code'.split(
      ' ',
    );
  const { logged } = await assertLikeRollup(t, FILES, (log) => [
    {
      resolveId: (id) => (id === 'node:os' ? false : null),
      buildEnd() {
        for (const id of [...this.getModuleIds()].sort()) {
          const info = this.getModuleInfo(id);
          log({
            ...Object.fromEntries(keys.map((key) => [key, info[key]])),
            exports: info.exports?.toSorted(),
            ast: info.ast?.body.length,
          });
        }
        log(this.getModuleInfo('unknown'));
      },
    },
  ]);
  assert.equal(logged.length, 5);
});

test('moduleParsed sees each module once, and transform knows an entry', async (t) => {
  const { logged } = await assertLikeRollup(t, FILES, (log) => {
    const seen = [];
    return [
      {
        transform(_, id) {
          if (this.getModuleInfo(id).isEntry) log(id);
        },
        moduleParsed: ({ id, importedIds }) => void seen.push([id, importedIds.length]),
        buildEnd: () => log(seen.sort()),
      },
    ];
  });
  assert.deepEqual(logged, [
    'main.js',
    [
      ['a.js', 0],
      ['lazy.js', 1],
      ['main.js', 2],
    ],
  ]);
});

test('meta gathers from resolveId, load and transform', async (t) => {
  const { logged } = await assertLikeRollup(t, { 'main.js': 'import "v";' }, (log) => [
    {
      resolveId: (id) => (id === 'v' ? { id, meta: { resolved: 1, last: 'resolveId' } } : null),
      load: (id) => (id === 'v' ? { code: 'console.log(1)', meta: { loaded: 2 } } : null),
      transform: () => ({ meta: { last: 'transform' } }),
      generateBundle() {
        log(this.getModuleInfo('v').meta);
      },
    },
  ]);
  assert.deepEqual(logged, [{ resolved: 1, loaded: 2, last: 'transform' }]);
});

test('this.load runs the hooks of a module early, and only once', async (t) => {
  const { logged, stdout } = await assertLikeRollup(t, FILES, (log) => [
    {
      async resolveId(specifier, importer) {
        if (specifier === './lazy.js') {
          log(
            (await this.load({ ...(await this.resolve(specifier, importer)), resolveDependencies: true })).importedIds,
          );
        }
      },
      async transform(code, id) {
        if (id.endsWith('main.js')) {
          const { code, exports, hasDefaultExport } = await this.load(await this.resolve('./a.js', id));
          log([code.slice(0, 18), exports.toSorted(), hasDefaultExport]);
        }
        if (id.endsWith('a.js')) log('transformed');
        return code.replace('"a"', '"A"');
      },
    },
  ]);
  assert.deepEqual(logged, ['transformed', ['export default "A"', ['b', 'd', 'default'], true], ['a.js']]);
  assert.equal(stdout, 'A\nlazy');
});

test('this.load does not hang on a cycle, and rejects for a module that is not there', async (t) => {
  const plugin = {
    async transform(_, id) {
      for (const name of Object.keys(FILES)) await this.load({ id: path.join(path.dirname(id), name) });
      await assert.rejects(this.load({ id: '\0none' }), /Could not load/);
    },
  };
  assert.equal((await runWith(t, FILES, [plugin])).stdout, 'a\nlazy');
});

test('this.parse gives ESTree with offsets', async (t) => {
  const { logged } = await assertLikeRollup(t, FILES, (log) => [
    {
      buildStart() {
        const [{ type, declaration }] = this.parse('/* é😀 */ export const a = b?.c ?? 1n;').body;
        const { start, end, init } = declaration.declarations[0];
        log([type, start, end, init.left.type, init.right.bigint]);
        log(this.parse('<a/>', { jsx: true }).body[0].expression.type);
        log(this.parse('return 1', { allowReturnOutsideFunction: true }).body[0].type);
        assert.throws(() => this.parse('a b'), { code: 'PARSE_ERROR' });
      },
    },
  ]);
  assert.equal(logged.length, 3);
});

test('this.error and this.warn carry the plugin, the position and a frame', async (t) => {
  const dir = project(t, { 'main.js': 'one();\r\n  two();\r\n' });
  const place = {
    file: path.join(dir, 'main.js'),
    line: 2,
    column: 2,
    frame: '  1 | one();\n> 2 |   two();\n    |   ^',
    plugin: 'p',
  };
  const reports = [['bad', 10], ['bad', { line: 2, column: 2 }], [{ message: 'bad', pos: 10 }], [new Error('bad'), 10]];
  for (const report of reports) {
    const reporting = (method) => [
      {
        name: 'p',
        transform() {
          this[method](...report);
        },
      },
    ];
    const error = await onlyError(buildWith(dir, reporting('error')), 'PLUGIN_ERROR');
    assert.deepEqual(error, { code: 'PLUGIN_ERROR', message: 'Plugin "p" failed in transform: bad', ...place });
    const { result } = await buildWith(dir, reporting('warn'));
    assert.deepEqual(result.warnings, [{ code: 'PLUGIN_WARNING', message: 'Plugin "p": bad', ...place }]);
  }
});

test('a failure in resolveId points at the import', async (t) => {
  const dir = project(t, FILES);
  const plugin = {
    resolveId(specifier) {
      if (specifier === './lazy.js') this.error('refused');
    },
  };
  const { file, line, frame } = await onlyError(buildWith(dir, [plugin]), 'PLUGIN_ERROR');
  assert.deepEqual([file, line], [path.join(dir, 'main.js'), 1]);
  assert.match(frame, /lazy/);
});

test('onLog sees every level, and can drop a warning', async (t) => {
  const heard = [];
  const talker = {
    options() {
      this.warn('early');
    },
    buildStart() {
      const { warn, info, debug } = { ...this };
      warn(() => 'dropped');
      info('told');
      debug({ message: 'detail' });
    },
  };
  const onLog = (level, { message }) => heard.push(`${level} ${message}`) && message !== 'dropped';
  const { result } = await buildWith(project(t, FILES), [talker, { onLog }]);
  assert.deepEqual(heard, ['warn early', 'warn dropped', 'info told', 'debug detail']);
  assert.equal(result.warnings.length, 1);
  assertMentions(result.warnings[0], 'early');
});

test('an async onLog is not waited for, and so drops nothing', async (t) => {
  const plugin = {
    onLog: async () => false,
    buildStart() {
      this.warn('kept');
    },
  };
  const { result, stdout } = await runWith(t, { 'main.js': 'console.log(1)' }, [plugin]);
  assert.equal(stdout, '1');
  assertMentions(result.warnings[0], 'kept');
});

test('addWatchFile reaches the result, and the error of a failed build', async (t) => {
  const dir = project(t, FILES);
  const [early, late] = ['early.txt', 'late.txt'].map((name) => path.join(dir, name));
  let known;
  const plugin = (fails) => ({
    buildStart() {
      this.addWatchFile(early);
    },
    transform() {
      this.addWatchFile(late);
      if (fails) this.error('no');
    },
    generateBundle() {
      known = this.getWatchFiles();
    },
  });
  const { result } = await buildWith(dir, [plugin(false)]);
  const error = await failure(buildWith(dir, [plugin(true)]));
  for (const files of [result.watchFiles, known, error.watchFiles]) {
    for (const file of [early, late, path.join(dir, 'main.js')])
      assert.equal(files.filter((other) => other === file).length, 1, file);
  }
});

test('the context has meta, fs and a cache', async (t) => {
  await assertLikeRollup(t, FILES, (log, dir) => [
    {
      name: 'p',
      async buildStart() {
        this.cache.set('text', await this.fs.readFile(path.join(dir, 'a.js'), { encoding: 'utf8' }));
      },
      buildEnd() {
        assert.equal(this.cache.get('text'), fs.readFileSync(path.join(dir, 'a.js'), 'utf8'));
        log([this.meta.watchMode, this.meta.rollupVersion.split('.')[0], this.cache.has('other')]);
      },
    },
  ]);
});
