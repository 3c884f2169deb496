'use strict';

const assert = require('node:assert/strict');
const path = require('node:path');
const { describe, test } = require('node:test');
const { TraceMap, originalPositionFor, sourceContentFor } = require('@jridgewell/trace-mapping');
const { assertMentions, failure, onlyError, printed } = require('./support/outcome.js');
const { buildSite, namesOf, textOf } = require('./support/styles.js');

const built = async (t, files, config) => (await buildSite(t, files, config)).result;
/** The minified main.css of an entry that imports a.css. */
async function cssOf(t, files, config) {
  return textOf(await built(t, { 'main.js': `import './a.css';`, ...files }, config), 'main.css').trim();
}
const classesIn = (css) => [...css.matchAll(/\.([a-z]\w*)\s*[{,]/g)].map((match) => match[1]).join(' ');
/** One rule for each name, each unlike the others so that none can be merged. */
const sheets = (...names) =>
  Object.fromEntries(names.map((name, index) => [`${name}.css`, `.${name} { order: ${index} }`]));
const extracting = (options, own) => ({
  module: {
    rules: [
      {
        test: /\.css$/,
        use: [
          { loader: 'mini-css-extract-plugin/loader', options: own },
          { loader: 'css-loader', options },
        ],
      },
    ],
  },
});
const placeOf = ({ file, line, column }) => `${path.basename(file)}:${line}:${column}`;

describe('order', () => {
  for (const mode of ['production', 'development']) {
    test(`is that of evaluation, with require() and cycles, in ${mode}`, async (t) => {
      const files = {
        'main.js': `import './a.css'; import './x.js'; import './e.css'; import './b.css'; require('./f.css');`,
        'x.js': `import './b.css'; import './y.js'; import './d.css';`,
        'y.js': `import './x.js'; import './c.css'; import './a.css';`,
        ...sheets('f', 'e', 'd', 'c', 'b', 'a'),
      };
      assert.equal(classesIn(await cssOf(t, files, { mode })), 'a b c d e f');
    });
  }

  test('each entry has its own', async (t) => {
    const files = {
      'one.js': `import './a.css'; import './b.css';`,
      'two.js': `import './b.css'; import './a.css'; import './c.css';`,
    };
    const result = await built(
      t,
      { ...files, ...sheets('a', 'b', 'c') },
      { entry: { one: './one.js', two: './two.js' } },
    );
    const linked = (chunk) => classesIn(chunk.css.map((name) => textOf(result, name)).join(''));
    assert.deepEqual(result.files.filter((file) => file.isEntry).map(linked), ['a b', 'b a c']);
  });

  test("an entry's own file comes after a vendor's, which it is meant to override", async (t) => {
    const files = {
      'main.js': `import './a.css'; import 'kit/kit.css'; import './b.css';`,
      'node_modules/kit/kit.css': '.kit { top: 0 }',
      ...sheets('a', 'b'),
    };
    const cacheGroups = { vendor: { test: /node_modules/, name: 'vendor', chunks: 'all', enforce: true } };
    const result = await built(t, files, { optimization: { splitChunks: { cacheGroups } } });
    const order = result.files[0].css.map((name) => classesIn(textOf(result, name)));
    assert.deepEqual(order, ['kit', 'a b']);
  });

  test('a stylesheet can be an entry, or part of one', async (t) => {
    const entry = { style: './a.css', app: ['./b.css', './main.js'] };
    const result = await built(t, { 'main.js': `import './c.css';`, ...sheets('a', 'b', 'c') }, { entry });
    assert.deepEqual([classesIn(textOf(result, 'style.css')), classesIn(textOf(result, 'app.css'))], ['a', 'b c']);
  });

  test('a used component keeps its styles in a package with no side effects, and an unused one does not', async (t) => {
    const files = {
      'main.js': `import { a } from 'kit'; a();`,
      'node_modules/kit/package.json': { sideEffects: ['*.css'] },
      'node_modules/kit/index.js': `export * from './b.js'; export * from './a.js';`,
      'node_modules/kit/a.js': `import './a.css'; export const a = () => console.log('a');`,
      'node_modules/kit/b.js': `import './b.css'; export const b = () => console.log('b');`,
      'node_modules/kit/a.css': '.a { top: 0 }',
      'node_modules/kit/b.css': '.b { left: 0 }',
    };
    assert.equal(classesIn(await cssOf(t, files)), 'a');
  });
});

describe('@import', () => {
  test('in all its forms, from packages too', async (t) => {
    const files = {
      ...sheets('b', 'c', 'd', 'e'),
      'a.css': `@charset "utf-8"; @import 'b.css'; @import url(./c.css); @import url("d"); @IMPORT '/e.css';
        @import 'kit'; @import '~kit/g.css'; @import 'modern'; .a { top: 0 }`,
      'node_modules/kit/package.json': { main: 'index.js', style: 'f.css' },
      'node_modules/kit/index.js': '',
      'node_modules/kit/f.css': '.f { top: 1px }',
      'node_modules/kit/g.css': '.g { top: 2px }',
      'node_modules/modern/package.json': { exports: { style: './h.css', default: './index.js' } },
      'node_modules/modern/h.css': '.h { top: 3px }',
    };
    assert.equal(classesIn(await cssOf(t, files)), 'b c d e f g h a');
  });

  test('a cycle ends', async (t) => {
    const files = {
      'a.css': `@import './b.css'; .a { top: 0 }`,
      'b.css': `@import './a.css'; @import './b.css'; .b { left: 0 }`,
    };
    assert.equal(classesIn(await cssOf(t, files)), 'b a');
  });

  test('external ones move to the top, with their conditions', async (t) => {
    const files = {
      'main.js': `import './b.css'; import './a.css';`,
      'a.css': `@import url(https://fonts.example/css?family=A:400,700); @import '//cdn.example/x.css' print; .a { top: 0 }`,
      ...sheets('b'),
    };
    assert.match(
      await cssOf(t, files),
      /^@import ?[^;]*family=A:400,700[^;]*;\s*@import ?[^;]*cdn\.example\/x\.css[^;]*print;\s*\.b/,
    );
  });

  test('an external one keeps the conditions of its importer', async (t) => {
    const files = { 'a.css': `@import './b.css' print;`, 'b.css': `@import 'https://cdn.example/x.css';` };
    assert.match(await cssOf(t, files), /^@import [^;]*cdn\.example[^;]* print;/);
  });

  test('an external one stays behind the statement that orders its layer', async (t) => {
    const css = await cssOf(t, { 'a.css': `@layer one, two; @import '//localhost/x.css' layer(two); .a { top: 0 }` });
    assert.match(css, /^@layer one, ?two;\s*@import/);
  });

  test('a missing file is an error at the rule', async (t) => {
    const error = await onlyError(cssOf(t, { 'a.css': `/* é */\n@import './none.css';` }), 'UNRESOLVED_IMPORT');
    assert.match(placeOf(error), /^a\.css:2:/);
    assertMentions(error, './none.css');
  });
});

describe('url()', () => {
  const images = { 'img/a.png': 'a', 'img/b c.png': 'b', 'node_modules/kit/k.png': 'k' };
  const output = { assetModuleFilename: 'media/[name][ext][query]' };
  const urlsIn = (css) => [...css.matchAll(/url\(\s*["']?(.*?)["']?\s*\)/g)].map((match) => match[1]);
  const urlsOf = async (t, urls, config) => {
    const css = urls.map((url, index) => `.n${index} { order: ${index}; background: url(${url}) }`).join('\n');
    return urlsIn(await cssOf(t, { 'a.css': css, ...images }, { ...config, output: { ...output, ...config?.output } }));
  };

  test('relative, bare, quoted, escaped, from the root and from packages', async (t) => {
    const urls = [
      './img/a.png',
      'img/a.png',
      `  'img/a.png'  `,
      '/img/a.png',
      '~kit/k.png',
      'kit/k.png',
      'alias/k.png',
    ];
    assert.deepEqual(await urlsOf(t, urls, { resolve: { alias: { alias: 'kit' } } }), [
      ...Array(4).fill('media/a.png'),
      ...Array(3).fill('media/k.png'),
    ]);
    for (const url of await urlsOf(t, ['"img/b c.png"', 'img/b%20c.png', 'img/b\\ c.png'])) {
      assert.equal(decodeURI(url).replace('\\', ''), 'media/b c.png');
    }
  });

  test('a query and a fragment stay', async (t) => {
    const urls = await urlsOf(t, ['img/a.png?v=1', 'img/a.png#icon', 'img/a.png?#iefix']);
    assert.deepEqual(
      urls.map((url) => url.replace('?#', '#')),
      ['media/a.png?v=1', 'media/a.png#icon', 'media/a.png#iefix'],
    );
  });

  test('other URLs are left alone', async (t) => {
    const urls = ['https://x.example/a.png', '//x.example/a.png', 'data:image/png;base64,AAAA', '#filter'];
    assert.deepEqual(await urlsOf(t, urls), urls);
  });

  test('is relative to the stylesheet, unless there is a publicPath', async (t) => {
    const files = {
      'main.js': `import './css/a.css';`,
      'css/a.css': `@import '../img/b.css';`,
      'img/b.css': 'a { background: url(a.png) }',
      ...images,
    };
    const urlWith = async (more, config) => {
      const result = await built(t, files, {
        ...config,
        output: { ...output, cssFilename: 'css/deep/[name].css', ...more },
      });
      return urlsIn(textOf(result, 'css/deep/main.css'))[0];
    };
    assert.equal(await urlWith(), '../../media/a.png');
    assert.equal(await urlWith({ publicPath: '/static/' }), '/static/media/a.png');
    assert.equal(await urlWith({ publicPath: '/static/' }, extracting({}, { publicPath: '../' })), '../media/a.png');
    assert.equal(
      await urlWith({}, extracting({}, { publicPath: (file) => `/${path.basename(file)}/` })),
      '/a.css/media/a.png',
    );
  });

  test('in fonts, image-set(), custom properties and unknown properties', async (t) => {
    const css = `@font-face { font-family: A; src: url(f.woff2) format('woff2'), url(f.unknown) }
      .a { background: image-set('img/a.png' 1x, url(img/a.png) 2x); --icon: url(img/a.png); mine: url(img/a.png) }
      @media print { .b { cursor: url(img/a.png) 1 1, auto; content: 'url(none.png)' } }`;
    const text = await cssOf(t, { 'a.css': css, 'f.woff2': 'f', 'f.unknown': 'u', ...images }, { output });
    assert.deepEqual(text.match(/\w+\/\w\.\w+/g), [
      'media/f.woff2',
      'media/f.unknown',
      ...Array(5).fill('media/a.png'),
    ]);
  });

  test('follows the rules for assets, and never runs a loader that makes JavaScript', async (t) => {
    const withRule = (rule) => urlsOf(t, ['img/a.png'], { module: { rules: [{ test: /\.png$/, ...rule }] } });
    assert.deepEqual(await withRule({ type: 'asset' }), ['data:image/png;base64,YQ==']);
    assert.deepEqual(await withRule({ loader: 'url-loader' }), ['data:image/png;base64,YQ==']);
    assert.deepEqual(await withRule({ loader: 'file-loader?name=f/[name].[ext]' }), ['f/a.png']);
    assert.deepEqual(await withRule({ loader: '@svgr/webpack' }), ['media/a.png']);
    assert.deepEqual(await withRule({ type: 'asset/source' }), ['media/a.png']);
  });

  test("css-loader's url and import, and webpackIgnore", async (t) => {
    assert.deepEqual(await urlsOf(t, ['none.png'], extracting({ url: false })), ['none.png']);
    const filter = (url, file) => !url.startsWith('/') && file.endsWith('a.css');
    assert.deepEqual(await urlsOf(t, ['/none.png', 'img/a.png'], extracting({ url: { filter } })), [
      '/none.png',
      'media/a.png',
    ]);
    assert.match(
      await cssOf(t, { 'a.css': `@import 'none.css';` }, extracting({ import: false })),
      /@import ?["']none\.css/,
    );
    const ignored = `/* webpackIgnore: true */\n@import 'none.css';\na {\n  /* webpackIgnore: true */\n  background: url(none.png);\n}`;
    assert.match(await cssOf(t, { 'a.css': ignored }), /none\.css[^]*none\.png/);
  });

  test('webpackIgnore may stand before one URL', async (t) => {
    const source = `@import /* webpackIgnore:true */ url(none.css);
      a { background: /* webpackIgnore: true */ url(none.png), url(b.png); }`;
    const css = await cssOf(t, { 'a.css': source, 'b.png': 'b' });
    assert.match(css, /none\.css[^]*none\.png/);
    assert.doesNotMatch(css, /[("]b\.png/);
  });

  test('a missing file is an error at the URL', async (t) => {
    const error = await onlyError(cssOf(t, { 'a.css': 'a {\n  background: url(none.png);\n}' }), 'UNRESOLVED_IMPORT');
    assert.match(placeOf(error), /^a\.css:2:1[48]$/);
  });
});

describe('syntax', () => {
  const modern = { 'a.css': `.a { user-select: none; inset: 0; & .b { color: rgb(0 0 0 / 50%) } }` };

  test('is lowered and prefixed only for a target', async (t) => {
    assert.match(await cssOf(t, modern), /^\.a\{.*& \.b/);
    const lowered = await cssOf(t, modern, { target: 'browserslist:safari 11' });
    for (const part of ['-webkit-user-select', 'top:0', '.a .b']) assert.ok(lowered.includes(part), lowered);
  });

  test('prefixes and fallbacks that were written stay when there is no target', async (t) => {
    const css = await cssOf(t, {
      'a.css':
        '.a { -webkit-backdrop-filter: none; backdrop-filter: none; height: 100vh; height: 100dvh; display: -webkit-box; display: flex }',
    });
    for (const part of ['-webkit-backdrop-filter', ';backdrop-filter', '100vh', '100dvh', '-webkit-box'])
      assert.ok(css.includes(part), css);
  });

  test('is minified in production only, and keeps licences', async (t) => {
    const files = { 'a.css': '/*! licence */\n/* note */\n.a {\n  color: #ff0000;\n  margin: 0px;\n}\n' };
    assert.match(await cssOf(t, files), /^\/\*! licence \*\/\s*\.a\{color:red;margin:0\}$/);
    assert.match(await cssOf(t, files, { mode: 'development' }), /\.a \{\n {2}color/);
  });

  test('old hacks and unknown rules do not fail the build', async (t) => {
    const css = `.a { *zoom: 1; _height: 1px; filter: progid:DXImageTransform.Microsoft.gradient(startColorstr='#80000000'); width: 1px\\9; top: 0 }
      @media screen and (min-width:0\\0) { .b { top: 1px } } @tailwind base; .c::-moz-unknown, .d:unknown(1) { top: 2px } .e { top: 3px }`;
    assert.match(await cssOf(t, { 'a.css': css }), /\.a ?\{.*top: ?0.*\.e ?\{ ?top: ?3px/s);
  });

  test('byte-order marks, line ends and empty files', async (t) => {
    const text = '\ufeff.a {\r\n  content: "é→";\r}';
    for (const content of [text, Buffer.from(text, 'utf16le')]) {
      const files = {
        'main.js': `import './empty.css'; import './b.css'; import './a.css';`,
        'a.css': content,
        'empty.css': '',
        ...sheets('b'),
      };
      assert.match(await cssOf(t, files), /\.b\{order:0\}\s*\.a\{content:"é→"\}$/);
    }
  });

  test('a broken stylesheet is reported with its position', async (t) => {
    const error = await onlyError(
      cssOf(t, { 'a.css': '.a { top: 0 }\n.b { top: 0 }}\n.c..d { top: 0 }' }),
      'SYNTAX_ERROR',
    );
    assert.match(placeOf(error), /^a\.css:[23]:/);
    assert.ok(error.frame);
  });

  test('Sass with no loader says what is missing', async (t) => {
    const error = await failure(built(t, { 'main.js': `import './a.scss';`, 'a.scss': '$a: 1px; a { top: $a }' }));
    assert.match(error.message, /loader/);
  });

  test('deep nesting does not abort', async (t) => {
    const outcome = await cssOf(t, { 'a.css': `${'a{'.repeat(100_000)}top:0${'}'.repeat(100_000)}` }).catch(
      (error) => error.name,
    );
    assert.match(outcome, /^(a\{|BundleError)/);
  });
});

describe('files', () => {
  const app = {
    'main.js': `import './a.css'; import(/* webpackChunkName: "page" */ './page.js');`,
    'page.js': `import './b.css';`,
    ...sheets('a', 'b'),
  };

  test('there is none without CSS', async (t) => {
    assert.deepEqual(namesOf(await built(t, { 'main.js': `console.log(1);` })), ['main.js']);
  });

  test('names follow the templates, and a hash follows its own content', async (t) => {
    const output = {
      filename: '[name].[contenthash:8].js',
      cssFilename: 'css/[name].[contenthash:8].css',
      cssChunkFilename: 'css/lazy-[name].[contenthash:8].css',
    };
    const names = async (changes) => namesOf(await built(t, { ...app, ...changes }, { output }), /\.css$/).sort();
    const [first, again, changed] = [await names(), await names(), await names({ 'b.css': '.b { top: 9px }' })];
    assert.match(first.join(' '), /^css\/lazy-page\.\w{8}\.css css\/main\.\w{8}\.css$/);
    assert.deepEqual(again, first);
    assert.notEqual(changed[0], first[0]);
    assert.equal(changed[1], first[1]);
  });

  test("a stylesheet's hash follows its images", async (t) => {
    const output = { cssFilename: '[contenthash].css' };
    const name = async (image) =>
      namesOf(await built(t, { 'a.css': 'a { background: url(a.png) }', 'a.png': image }, { output }), /css$/);
    assert.notDeepEqual(await name('one'), await name('two'));
  });

  for (const mode of ['production', 'development']) {
    test(`maps lead to each source in ${mode}`, async (t) => {
      const files = {
        'main.js': `import './a.css';`,
        'a.css': `@import './sub/b.css' print;\n\n.a { content: "é😀"; background: url(a.png) }\n  .c { top: 0 }`,
        'sub/b.css': `\n/* note */ .b { left: 0 }`,
        'a.png': '',
      };
      const result = await built(t, files, { mode, devtool: 'source-map' });
      const [css, trace] = [textOf(result, 'main.css'), new TraceMap(textOf(result, 'main.css.map'))];
      assert.match(css, /\/\*# sourceMappingURL=main\.css\.map ?\*\/\s*$/);
      const origins = ['.a', '.b', '.c'].map((selector) => {
        const lines = css.slice(0, css.search(new RegExp(`\\${selector} ?\\{`))).split('\n');
        const { source, line, column } = originalPositionFor(trace, {
          line: lines.length,
          column: lines.at(-1).length,
        });
        return `${source}:${line}:${column}`;
      });
      assert.deepEqual(origins, ['../a.css:3:0', '../sub/b.css:2:11', '../a.css:4:2']);
      assert.equal(sourceContentFor(trace, '../a.css'), files['a.css']);
    });
  }

  test('inline and hidden maps', async (t) => {
    assert.match(
      await cssOf(t, sheets('a'), { devtool: 'inline-source-map' }),
      /sourceMappingURL=data:application\/json/,
    );
    const result = await built(t, app, { devtool: 'hidden-source-map' });
    assert.ok(!textOf(result, 'main.css').includes('sourceMappingURL') && textOf(result, 'main.css.map'));
  });

  test('a bundle for Node runs, with lazy styles too', async (t) => {
    const files = { ...app, 'main.js': `import './a.css'; import('./page.js').then(() => console.log('done'));` };
    assert.equal(await printed(t, files), 'done');
  });

  test('emit: false writes no CSS', async (t) => {
    assert.deepEqual(namesOf(await built(t, app, extracting({}, { emit: false })), /\.css$/), []);
  });
});

describe('css-loader on its own', () => {
  const files = { 'a.css': `@import './b.css' print; .a { background: url(a.png) }`, 'a.png': '', ...sheets('b') };
  const installed = { resolveLoader: { modules: [path.resolve(__dirname, '../node_modules')] } };
  const run = (t, main, use, more) =>
    printed(
      t,
      { 'main.js': main, ...files, 'text.js': `module.exports = (code) => code;` },
      {
        module: { rules: [{ test: /\.css$/, use }] },
        output: { publicPath: 'https://cdn.example/', assetModuleFilename: '[name][ext]' },
        ...more,
      },
    );
  const whole = /^@media print\s*\{\s*\.b\s*\{[^]*\.a\s*\{[^]*https:\/\/cdn\.example\/a\.png/;

  test('exports a list, or a string', async (t) => {
    assert.match(
      await run(t, `import list from './a.css'; console.log(Array.isArray(list) && list.toString());`, 'css-loader'),
      whole,
    );
    const string = { loader: 'css-loader', options: { exportType: 'string' } };
    assert.match(await run(t, `import text from './a.css'; console.log(text);`, string), whole);
  });

  test('the real one runs for a loader to its left', async (t) => {
    assert.match(
      await run(t, `import list from './a.css'; console.log(String(list));`, ['./text.js', 'css-loader'], installed),
      whole,
    );
    assert.match(
      await run(
        t,
        `console.log(String(require('./a.css')));`,
        { loader: 'css-loader', options: { esModule: false } },
        installed,
      ),
      whole,
    );
    const missing = await onlyError(run(t, `import './a.css';`, ['./text.js', 'css-loader']), 'UNRESOLVED_LOADER');
    assertMentions(missing, 'css-loader', 'Another loader takes its result');
  });

  test("MiniCssExtractPlugin's loader takes nothing else's result", async (t) => {
    const use = [require('mini-css-extract-plugin').loader, './text.js', 'css-loader'];
    assertMentions(
      await onlyError(run(t, `import './a.css';`, use), 'LOADER_ERROR'),
      'MiniCssExtractPlugin',
      './text.js',
    );
  });

  test('a misspelt option is an error', async (t) => {
    const use = { loader: 'css-loader', options: { module: true } };
    assertMentions(
      await onlyError(run(t, `import './a.css';`, use), 'INVALID_CONFIG'),
      'use.options.module',
      '"modules"',
    );
  });

  test('?raw with asset/source wins over the stylesheet loaders', async (t) => {
    const rules = [
      { test: /\.css$/, use: ['style-loader', 'css-loader'] },
      { resourceQuery: /raw/, type: 'asset/source' },
    ];
    assert.equal(
      await run(t, `import text from './a.css?raw'; console.log(text);`, [], { module: { rules } }),
      files['a.css'],
    );
  });
});
