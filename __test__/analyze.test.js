'use strict';

const assert = require('node:assert/strict');
const path = require('node:path');
const { after, before, describe, test } = require('node:test');
const { pathToFileURL } = require('node:url');
const { launch, skip } = require('./support/browser.js');
const { cliProject } = require('./support/cli.js');

const filler = (length) => `'${'x'.repeat(length)}'`;

const APP = {
  'src/index.js': [
    `import { big } from './big.js';`,
    `import { chart } from 'chart';`,
    `import { color } from 'color';`,
    `console.log(big(), chart(), color(), import('./lazy.js'));`,
  ].join('\n'),
  'src/big.js': `import { small } from './small.js';\nexport const big = () => small(${filler(8000)});\nexport const spare = setUp();`,
  'src/small.js': `import { big } from './big.js';\nimport './dropped.js';\nexport const small = () => [big, ${filler(2000)}];`,
  'src/dropped.js': 'export const dropped = 1;',
  'src/lazy.js': `console.log(${filler(3000)});`,
  'node_modules/chart/package.json': { name: 'chart', version: '1.0.0' },
  'node_modules/chart/index.js': `import { color } from 'color';\nexport const chart = () => color(${filler(4000)});`,
  'node_modules/chart/node_modules/color/package.json': { name: 'color', version: '1.5.0' },
  'node_modules/chart/node_modules/color/index.js': `export const color = () => ${filler(2500)};`,
  'node_modules/color/package.json': { name: 'color', version: '2.0.0' },
  'node_modules/color/index.js': `export const color = () => ${filler(3000)};`,
};

test('the page is the same wherever the project is, and is written only on request', (t) => {
  const [first, second] = [cliProject(t, APP), cliProject(t, APP)];
  first.build();
  assert.ok(!first.list('dist').includes('report.html'));
  for (const { build } of [first, second]) assert.match(build('--analyze').stdout, /report\.html/);
  assert.equal(first.read('dist/report.html'), second.read('dist/report.html'));
  assert.ok(!first.read('dist/report.html').includes(path.resolve(__dirname, '..')));
});

