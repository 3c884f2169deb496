'use strict';

const assert = require('node:assert/strict');
const path = require('node:path');
const { test } = require('node:test');
const { setTimeout: delay } = require('node:timers/promises');
const { BundleError, bundle, bundleSync } = require('..');
const { assertMentions, failure, onlyError } = require('./support/outcome');
const { assertLikeRollup, buildWith, runWith } = require('./support/plugins');
const { project, runNode } = require('./support/project');

const ONE_FILE = { 'main.js': 'console.log("x");' };
const TWO_FILES = { 'main.js': 'import a from "./a.js"; console.log(a);', 'a.js': 'export default "a";' };

test('hooks run in the order of Rollup', async (t) => {
  const names = `options buildStart resolveId load transform moduleParsed buildEnd renderStart banner intro outro footer
    renderChunk generateBundle writeBundle closeBundle`.split(/\s+/);
  const addon = /banner|intro|outro|footer/;
  const { logged } = await assertLikeRollup(t, ONE_FILE, (log) => [
    Object.fromEntries(names.map((name) => [name, () => log(name.replace(addon, 'addon'))])),
  ]);
  assert.equal(logged.length, names.length);
});

test('order outranks enforce, which outranks the list', async (t) => {
  const appending = (name, enforce, order) => ({
    name,
    enforce,
    transform: { order, handler: (code) => `${code}console.log("${name}");` },
  });
  const plugins = [
    appending('a', 'post'),
    appending('b', 'pre', 'post'),
    appending('c'),
    appending('d', 'pre'),
    appending('e', 'post', 'pre'),
  ];
  const { stdout } = await runWith(t, { 'main.js': '' }, plugins);
  assert.equal(stdout, 'e\nd\nc\na\nb');
});

test('parallel hooks overlap, unless one is sequential', async (t) => {
  const { logged } = await assertLikeRollup(t, ONE_FILE, (log) =>
    [false, false, true, false].map((sequential, index) => ({
      buildStart: {
        sequential,
        async handler() {
          log(`+${index}`);
          await delay(1);
          log(`-${index}`);
        },
      },
    })),
  );
  assert.equal(logged.join(''), '+0+1-0-1+2-2+3-3');
});

test('apply chooses the plugins for a build', async (t) => {
  const applied = [];
  const plugin = (name, apply) => ({ name, apply, buildStart: () => void applied.push(name) });
  await buildWith(project(t, ONE_FILE), [
    plugin('build', 'build'),
    plugin('serve', 'serve'),
    plugin('production', (_, { command, mode }) => command === 'build' && mode === 'production'),
    plugin('never', () => false),
  ]);
  assert.deepEqual(applied, ['build', 'production']);
});

test('filters choose modules by id, and by the code that earlier hooks left', async (t) => {
  const files = {
    ...TWO_FILES,
    'main.js': `import "./b.mjs"; ${TWO_FILES['main.js']}`,
    'b.mjs': 'console.log("FIRST");',
  };
  const { logged } = await assertLikeRollup(t, files, (log) => {
    const seen = [];
    const spy = (name, filter) => ({
      transform: { filter, handler: (_, id) => void seen.push(`${name} ${path.basename(id)}`) },
    });
    return [
      { transform: { filter: { code: 'FIRST' }, handler: (code) => code.replace('FIRST', 'SECOND') } },
      spy('gone', { code: /FIRST/g }),
      spy('new', { code: /SECOND/g }),
      spy('glob', { id: '**/*.mjs' }),
      spy('exclude', { id: { include: [/\.js$/], exclude: '**/main.js' } }),
      spy('both', { id: /\.js$/, code: { exclude: ['export'] } }),
      { resolveId: { filter: { id: /^\.\/a/ }, handler: (specifier) => void seen.push(`resolve ${specifier}`) } },
      { load: { filter: { id: /b\.mjs$/ }, handler: () => void seen.push('load') }, buildEnd: () => log(seen.sort()) },
    ];
  });
  assert.deepEqual(logged, [['both main.js', 'exclude a.js', 'glob b.mjs', 'load', 'new b.mjs', 'resolve ./a.js']]);
});

