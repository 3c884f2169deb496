// The options of style-loader, and of MiniCssExtractPlugin and its loader. webpack runs the real ones.
'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { after, before, describe, test } = require('node:test');
const { inspect, promisify } = require('node:util');
const MiniCssExtractPlugin = require('mini-css-extract-plugin');
const webpack = require('webpack');
const { bundle } = require('..');
const browsers = require('./support/browser.js');
const { linkPackages, project, writeFiles } = require('./support/project.js');

const files = {
  'src/main.js': `import './a.css';
    import(/* webpackChunkName: 'lazy' */ './lazy.js').then(() => lines.push('done'));`,
  'src/lazy.js': `import './b.css';`,
  'src/a.css': '@import "./c.css" screen; #a { background-image: url(./a.svg); order: 2 }',
  'src/b.css': '#b { background-image: url(./a.svg) }',
  'src/c.css': '#a, #b { order: 1 }',
  'src/a.svg': '<svg xmlns="http://www.w3.org/2000/svg"/>',
};

/** Runs in the page. */
function describePage() {
  const { document, getComputedStyle } = globalThis;
  const holders = [...document.querySelectorAll('style, link[rel=stylesheet]')].map((element) => ({
    parent: element.parentNode.id || element.parentNode.tagName,
    attributes: { ...element.dataset, href: element.href },
  }));
  const styles = [...document.querySelectorAll('p')].map((element) => getComputedStyle(element));
  return { holders, styles: styles.map(({ order, backgroundImage }) => [order, backgroundImage]) };
}

describe('the page is as webpack makes it', { skip: browsers.skip }, () => {
  let browser;
  before(async () => (browser = await browsers.launch()));
  after(() => browser.close());

  /** `main` is the entry's stylesheet, for the page to link. */
  async function assertSamePage(t, loader, makePlugins, main) {
    const dir = project(t, files);
    linkPackages(dir);
    const link = main ? `<link rel="stylesheet" href="dist/${main}">` : '';
    const body = '<div id="host"></div><p id="a"></p><p id="b"></p><script src="dist/main.js"></script>';
    writeFiles(dir, { 'index.html': `<!doctype html><link rel="icon" href="data:,">${link}<body>${body}` });
    const { origin } = await browsers.serve(t, dir);
    const output = { path: path.join(dir, 'dist'), publicPath: '/dist/', assetModuleFilename: 'media/[base]' };
    const observe = async (build) => {
      fs.rmSync(output.path, { recursive: true, force: true });
      const module = { rules: [{ test: /\.css$/, use: [loader, 'css-loader'] }] };
      await build({ context: dir, mode: 'none', entry: './src/main.js', output, module, plugins: makePlugins() });
      const { page, linesUntil } = await browsers.open(t, browser, `${origin}/index.html`);
      await linesUntil('done');
      const sheets = fs.readdirSync(output.path, { recursive: true }).filter((name) => name.endsWith('.css'));
      return { sheets: sheets.sort(), ...(await page.evaluate(describePage)) };
    };
    const expected = await observe(promisify(webpack));
    assert.deepEqual(await observe(bundle), expected);
  }

  test("style-loader's attributes and insert", (t) => {
    const options = { attributes: { 'data-app': 'shop', 'data-count': 1 }, insert: '#host' };
    return assertSamePage(t, { loader: 'style-loader', options }, () => []);
  });

  const filename = 'css/[name].css';
  for (const [options, pluginOptions, main] of [
    [{}, { filename, chunkFilename: 'later/[name].css?v=1', ignoreOrder: true, linkType: false }, 'css/main.css'],
    [{ publicPath: '../' }, { filename }, 'css/main.css'],
    [{ publicPath: 'auto' }, { filename: ({ chunk }) => `a/${chunk.name}.css`, chunkFilename: filename }, 'a/main.css'],
    [{ publicPath: (file, root) => `/${path.relative(root, path.dirname(file))}/` }, {}, 'main.css'],
    [{ emit: false }, {}],
  ]) {
    test(`MiniCssExtractPlugin ${inspect([options, pluginOptions], { breakLength: Infinity })}`, (t) => {
      const makePlugins = () => [new MiniCssExtractPlugin(pluginOptions)];
      return assertSamePage(t, { loader: MiniCssExtractPlugin.loader, options }, makePlugins, main);
    });
  }
});