describe('the page in a browser', { skip }, () => {
  let browser;
  before(async () => (browser = await launch()));
  after(() => browser?.close());

  /** The test fails if the page throws, or asks for anything. */
  async function analyse(t, files, options) {
    const { build, root } = cliProject(t, files);
    build('--analyze');
    const url = pathToFileURL(path.join(root, 'dist/report.html')).href;
    const page = await browser.newPage({ viewport: { width: 1280, height: 800 }, ...options });
    const events = [];
    page.on('request', (request) => events.push(request.url()));
    page.on('pageerror', (error) => events.push(error));
    t.after(async () => {
      await page.close();
      assert.deepEqual(events, [url]);
    });
    await page.goto(url);
    const tile = (name) => page.locator(`#map [aria-label^="${name},"]`);
    return {
      page,
      tile,
      // The middle of a group is covered by what it holds.
      click: (name) => tile(name).click({ position: { x: 8, y: 8 } }),
      panel: () => page.getByRole('tabpanel').innerText(),
      trail: () => page.locator('#trail button').allTextContents(),
      focused: () => page.locator(':focus').getAttribute('aria-label'),
      showTab: (name) => page.getByRole('tab', { name }).click(),
    };
  }

  test('tiles are sized by output, zoom, and explain themselves', async (t) => {
    const { page, tile, click, panel, trail } = await analyse(t, APP);
    const area = (name) =>
      tile(name)
        .boundingBox()
        .then(({ width, height }) => width * height);
    const ratio = (await area('big.js')) / (await area('small.js'));
    assert.ok(ratio > 3.7 && ratio < 4.3, `the ratio is ${ratio}`);

    await click('big.js');
    const text = await panel();
    assert.match(text, /src\/index\.js:1 imports \.\/big\.js/);
    assert.match(text, /Exports: 1 of 2 used/);
    assert.match(text, /src\/big\.js:3 may have a side effect\s+.*spare = setUp\(\)/);

    await click('chart@1.0.0');
    assert.deepEqual(await trail(), ['All files', 'main.js', 'chart@1.0.0']);
    assert.equal(await tile('big.js').count(), 0);
    await page.getByRole('link', { name: 'src/index.js:2' }).click();
    assert.deepEqual(await trail(), ['All files', 'main.js', 'src/']);
    assert.match(await panel(), /^src\/index\.js\n/);
    await page.goBack();
    assert.match(await panel(), /^chart@1\.0\.0\n/);
    await page.getByRole('button', { name: 'All files' }).click();
    assert.equal(await tile('src/lazy.js').count(), 1);
  });

  test('a search dims other tiles, and finds dropped modules too', async (t) => {
    const { page, panel } = await analyse(t, APP);
    await page.getByRole('searchbox').fill('SRC small');
    assert.deepEqual(await page.locator('.tile.module:not(.dimmed) .name').allTextContents(), ['small.js']);
    assert.deepEqual(await page.locator('.row .name').allTextContents(), ['src/small.js']);
    await page.getByRole('searchbox').fill('dropped');
    await page.getByRole('button', { name: 'src/dropped.js' }).click();
    assert.match(await panel(), /src\/small\.js:2 imports/);
    await page.getByRole('searchbox').fill('(');
    assert.match(await panel(), /^No module/);
    await page.getByRole('searchbox').fill('');
    assert.equal(await page.locator('.dimmed').count(), 0);
  });

  test('duplicates and cycles are listed', async (t) => {
    const { page, panel, trail, showTab } = await analyse(t, APP);
    await showTab('Cycles 1');
    assert.match(await panel(), /src\/big\.js:1 imports \.\/small\.js/);
    assert.match(await panel(), /src\/small\.js:1 imports \.\/big\.js/);
    await showTab('Duplicates 1');
    assert.match(
      await panel(),
      /color@1\.5\.0 in node_modules\/chart\/node_modules\/color: 2\.5 kB, for chart\/index\.js:1/,
    );
    assert.match(await panel(), /color@2\.0\.0 in node_modules\/color: 3\.0 kB, for src\/index\.js:3/);
    await page.getByRole('tabpanel').getByRole('button', { name: 'color@1.5.0' }).click();
    assert.equal((await trail()).at(-1), 'color@1.5.0');
  });

  test('the keyboard is enough', async (t) => {
    const { page, panel, trail, focused } = await analyse(t, APP);
    const press = async (...keys) => {
      for (const key of keys) await page.keyboard.press(key);
    };
    await press('Tab', 'Tab', 'Tab');
    assert.match(await focused(), /^main\.js/);
    await press('ArrowRight');
    assert.doesNotMatch(await focused(), /^main\.js/);
    await press('ArrowLeft', 'Enter', 'Enter', 'Enter');
    assert.deepEqual(await trail(), ['All files', 'main.js', 'src/']);
    assert.match(await panel(), /^src\/big\.js\n/);
    await press('Escape');
    assert.match(await focused(), /^src\//);
    await press('Tab', 'ArrowRight');
    assert.equal(await focused(), null);
    assert.match(await panel(), /color is bundled 2 times/);
    await press('/', 'l', 'a', 'z', 'y', 'ArrowDown', 'Enter');
    assert.match(await panel(), /lazily imports/);
  });

  test('it fits a narrow screen, and follows a dark theme', async (t) => {
    const { page, click, panel } = await analyse(t, APP, {
      viewport: { width: 360, height: 700 },
      colorScheme: 'dark',
    });
    await click('big.js');
    assert.match(await panel(), /^src\/big\.js\n/);
    assert.equal(await page.evaluate('document.documentElement.scrollWidth'), 360);
    const background = () => page.evaluate('getComputedStyle(document.body).backgroundColor');
    const dark = await background();
    await page.emulateMedia({ colorScheme: 'light' });
    assert.notEqual(await background(), dark);
  });

  test('names and excerpts stay text', { skip: process.platform === 'win32' }, async (t) => {
    const name = `<!--<script></script><img src=x onerror="ran=1">$&'\x1b.js`;
    const source = `console.log("</script><script>ran=1</script><!-- style -->");`;
    const { page, panel } = await analyse(t, {
      'src/index.js': `import ${JSON.stringify(`./${name}`)};\nimport 'odd';`,
      [`src/${name}`]: source,
      'node_modules/odd/package.json': { name: '__proto__', version: '<img src=y>' },
      'node_modules/odd/index.js': `console.log(${filler(50)});`,
    });
    assert.equal(await page.locator('.tile.package .name').innerText(), '__proto__@<img src=y>');
    await page.getByRole('searchbox').fill('onerror');
    await page.keyboard.press('Enter');
    const text = await panel();
    assert.ok(text.startsWith(`src/${name.replace('\x1b', '\\x1b')}`), text);
    assert.ok(text.includes(source.slice(0, 50)), text);
    assert.deepEqual(await page.evaluate('[typeof ran, document.images.length]'), ['undefined', 0]);
  });

  test('20,000 modules make few elements, and each can be reached', async (t) => {
    const config = `
      const names = Array.from({ length: 20000 }, (_, index) => './parts/m' + index + '.js');
      const virtual = Object.fromEntries(names.map((name, index) => [name, 'use(' + index + ');']));
      virtual['./main.js'] = names.map((name) => 'import "' + name + '";').join('\\n');
      module.exports = { entry: './main.js', virtual };`;
    const { page, panel } = await analyse(t, { 'rsbundle.config.js': config });
    await page.getByRole('searchbox').fill('parts');
    assert.equal(await page.getByRole('tab', { name: 'Matches 20000' }).count(), 1);
    assert.ok((await page.locator('*').count()) < 2500);
    await page.locator('.tile.bunch').first().click();
    await page.locator('.tile.module').first().click();
    assert.match(await panel(), /main\.js:\d+ imports \.\/parts\/m\d+\.js/);
  });
});