test('resolveId and load: the first answer wins, and ids keep \\0 and queries', async (t) => {
  const main = `import a from "virtual:a"; import b from "./a.js?upper"; import { sep } from "separator"; import os from "node:os";
    console.log(a, b, sep, typeof os.EOL);`;
  const { stdout } = await assertLikeRollup(t, { ...TWO_FILES, 'main.js': main }, (log, dir) => [
    {
      resolveId: (specifier) =>
        ({
          'virtual:a': '\0a',
          './a.js?upper': path.join(dir, 'a.js?upper'),
          separator: { id: 'node:path', external: true },
          'node:os': false,
        })[specifier],
      load: async (id) => (id === '\0a' ? 'export default "first"' : null),
    },
    { load: (id) => (id === '\0a' || id.endsWith('?upper') ? { code: 'export default "A"' } : undefined) },
  ]);
  assert.equal(stdout, `first A ${path.sep} string`);
});

test('resolveId is told the importer, the attributes and whether it is an entry', async (t) => {
  const files = { 'main.js': 'import a from "./a.js" with { "type": "odd" }; console.log(a);', 'a.js': '' };
  const { logged } = await assertLikeRollup(t, files, (log) => [
    {
      resolveId: (_, importer, { isEntry, attributes }) => log({ importer, isEntry, attributes }),
      load: (id, { attributes }) => (attributes.type === 'odd' ? 'export default 1' : null),
    },
  ]);
  assert.deepEqual(logged[1], { importer: 'main.js', isEntry: false, attributes: { type: 'odd' } });
});

test('resolveDynamicImport comes before resolveId, for import() only', async (t) => {
  const files = { ...TWO_FILES, 'main.js': 'import "./a.js"; import("lazy").then((m) => console.log(m.default));' };
  const { logged, stdout } = await assertLikeRollup(t, files, (log, dir) => [
    { resolveId: (specifier, importer) => importer && log(`id ${specifier}`) },
    { resolveDynamicImport: (specifier) => (specifier === 'lazy' ? path.join(dir, 'a.js') : log(specifier)) },
  ]);
  assert.deepEqual([logged, stdout], [['id ./a.js'], 'a']);
});

test('each hook can say that a module has no side effects', async (t) => {
  const names = ['resolved', 'loaded', 'transformed', 'kept'];
  const files = Object.fromEntries(names.map((name) => [`${name}.js`, `console.log("${name}");`]));
  files['main.js'] = names.map((name) => `import "./${name}.js";`).join('');
  const { stdout } = await assertLikeRollup(t, files, (_, dir) => [
    {
      resolveId: (id) => (id === './resolved.js' ? { id: path.join(dir, id), moduleSideEffects: false } : null),
      load: (id) => (id.endsWith('loaded.js') ? { code: files['loaded.js'], moduleSideEffects: false } : null),
      transform: (_, id) => (id.endsWith('transformed.js') ? { moduleSideEffects: false } : null),
    },
  ]);
  assert.equal(stdout, 'kept');
});

test('JSON, CSS and assets keep their type when edited, and lose it when turned into JavaScript', async (t) => {
  const files = {
    'main.js': `import edited from "./edited.json"; import made from "./made.json"; import "./edited.css"; import css from "./made.css";
      import svg from "./made.svg"; import png from "./made.png"; import typed from "typed"; import "./kept.png";
      console.log(edited, made, css, svg, png, typed);`,
    'edited.json': '["OLD"]',
    'made.json': '1',
    'edited.css': 'a\n{ color: OLD }',
    'made.css': 'b{}',
    'made.svg': '<svg/>',
    'made.png': Uint8Array.of(0x89, 0xff, 0),
    'kept.png': Uint8Array.of(0x89, 0xff, 0, ...Buffer.from('OLD')),
  };
  const plugin = {
    resolveId: (id) => (id === 'typed' ? '\0typed' : null),
    load: (id) => (id === '\0typed' ? { code: 'export default 1 as number', moduleType: 'ts' } : null),
    transform: (code, id) =>
      id.includes('made') ? `// made\nexport default ${code.length};` : code.replace('OLD', 'red'),
  };
  const { stdout, result } = await runWith(t, files, [plugin]);
  assert.equal(stdout, "[ 'red' ] 1 3 6 3 1");
  assert.match(String(result.files.find(({ fileName }) => fileName.endsWith('.css')).source), /color: ?red/);
  for (const { source } of result.files.filter(({ fileName }) => fileName.endsWith('.png'))) {
    assert.deepEqual([...source], [...files['kept.png']]);
  }
});

