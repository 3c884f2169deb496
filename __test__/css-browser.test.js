'use strict';

const assert = require('node:assert/strict');
const { describe, test } = require('node:test');
const { skip } = require('./support/browser.js');
const { namesOf, useSites } = require('./support/styles.js');

const injecting = (options, loader = 'style-loader') => ({
  module: { rules: [{ test: /\.css$/, use: [{ loader, options }, 'css-loader'] }] },
});
const deliveries = {
  extracted: {},
  'extracted in development': { mode: 'development' },
  'extracted for ES modules': { output: { format: 'esm' } },
  injected: injecting(),
};
const icon = `<svg xmlns="http://www.w3.org/2000/svg" width="7" height="7"/>`;

describe('in Chromium', { skip }, () => {
  const visit = useSites();

  for (const [name, config] of Object.entries(deliveries)) {
    test(`${name}: the cascade is that of the sources`, async (t) => {
      const { styleOf } = await visit(
        t,
        {
          'main.js': `import './first.css'; import './widget.js'; import './last.css';`,
          'widget.js': `import './widget.css';`,
          'first.css': `@layer low, high;
            @import './high.css' layer(high); @import './low.css' layer(low);
            @import './print.css' print; @import './screen.css' screen and (min-width: 1px);
            @import './never.css' supports(display: nonsense); @import './grid.css' layer supports(display: grid) screen;
            .order { order: 1; z-index: 1 }`,
          'high.css': `.layer { order: 2 }`,
          'low.css': `div.layer { order: 1 }`,
          'print.css': `@import './inner.css' (min-width: 1px); .media { z-index: 9 !important }`,
          'inner.css': `.nested { order: 9 }`,
          'screen.css': `@import './twice.css' print; @import './twice.css' screen; .media { z-index: 3 }`,
          'twice.css': `.twice { order: 5 }`,
          'never.css': `.supports { order: 9 !important }`,
          'grid.css': `.supports { order: 4 }`,
          'widget.css': `.order { order: 2; z-index: 2 } .text::before { content: "</style>\`\${é}\\\\" } .text { --after: 1 }`,
          'last.css': `.order { order: 3 }`,
        },
        config,
      );
      const asked = [
        'order order',
        'order z-index',
        'layer order',
        'media z-index',
        'nested order',
        'twice order',
        'supports order',
        'text --after',
      ];
      const values = await Promise.all(asked.map((pair) => styleOf(...pair.split(' '))));
      assert.deepEqual(values, ['3', '2', '2', '3', '0', '5', '4', '1']);
    });

    test(`${name}: a lazy chunk's styles are there when it runs, and its images are found`, async (t) => {
      const files = {
        'main.js': `import './main.css'; globalThis.one = () => import('./one.js'); globalThis.two = () => import('./two.js');
          globalThis.bare = () => import('./bare.css');`,
        'one.js': `import './shared.css'; import names from './one.module.css';
          document.body.className = 'page ' + names.mine; lines.push(getComputedStyle(document.body).order);`,
        'two.js': `import './shared.css'; import './two.css';`,
        'main.css': `.page { order: 1; z-index: 1 }`,
        'shared.css': `.page { order: 2; z-index: 2 }`,
        'one.module.css': `.mine { order: 3; background: url('./img/an icon.svg') }`,
        'two.css': `.page { z-index: 4 }`,
        'bare.css': `.page { z-index: 5 }`,
        'img/an icon.svg': icon,
      };
      const output = { ...config.output, cssChunkFilename: 'css/[id].css', assetModuleFilename: 'media/[name][ext]' };
      const slowly = (file) => (file.endsWith('.css') ? new Promise((resolve) => setTimeout(resolve, 50)) : undefined);
      const { page, styleOf, requests, origin } = await visit(t, files, { ...config, output }, { intercept: slowly });
      assert.equal(await styleOf('page', 'order'), '1');
      assert.deepEqual(await page.evaluate('Promise.all([one(), one()]).then(() => lines)'), ['3']);
      assert.equal(
        await page.evaluate('getComputedStyle(document.body).backgroundImage'),
        `url("${origin}/dist/media/an%20icon.svg")`,
      );
      await page.evaluate('two().then(() => {})');
      assert.equal(await styleOf('page', 'z-index'), '4');
      await page.evaluate('bare().then(() => {})');
      assert.equal(await styleOf('page', 'z-index'), '5');
      const sheets = requests.filter((file) => file.endsWith('.css'));
      assert.deepEqual(sheets, [...new Set(sheets)]);
    });
  }

  test('a stylesheet that fails to load rejects the import, which can be tried again', async (t) => {
    const files = {
      'main.js': `globalThis.load = () => import('./page.js').then(() => 'loaded', () => 'failed');`,
      'page.js': `import './a.css';`,
      'a.css': '.a { order: 1 }',
    };
    let failures = 1;
    const { page, styleOf } = await visit(
      t,
      files,
      {},
      { intercept: (file) => (file.endsWith('.css') && failures-- > 0 ? 500 : undefined) },
    );
    assert.deepEqual([await page.evaluate('load()'), await page.evaluate('load()')], ['failed', 'loaded']);
    assert.equal(await styleOf('a', 'order'), '1');
  });

  test('styles that cache groups split off keep their order', async (t) => {
    const files = {
      'main.js': `import 'kit/kit.css'; import './a.css';`,
      'node_modules/kit/kit.css': '.a { order: 1; z-index: 1 }',
      'a.css': '.a { order: 2 }',
    };
    const cacheGroups = { vendor: { test: /node_modules/, name: 'vendor', chunks: 'all' } };
    const { result, styleOf } = await visit(t, files, { optimization: { splitChunks: { cacheGroups } } });
    assert.deepEqual(result.files[0].css, ['vendor.css', 'main.css']);
    assert.deepEqual([await styleOf('a', 'order'), await styleOf('a', 'z-index')], ['2', '1']);
  });

  test("style-loader's attributes and insert, and no file", async (t) => {
    const config = injecting({ attributes: { 'data-app': '"><x' }, insert: '#host' });
    const files = { 'main.js': `import './a.css';`, 'a.css': '.a { order: 1 }' };
    const { page, result } = await visit(t, files, config, { body: '<div id="host"></div>' });
    assert.equal(await page.evaluate(`document.querySelector('#host > style').dataset.app`), '"><x');
    assert.deepEqual(namesOf(result), ['main.js']);
  });

  test('injected styles follow __webpack_public_path__, and an external @import still applies', async (t) => {
    const files = {
      'main.js': `import './path.js'; import './a.css';`,
      'path.js': `__webpack_public_path__ = '/cdn/';`,
      'a.css': `@import './b.css'; @import 'data:text/css,.a{z-index:7}'; .a { background: url(a.svg) }`,
      'b.css': '.a { order: 1 }',
      'a.svg': icon,
    };
    const { styleOf } = await visit(t, files, injecting());
    assert.match(await styleOf('a', 'background-image'), /\/cdn\/\w+\.svg/);
    assert.deepEqual([await styleOf('a', 'order'), await styleOf('a', 'z-index')], ['1', '7']);
  });

  test('lazyStyleTag runs the real style-loader', async (t) => {
    const files = {
      'main.js': `import sheet from './a.css'; globalThis.sheet = sheet;`,
      'a.css': `@import './b.css';`,
      'b.css': '.a { order: 1 }',
    };
    const modules = [require('node:path').resolve(__dirname, '../node_modules')];
    const { page, styleOf } = await visit(t, files, {
      ...injecting({ injectType: 'lazyStyleTag' }),
      resolveLoader: { modules },
    });
    assert.equal(await styleOf('a', 'order'), '0');
    await page.evaluate('void sheet.use()');
    assert.equal(await styleOf('a', 'order'), '1');
  });

  test("with { type: 'css' }", async (t) => {
    const main = `import sheet from './a.css' with { type: 'css' }; document.adoptedStyleSheets = [sheet];`;
    const { styleOf, result } = await visit(t, { 'main.js': main, 'a.css': '.a { order: 1 }' });
    assert.deepEqual([await styleOf('a', 'order'), namesOf(result)], ['1', ['main.js']]);
  });

  test('a constructed stylesheet', async (t) => {
    const files = {
      'main.js': `import sheet from './a.css'; document.adoptedStyleSheets = [sheet];`,
      'a.css': '.a { order: 1 }',
    };
    const rules = [{ test: /\.css$/, loader: 'css-loader', options: { exportType: 'css-style-sheet' } }];
    assert.equal(await (await visit(t, files, { module: { rules } })).styleOf('a', 'order'), '1');
  });
});
