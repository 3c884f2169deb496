'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { assertDropped, chunkWith } = require('./support/chunks.js');
const { buildAndRun, inMode, project } = require('./support/project.js');
const { assertLikeWebpack } = require('./support/webpack.js');

const pages = {
  'pages/b.js': `console.log('B_RUNS'); export default 'b'; export const extra = 'EXTRA';`,
  'pages/a.js': `console.log('A_RUNS'); export default 'a';`,
  'pages/data.json': `{ "data": "JSON_DATA" }`,
  'pages/deep/index.js': `module.exports = 'DEEP';`,
};
const withPages = (main) => ({ 'main.js': main, ...pages });

test('require.context lists the keys that webpack lists', (t) =>
  assertLikeWebpack(
    t,
    withPages(String.raw`
      console.log(require.context('./pages', false, /\.js$/).keys());
      console.log(require.context('./pages/', true, /\.JS(ON)?$/i).keys());
      console.log(require.context('./pages', true, /^\.\/(?!deep).*\.js$/).keys());
      console.log(require.context('./pages', true, /nothing/).keys());
      const everything = require.context('./pages');
      console.log(everything.keys());`),
  ));

test('a context runs a module when asked, shares it with require, and throws on other keys', (t) =>
  assertLikeWebpack(
    t,
    withPages(String.raw`
      const context = require.context('./pages', true, /\.js(on)?$/);
      console.log('created');
      console.log(context('./b.js').default, context('./b.js') === require('./pages/b.js'));
      console.log(context('./data.json'), context('./deep/index.js'));
      console.log(context.resolve('./a.js') === require.resolve('./pages/a.js'));
      for (const key of ['./absent.js', 'toString']) {
        try { context(key); } catch (error) { console.log(error.code); }
      }`),
  ));

for (const [mode, chunks] of Object.entries({ lazy: 3, 'lazy-once': 2, eager: 1 })) {
  test(`a ${mode} context gives promises`, async (t) => {
    const main = String.raw`
      const context = require.context('./pages', false, /\.js$/, '${mode}');
      context('./b.js')
        .then((page) => console.log(page.default))
        .then(() => context('./absent.js'))
        .catch((error) => console.log(error.code));
      console.log(context.keys());`;
    const { result } = await assertLikeWebpack(t, withPages(main));
    assert.equal(result.files.length, chunks);
  });
}

test('import.meta.webpackContext takes the same settings as an object', (t) =>
  assertLikeWebpack(
    t,
    withPages(String.raw`
      const flat = import.meta.webpackContext('./pages', { recursive: false, regExp: /\.js$/ });
      const lazy = import.meta.webpackContext('./pages', { regExp: /\.js$/, exclude: /a\.js$/, mode: 'lazy' });
      console.log(flat.keys(), flat('./a.js').default, lazy.keys());
      lazy('./b.js').then((page) => console.log(page.default));
      export {};`),
  ));

test('require of an expression bundles what it could match', (t) =>
  assertLikeWebpack(
    t,
    withPages(`
      const [a, data, deep, absent] = 'a data deep absent'.split(' ');
      console.log(require('./pages/' + a).default, require('./pages/' + a + '.js').default);
      console.log(require(\`./pages/\${data}.json\`), require('./pages/' + deep), require(\`./pages/\${deep}/index.js\`));
      console.log(require('./pages/'.concat(a, '.js')).default, require('./pa' + 'ges/b').default);
      console.log(require(a ? './pages/deep' : './pages/b'));
      try { require('./pages/' + absent); } catch (error) { console.log(error.code); }`),
  ));

test('an expression may start with a package or an alias', (t) =>
  assertLikeWebpack(
    t,
    {
      'main.js': `const name = String('fr'); console.log(require('dates/locale/' + name), require('@locale/' + name + '.js'));`,
      'node_modules/dates/locale/fr.js': `module.exports = 'bonjour';`,
    },
    { config: { resolve: { alias: { '@locale': 'dates/locale' } } } },
  ));

test('import() of a template makes a chunk for each match, and none for other files', async (t) => {
  const { result } = await assertLikeWebpack(
    t,
    withPages(`
      const load = (name) => import(\`./pages/\${name}.js\`).then((page) => page.default, (error) => error.code);
      (async () => { for (const name of ['b', 'deep/index', 'absent']) console.log(await load(name)); })();`),
  );
  assert.notEqual(chunkWith(result, 'A_RUNS').fileName, chunkWith(result, 'B_RUNS').fileName);
  assertDropped(result, 'JSON_DATA');
});

test('a request that is all expression is a warning, and fails only when it runs', async (t) => {
  const { result } = await assertLikeWebpack(t, {
    'main.js': `const name = String('./absent'); try { require(name); } catch (error) { console.log(error.code); }`,
  });
  assert.deepEqual(
    result.warnings.map(({ code, line }) => [code, line]),
    [['DYNAMIC_REQUEST', 1]],
  );
});

// webpack has no say here: the expected output follows Vite's documentation.
const globs = {
  'is lazy by default, keyed by path in sorted order': [
    `const found = import.meta.glob('./pages/*.js');
     console.log(Object.keys(found).join());
     found['./pages/b.js']().then((page) => console.log(page.default));`,
    './pages/a.js,./pages/b.js\nB_RUNS\nb\n',
  ],
  'with eager imports before the module runs': [
    `console.log('main'); console.log(import.meta.glob('./pages/*.js', { eager: true })['./pages/b.js'].extra);`,
    'A_RUNS\nB_RUNS\nmain\nEXTRA\n',
  ],
  'with import picks one export': [
    `console.log(Object.values(import.meta.glob('./pages/*.js', { eager: true, import: 'default' })).join());
     import.meta.glob('./pages/b.js', { import: 'extra' })['./pages/b.js']().then(console.log);`,
    'A_RUNS\nB_RUNS\na,b\nEXTRA\n',
  ],
  'takes several patterns, braces and exclusions': [
    `console.log(Object.keys(import.meta.glob(['./pages/**/*.{js,json}', '!**/b.js'])).join());`,
    './pages/a.js,./pages/data.json,./pages/deep/index.js\n',
  ],
  'leaves out the importer and node_modules, and may match nothing': [
    `console.log(Object.keys(import.meta.glob(['./*.js', './**/index.js'])).join(), import.meta.glob('./absent/*'));`,
    './pages/deep/index.js {}\n',
  ],
  'keeps ../ and / in its keys': [`import './sub/user.js';`, '../pages/a.js /pages/a.js\n'],
};
for (const [name, [main, expected]] of Object.entries(globs)) {
  test(`import.meta.glob ${name}`, async (t) => {
    const dir = project(t, {
      ...withPages(main),
      'node_modules/dep/index.js': '',
      'sub/user.js': `console.log(...Object.keys(import.meta.glob('../pages/a.*')), ...Object.keys(import.meta.glob('/pages/a.*')));`,
    });
    for (const mode of ['min', 'dev']) {
      assert.equal((await buildAndRun(dir, inMode(mode, { entry: './main.js' }))).stdout, expected, mode);
    }
  });
}