test('options can change the input, the externals and the plugins', async (t) => {
  const files = { ...ONE_FILE, 'src/main.js': 'import { EOL } from "os"; console.log(WORD, typeof EOL);' };
  const { stdout, result } = await assertLikeRollup(t, files, (_, dir) => [
    {
      options: (options) => ({
        ...options,
        input: { main: path.join(dir, 'src/main.js') },
        plugins: [
          ...options.plugins,
          [Promise.resolve({ transform: (code) => code.replace('WORD', '"added"') }), null],
        ],
      }),
    },
  ]);
  assert.deepEqual([stdout, result.warnings], ['added string', []]);

  for (const external of [['gone', /^lost/], (id) => /^(gone|lost)/.test(id)]) {
    const dir = project(t, { 'main.js': 'import "gone"; import "lost/too"; import "own";' });
    const plugin = { options: (options) => void (options.external = external) };
    const built = await buildWith(dir, [plugin], { externals: { own: 'commonjs own' } });
    assert.deepEqual(built.result.files[0].imports.toSorted(), ['gone', 'lost/too', 'own']);
  }
});

test('outputOptions can change the format, the names and the addons', async (t) => {
  const outputOptions = (options) => ({
    ...options,
    format: 'es',
    entryFileNames: 'out.mjs',
    banner: '// top',
    sourcemap: 'hidden',
    indent: false,
  });
  const { result } = await buildWith(project(t, { 'main.js': 'export const a = 1;' }), [{ name: 'p', outputOptions }]);
  assert.equal(result.files[0].fileName, 'out.mjs');
  assert.match(result.code, /^\/\/ top\n[^]*export/);
  assert.ok(result.map);
  assert.deepEqual(
    result.warnings.map(({ code }) => code),
    ['IGNORED_OPTION'],
  );

  const globals = { name: 'p', outputOptions: (options) => ({ ...options, globals: { a: 'A' } }) };
  assertMentions(await onlyError(buildWith(project(t, ONE_FILE), [globals]), 'UNSUPPORTED_OPTION'), 'globals');
});

test("plugins find each other's api", async (t) => {
  const { logged } = await assertLikeRollup(t, ONE_FILE, (log) => [
    { name: 'giver', api: { answer: 42 } },
    { buildStart: ({ plugins }) => log(plugins.find(({ name }) => name === 'giver').api.answer) },
  ]);
  assert.deepEqual(logged, [42]);
});

test('a hook that is not supported is named, and the build goes on', async (t) => {
  const plugin = { name: 'odd', resolveImportMeta() {}, configureServer() {}, helper() {} };
  const { result, stdout } = await runWith(t, ONE_FILE, [plugin]);
  assert.equal(stdout, 'x');
  assert.deepEqual(
    result.warnings.map(({ code, plugin, message }) => [code, plugin, /hook (\w+)/.exec(message)[1]]),
    [
      ['UNSUPPORTED_HOOK', 'odd', 'resolveImportMeta'],
      ['UNSUPPORTED_HOOK', 'odd', 'configureServer'],
    ],
  );
});

const FALLIBLE =
  `options outputOptions buildStart resolveId load transform moduleParsed buildEnd renderStart banner intro
  renderChunk augmentChunkHash generateBundle writeBundle closeBundle`.split(/\s+/);

test('a throw in any hook names the plugin and the hook, and is the cause', async (t) => {
  const dir = project(t, ONE_FILE);
  for (const hook of FALLIBLE) {
    const thrown = new Error('no luck');
    const throws = () => {
      throw thrown;
    };
    for (const handler of [throws, async () => throws()]) {
      const error = await failure(
        buildWith(dir, [{ name: 'unlucky', [hook]: handler }], { output: { filename: '[contenthash].js' } }),
      );
      assert.deepEqual(
        error.errors.map(({ code, plugin }) => [code, plugin]),
        [['PLUGIN_ERROR', 'unlucky']],
        hook,
      );
      assertMentions(error.errors[0], 'unlucky', hook, 'no luck');
      assert.equal(error.cause, thrown);
    }
  }
});

test('whatever is thrown is reported, and a BundleError keeps its diagnostics', async (t) => {
  const dir = project(t, ONE_FILE);
  const throwing = (value) => buildWith(dir, [{ transform: () => Promise.reject(value) }]);
  for (const value of ['text', null, 7, { odd: true }])
    assertMentions(await onlyError(throwing(value), 'PLUGIN_ERROR'), 'at position 1');
  await onlyError(throwing(new BundleError([{ code: 'READ_FAILED', message: 'own' }])), 'READ_FAILED');
});

