// What an open page does about stylesheets, pages, static files, errors and a lost connection.
'use strict';

const assert = require('node:assert/strict');
const { after, before, describe, test } = require('node:test');
const { HtmlWebpackPlugin } = require('..');
const { launch, skip } = require('./support/browser.js');
const { PAGE, openServed, servedProject } = require('./support/serve.js');

describe('a served page', { skip }, () => {
  let browser;
  before(async () => (browser = await launch()));
  after(() => browser.close());

  async function open(t, files, config, prepare) {
    const site = await servedProject(t, files, config);
    return { ...site, ...(await openServed(t, browser, site.url, prepare)) };
  }
  const hasColor = (page, color) => page.waitForFunction(`getComputedStyle(document.body).color === "${color}"`);
  const styled = { 'index.js': 'import "./a.css"; log("ran");', 'a.css': 'body { color: rgb(1, 0, 0) }' };
  const withPage = (options) => ({ plugins: [new HtmlWebpackPlugin(options)] });

  test('swaps an extracted stylesheet without a flash, whatever its name', async (t) => {
    const output = { filename: '[name].[contenthash].js', cssFilename: 'é/[name] [contenthash].css' };
    const { page, edit, loads, until } = await open(t, styled, { ...withPage({ hash: true }), output });
    await page.evaluate(`{
      globalThis.colors = new Set();
      const note = () => globalThis.colors.add(getComputedStyle(document.body).color);
      new MutationObserver(note).observe(document.head, { childList: true, subtree: true, attributes: true });
    }`);
    for (const red of [2, 3, 4]) await edit({ 'a.css': `body { color: rgb(${red}, 0, 0) }` });
    await hasColor(page, 'rgb(4, 0, 0)');
    await until(async () => (await page.locator('link').count()) === 1);
    assert.equal(await page.evaluate('colors.has("rgb(0, 0, 0)")'), false);
    assert.equal(loads(), 1);
  });

  test('swaps the stylesheet of a lazy chunk, and of a page that has no script', async (t) => {
    const lazy = await open(t, { ...styled, 'index.js': 'import("./lazy.js");', 'lazy.js': 'import "./a.css";' });
    const bare = await open(
      t,
      { ...styled, 'index.html': '<link rel="stylesheet" href="a.css">' },
      { entry: './index.html' },
    );
    for (const { page, write, loads } of [lazy, bare]) {
      await hasColor(page, 'rgb(1, 0, 0)');
      write({ 'a.css': 'body { color: rgb(2, 0, 0) }' });
      await hasColor(page, 'rgb(2, 0, 0)');
      assert.equal(loads(), 1);
    }
  });

  test('reloads for a first stylesheet', async (t) => {
    const { page, write } = await open(t, { ...styled, 'index.js': 'import.meta.hot.accept();' }, withPage());
    write({ 'index.js': 'import "./a.css"; import.meta.hot.accept();' });
    await hasColor(page, 'rgb(1, 0, 0)');
  });

  test('reloads when its HTML changes', async (t) => {
    const html = (title) => `<title>${title}</title><script type="module" src="./index.js"></script>`;
    for (const config of [{ entry: './page/index.html' }, withPage({ template: 'page/index.html', inject: false })]) {
      const { page, write } = await open(t, { 'page/index.html': html('one'), 'page/index.js': '' }, config);
      write({ 'page/index.html': html('two') });
      await page.waitForFunction('document.title === "two"');
    }
  });

  test('reloads when a static or a watched file changes', async (t) => {
    const files = { 'index.js': 'log("ran");', 'views/a.php': '' };
    const { page, write, lines } = await open(t, files, { devServer: { watchFiles: ['views/**/*.php'] } });
    await lines(1);
    for (const name of ['public/new/a.txt', 'views/a.php', 'views/new/b.php']) {
      write({ [name]: 'changed' });
      await lines(1);
    }
    write({ 'public/index.html': PAGE.replace('App', 'New') });
    await page.waitForFunction('document.title === "New"');
  });

  test('does not reload for sources in a static folder, nor for a file that it has not asked for', async (t) => {
    const report = {
      name: 'report',
      generateBundle() {
        this.emitFile({ type: 'asset', fileName: 'report.html', source: String(process.hrtime.bigint()) });
      },
    };
    const config = { plugins: [report], devServer: { static: '.', watchFiles: '*.php' } };
    const files = { ...styled, 'index.html': `${PAGE}<link rel="stylesheet" href="main.css">` };
    const { page, write, messages } = await open(t, files, config);
    write({ 'a.css': 'body { color: rgb(2, 0, 0) }', 'notes.txt': 'new' });
    await hasColor(page, 'rgb(2, 0, 0)');
    write({ 'index.html': PAGE.replace('App', 'New') });
    await page.waitForFunction('document.title === "New"');
    assert.deepEqual(
      messages.flatMap(({ reload }) => reload ?? []),
      ['index.html changed'],
    );
  });

  for (const config of [{ devServer: { hot: false } }, { mode: 'production' }]) {
    test(`reloads for a script with ${JSON.stringify(config)}`, async (t) => {
      const source = (word) => `log("${word} " + typeof module.hot);`;
      const { write, lines, loads } = await open(t, { 'index.js': source('one') }, config);
      assert.deepEqual(await lines(1), ['one undefined']);
      write({ 'index.js': source('two') });
      assert.deepEqual(await lines(1), ['two undefined']);
      assert.equal(loads(), 2);
    });
  }

  test('stays as it is without hot and liveReload', async (t) => {
    const { edit, until, messages } = await open(t, {}, { devServer: { hot: false, liveReload: false } });
    await edit({ 'index.js': 'log(2)', 'public/a.txt': '' });
    await until(() => messages.length > 1);
    assert.deepEqual(messages[1], messages[0]);
  });

  test('shows an error as text, over the running page, until it is fixed', async (t) => {
    const { page, write, loads } = await open(t, { ...styled, 'index.js': 'import "./b.js";', 'b.js': '' });
    const overlay = page.locator('#rsbundle-overlay');
    const broken = '\nlet "<img src=x onerror=log(1)></script>";';
    write({ 'b.js': broken });
    assert.match(await overlay.innerText(), /1 error[^]*b\.js:2:4[^]*SYNTAX_ERROR[^]*<img src=x onerror=log\(1\)>/);
    assert.equal(await page.locator('img').count(), 0);
    await page.keyboard.press('Escape');
    await overlay.waitFor({ state: 'detached' });
    write({ 'b.js': `${broken} ` });
    await overlay.waitFor();
    write({ 'b.js': '' });
    await overlay.waitFor({ state: 'detached' });
    assert.equal(loads(), 1);
  });

  for (const [name, config] of Object.entries({ static: {}, made: { ...withPage(), devServer: { static: false } } })) {
    test(`shows that the first build is broken, when the page is ${name}`, async (t) => {
      const { page, write, lines } = await open(t, { 'index.js': 'import "./absent.js";' }, config);
      assert.match(await page.locator('#rsbundle-overlay').innerText(), /absent\.js/);
      write({ 'absent.js': 'log("fixed");' });
      assert.deepEqual(await lines(1), ['fixed']);
      assert.equal(await page.locator('#rsbundle-overlay').count(), 0);
    });
  }

  test('shows what client.overlay asks for', async (t) => {
    const plugins = [
      {
        name: 'fussy',
        buildStart() {
          this.warn('\u001b[31mMind this\u001b[0m');
        },
      },
    ];
    const warned = await open(t, {}, { plugins, devServer: { client: { overlay: { warnings: true } } } });
    assert.match(await warned.page.locator('#rsbundle-overlay').innerText(), /1 warning[^]*\sMind this\s/);
    const silent = await open(t, { 'index.js': '(' }, { devServer: { client: { overlay: false } } });
    const plain = await open(t, {}, { plugins });
    for (const { messages } of [silent, plain]) assert.deepEqual(messages[0].problems, []);
  });

  test('reloads after a restart of the server', async (t) => {
    const { close, write, restart, lines } = await open(t, { 'index.js': 'log("one");' });
    await lines(1);
    await close();
    write({ 'index.js': 'log("two");' });
    await restart();
    assert.deepEqual(await lines(1), ['two']);
  });

  test('reloads for a build that came while it was loading', async (t) => {
    const site = await servedProject(t, { 'index.js': 'log("one"); module.hot?.accept();' });
    async function editOnTheWay(route) {
      const response = await route.fetch();
      await site.edit({ 'index.js': 'log("two");' });
      await route.fulfill({ response });
    }
    const { lines } = await openServed(t, browser, site.url, (page) =>
      page.route('**/main.js', editOnTheWay, { times: 1 }),
    );
    assert.deepEqual(await lines(2), ['one', 'two']);
  });

  test('does not reload for ever behind a cache', async (t) => {
    const site = await servedProject(t, { 'index.js': 'log("cached");' });
    const { text: body } = await site.get('/main.js');
    await site.edit({ 'index.js': 'log("new");' });
    let isWarned = false;
    const { until, loads } = await openServed(t, browser, site.url, (page) => {
      page.on('console', (message) => (isWarned ||= message.text().includes('out of date')));
      return page.route('**/main.js', (route) => route.fulfill({ body, contentType: 'text/javascript' }));
    });
    await until(() => isWarned);
    assert.equal(loads(), 2);
  });
});
