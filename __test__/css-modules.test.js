'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { describe, test } = require('node:test');
const { promisify } = require('node:util');
const MiniCssExtractPlugin = require('mini-css-extract-plugin');
const { runScript } = require('./support/chunks.js');
const { assertMentions, failure, onlyError } = require('./support/outcome.js');
const { buildSite, namesOf, textOf } = require('./support/styles.js');

const main = `import * as names from './a.module.css';
  console.log(JSON.stringify(Object.entries(names.default ?? names).filter(([key]) => key !== 'default').sort()));`;
const rulesFor = (modules) => [
  {
    test: /\.css$/,
    use: [MiniCssExtractPlugin.loader, { loader: require.resolve('css-loader'), options: { modules } }],
  },
];
const exportsOf = (code) => Object.fromEntries(JSON.parse(runScript(code).lines[0]));

async function scoped(t, files, config) {
  const { dir, result } = await buildSite(t, { 'main.js': main, ...files }, config);
  return { dir, result, names: exportsOf(result.code), css: textOf(result, 'main.css') };
}

/** The same exports as css-loader gives, and the same scoped names in the CSS. */
function agrees(name, files, options) {
  test(name, async (t) => {
    const module = { rules: rulesFor({ localIdentName: 'S_[name]_[local]', ...options }) };
    const sources = typeof files === 'string' ? { 'a.module.css': files } : files;
    const { dir, names, css } = await scoped(t, sources, { module, mode: 'development' });
    const output = { path: path.join(dir, 'webpack'), publicPath: '' };
    const plugins = [new MiniCssExtractPlugin()];
    const stats = await promisify(require('webpack'))({
      context: dir,
      entry: './main.js',
      mode: 'none',
      module,
      output,
      plugins,
    });
    assert.ok(!stats.hasErrors(), stats.toString('errors-only'));
    const read = (file) => fs.readFileSync(path.join(output.path, file), 'utf8');
    assert.deepEqual(names, exportsOf(read('main.js')));
    const marked = (text) => text.replace(/\/\*[^]*?\*\//g, '').match(/\b[SG]_[\w-]+|\d+px/g);
    assert.deepEqual(marked(css), marked(read('main.css')));
  });
}

describe('like css-loader', () => {
  agrees(
    'classes and ids',
    `.a, .b-c > #d:not(.e) { top: 1px } @media print { .f:hover::before { top: 2px } } [class=G_x] { top: 3px }`,
  );
  agrees(':global() and :local()', `:global(.G_a) .b, .c:global(.G_d .G_e) :local(.f) { top: 1px }`);
  agrees(':global and :local as switches', `:global .G_a .G_b :local .c { top: 1px } .d :global .G_e { top: 2px }`);
  agrees('nesting', `.a { top: 1px; &.b { top: 2px } .c & { top: 3px } :global(.G_d) { top: 4px } }`);
  agrees(
    'keyframes',
    `@keyframes spin { to { top: 1px } } @keyframes :global(G_fade) { to { top: 2px } }
    .a { animation: spin 1s linear infinite } .b { animation-name: spin, global(G_fade) } .c { animation: none }`,
  );
  agrees(
    'custom properties, grid areas and containers are not scoped',
    `.a { --G_x: 1px; top: var(--G_x) } .b { grid-area: G_main } .c { container-name: G_box } @container G_box (width > 2px) { .d { list-style-type: G_mine } }`,
  );
  agrees('composes', {
    'a.module.css': `.a { top: 1px } .b { composes: a; top: 2px } .c { composes: b; composes: G_g from global; composes: x y from './sub/b.module.css'; top: 3px } .empty { composes: a }`,
    'sub/b.module.css': `.x { composes: z from './c.css'; top: 4px } .y { top: 5px }`,
    'sub/c.css': `.z { top: 6px }`,
  });
  agrees(':export', `:export { wide: 10px; brandColor: #FF0000; font: "A B", serif; list: 1px  2px } .a { top: 1px }`);
  agrees(':import', {
    'a.module.css': `:import('./b.css') { mine: wide } .a { top: mine } :export { again: mine }`,
    'b.css': `:export { wide: 10px }`,
  });
  agrees('@value', {
    'a.module.css': `@value gap: 4px; @value wide, small as tiny from './b.css'; @value double: calc(gap * var(--n));
      .a { top: gap; left: wide; right: double } @media tiny { .b { top: 1px } }`,
    'b.css': `@value wide: 10px; @value small: (max-width: 599px);`,
  });
  agrees('names that are not identifiers', `.class, .a\\:b, .é, .__proto__x, .\\31 0 { top: 1px }`, {
    localIdentName: 'x[local]',
  });
  agrees('mode global', `.G_a :local(.b) { top: 1px } @keyframes G_k { to { top: 2px } }`, { mode: 'global' });
  agrees('mode icss', `.G_a { top: 1px } :export { a: b }`, { mode: 'icss' });
  agrees('a function for mode', `.G_a :local(.b) { top: 1px }`, {
    mode: (file) => (file.endsWith('.css') ? 'global' : 'local'),
  });
  agrees('exportGlobals', `:global(.G_a) .b { top: 1px }`, { exportGlobals: true });
  for (const exportLocalsConvention of ['asIs', 'camelCase', 'camel-case-only', 'dashes', 'dashesOnly']) {
    agrees(exportLocalsConvention, `.a-b, .c_d, .E-f--g { top: 1px }`, { exportLocalsConvention, namedExport: false });
  }
  agrees('getLocalIdent', `.a, .b { top: 1px }`, {
    getLocalIdent: (loader, template, local) =>
      local === 'a'
        ? `S_${path.relative(loader.rootContext, loader.resourcePath).length}_${template.length}`
        : undefined,
  });
  agrees(
    'the placeholders of localIdentName',
    { 'main.js': main.replace('./', './src/ui/'), 'src/ui/a.module.css': `.a { top: 1px }` },
    { localIdentName: 'S_[path][name]_[folder]_[local]' },
  );
});

describe('with no rule', () => {
  const files = {
    'a.module.css': `.a { composes: a from './sub/a.module.css'; top: 0 }`,
    'sub/a.module.css': `.a { left: 0 }`,
  };

  test('names differ by file, and not by where the project is', async (t) => {
    const [first, second] = [await scoped(t, files), await scoped(t, files)];
    const classes = first.names.a.split(' ');
    assert.equal(new Set(classes).size, 2);
    for (const name of classes) assert.ok(/^[a-z_][\w-]*$/i.test(name) && first.css.includes(`.${name}{`), first.css);
    assert.deepEqual(second.names, first.names);
  });

  test('default, named, require() and import() agree', async (t) => {
    const source = `import all, { a } from './a.module.css';
      console.log(JSON.stringify([['same', a === all.a && a === require('./a.module.css').a && a.length > 0]]));`;
    assert.deepEqual((await scoped(t, { ...files, 'main.js': source })).names, { same: true });
  });

  test('a plain stylesheet is not scoped', async (t) => {
    const { result } = await buildSite(t, { 'main.js': `import './a.css';`, 'a.css': '.a { top: 0 }' });
    assert.match(textOf(result, 'main.css'), /^\.a\{/);
  });

  test('a named import of no class is an error', async (t) => {
    const building = buildSite(t, { 'main.js': `import { b } from './a.module.css'; console.log(b);`, ...files });
    await onlyError(building, 'MISSING_EXPORT');
  });

  test('composing what does not exist is an error', async (t) => {
    for (const source of ['absent', `absent from './sub/a.module.css'`, `a from './absent.css'`]) {
      const { errors } = await failure(scoped(t, { ...files, 'a.module.css': `.a {\n  composes: ${source};\n}` }));
      assertMentions(errors[0], 'absent');
      assert.equal(path.basename(errors[0].file), 'a.module.css');
    }
  });

  test('a url() in a @value is relative to the file that defines it', async (t) => {
    const files = {
      'a.module.css': `@value logo from './sub/b.module.css'; .a { background: logo }`,
      'sub/b.module.css': `@value logo: url(./logo.png);`,
      'sub/logo.png': 'x'.repeat(10_000),
    };
    const { css, result } = await scoped(t, files);
    const [image] = namesOf(result, /\.png$/);
    assert.ok(css.includes(image), css);
  });

  test('values that keep doubling are refused', async (t) => {
    const doubled = Array.from({ length: 60 }, (_, index) => `@value v${index + 1}: v${index} v${index};`);
    const files = { 'a.module.css': `@value v0: 1px; ${doubled.join('')} .a { top: v60 }` };
    const { errors } = await failure(scoped(t, files));
    assertMentions(errors[0], 'too many');
  });

  test('an imported @value works in a media query', async (t) => {
    const { css, result } = await scoped(t, {
      'a.module.css': `@value wide from './b.module.css'; @media (min-width: wide) { .a { top: 0 } }`,
      'b.module.css': `@value wide: 10px;`,
    });
    assert.match(css, /@media \(min-width: ?10px\)/);
    assert.deepEqual(result.warnings, []);
  });
});

describe('options', () => {
  const files = { 'a.module.css': `.a { top: 0 }` };
  const using = (t, modules, more) => scoped(t, { ...files, ...more }, { module: { rules: rulesFor(modules) } });

  test('auto', async (t) => {
    for (const auto of [true, /\.module\./, (file) => file.endsWith('a.module.css')])
      assert.ok((await using(t, { auto })).names.a);
    for (const modules of [false, { auto: false }, { auto: /other/ }, { auto: () => false }]) {
      assert.match((await using(t, modules)).css, /^\.a\{/);
    }
  });

  test('a function for auto decides for imported files too', async (t) => {
    const sources = { 'a.module.css': `@import './b.css'; .a { top: 0 }`, 'b.css': '.b { left: 0 }' };
    assert.match((await using(t, { auto: (file) => file.includes('.module.') }, sources)).css, /^\.b\{left:0\}\.a_/);
  });

  test('hashes have the length asked for, start a valid name, and follow the salt', async (t) => {
    const many = {
      'a.module.css': Array.from({ length: 60 }, (_, index) => `.n${index} { order: ${index} }`).join(''),
    };
    const { names } = await using(t, { localIdentName: '[hash:base64:6]' }, many);
    for (const name of Object.values(names)) assert.match(name, /^_?[a-z_][\w-]{4,5}$|^_[\w-]{6}$/i);
    const salted = await using(t, { localIdentName: '[contenthash:6]', localIdentHashSalt: 'x' }, many);
    assert.notEqual(salted.names.n0, names.n0);
  });

  test('pure refuses a selector with nothing local', async (t) => {
    const { errors } = await failure(using(t, 'pure', { 'a.module.css': '.a { top: 0 }\nbody { top: 0 }' }));
    assert.equal(errors[0].line, 2);
  });

  test("exportOnlyLocals gives a server the client's names, and no CSS", async (t) => {
    const rules = [{ test: /\.css$/, loader: 'css-loader', options: { modules: { exportOnlyLocals: true } } }];
    const { result } = await buildSite(t, { 'main.js': main, ...files }, { module: { rules } });
    assert.deepEqual([exportsOf(result.code), namesOf(result)], [(await using(t, true)).names, ['main.js']]);
  });

  test("webpack's own css/module type", async (t) => {
    const rules = [
      {
        test: /\.css$/,
        type: 'css/module',
        generator: { localIdentName: 'x-[local]', exportsConvention: 'camel-case-only' },
      },
    ];
    const sources = { 'main.js': main.replace('.module', ''), 'a.css': '.a-b { top: 0 }' };
    assert.deepEqual((await scoped(t, sources, { module: { rules } })).names, { aB: 'x-a-b' });
  });

  test('the real css-loader scopes names too', async (t) => {
    const use = [
      './same.js',
      { loader: require.resolve('css-loader'), options: { modules: { localIdentName: '[name]-[local]-[hash:4]' } } },
    ];
    const sources = {
      'main.js': `import { a } from './a.module.css'; console.log(a);`,
      ...files,
      'same.js': 'module.exports = (code) => code;',
    };
    const { result } = await buildSite(t, sources, { module: { rules: [{ test: /\.css$/, use }] } });
    assert.match(runScript(result.code).lines[0], /^a-module-a-\w{4}$/);
  });
});