test('a wrong result or a wrong hook is explained', async (t) => {
  const dir = project(t, ONE_FILE);
  const results = { resolveId: 5, load: {}, transform: { code: 5 }, banner: {}, renderChunk: { map: null } };
  for (const [hook, result] of Object.entries(results)) {
    assertMentions(await onlyError(buildWith(dir, [{ [hook]: () => result }]), 'PLUGIN_ERROR'), hook, 'must return');
  }
  assertMentions(
    await onlyError(buildWith(dir, [{ transform: (code) => ({ code, map: {} }) }]), 'PLUGIN_ERROR'),
    'source map',
  );
  assertMentions(await onlyError(buildWith(dir, [{ name: 'p', load: 'text' }]), 'INVALID_CONFIG'), 'load', '"p"');
  const filtered = { name: 'p', transform: { filter: { code: 5 }, handler() {} } };
  assertMentions(await onlyError(buildWith(dir, [filtered]), 'INVALID_CONFIG'), 'filter.code', 'transform', '"p"');
});

test('buildEnd, renderError and closeBundle hear of a failure', async (t) => {
  const heard = [];
  const listener = Object.fromEntries(
    ['buildEnd', 'renderError', 'closeBundle'].map((name) => [
      name,
      (error) => void heard.push(`${name} ${Boolean(error)}`),
    ]),
  );
  await onlyError(buildWith(project(t, { 'main.js': 'import "./none.js"' }), [listener]), 'UNRESOLVED_IMPORT');
  assert.deepEqual(heard.splice(0), ['buildEnd true', 'closeBundle true']);
  await onlyError(buildWith(project(t, ONE_FILE), [listener, { renderChunk: () => assert.fail() }]), 'PLUGIN_ERROR');
  assert.deepEqual(heard, ['buildEnd false', 'renderError true', 'closeBundle true']);

  const { errors } = await failure(buildWith(project(t, { 'main.js': '(' }), [{ buildEnd: () => assert.fail() }]));
  assert.deepEqual(
    errors.map(({ code }) => code),
    ['SYNTAX_ERROR', 'PLUGIN_ERROR'],
  );
});

test('bundleSync runs every hook, and refuses a promise', (t) => {
  const context = project(t, { ...TWO_FILES, 'extra.js': 'extra();' });
  const plugin = {
    buildStart() {
      this.emitFile({ type: 'chunk', id: './extra.js', fileName: 'extra.js' });
    },
    resolveId: () => null,
    transform: (code) => code.replace('"a"', '"b"'),
    banner: '// top',
    renderChunk: (code) => code.replace('"b"', '"c"'),
    generateBundle() {
      this.emitFile({ type: 'asset', fileName: 'note.txt', source: 'note' });
    },
  };
  const { files } = bundleSync({ context, entry: './main.js', plugins: [plugin] });
  assert.deepEqual(
    files.map(({ fileName }) => fileName),
    ['main.js', 'extra.js', 'note.txt'],
  );
  assert.match(files[0].code, /^\/\/ top\n.*"c"/s);

  for (const hook of ['buildStart', 'transform', 'renderChunk']) {
    const plugins = [{ name: 'slow', async [hook]() {} }];
    assert.throws(() => bundleSync({ context, entry: './main.js', plugins }), new RegExp(`${hook}.*"slow".*promise`));
  }
});

test('a hook whose promise never settles fails the build, once Node has nothing else to do', async (t) => {
  const cwd = project(t, ONE_FILE);
  for (const hook of ['buildStart', 'transform', 'generateBundle']) {
    const script = `require(${JSON.stringify(require.resolve('..'))})
      .bundle({ entry: './main.js', plugins: [{ ${hook}: () => new Promise(() => {}) }] })
      .catch((error) => console.log(error.message));`;
    assert.match(await runNode(['-e', script], { cwd }), /never settled.*PLUGIN_ERROR/);
  }
});

test('a hook can run another build, and one plugin can serve builds at once', async () => {
  const plugin = {
    async transform(code) {
      const inner = await bundle({ entry: './inner.js', virtual: { './inner.js': code } });
      this.emitFile({ type: 'asset', fileName: 'inner.js', source: inner.code });
    },
  };
  const building = [1, 2, 3].map((n) =>
    bundle({ entry: './a.js', virtual: { './a.js': `f(${n})` }, plugins: [plugin] }),
  );
  for (const [index, { files }] of (await Promise.all(building)).entries()) {
    assert.equal(files.length, 2);
    assert.ok(files[1].source.includes(`f(${index + 1})`));
  }
});
