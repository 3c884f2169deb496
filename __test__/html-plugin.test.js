'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { promisify } = require('node:util');
const OriginalHtml = require('html-webpack-plugin');
const MiniCssExtractPlugin = require('mini-css-extract-plugin');
const webpack = require('webpack');
const { CopyPlugin, HtmlWebpackPlugin, bundle, bundleSync } = require('..');
const browsers = require('./support/browser.js');
const { linkPackages, project } = require('./support/project.js');

const skeleton = (head, body = '') => `<!DOCTYPE html>\n<html>\n<head>${head}</head>\n<body>${body}</body>\n</html>\n`;

const files = {
  'a.js': 'import "./a.css"; console.log("a")',
  'a.css': 'a { color: red }',
  'b.js': 'console.log("b")',
  'icon.ico': 'icon',
  'logo.png': 'logo',
  'data.json': { version: 3 },
  'plain.html': skeleton('<!-- note -->', '<p>${notATag}</p>'),
  'fragment.html': '<div id="app"></div>',
  'headless.html': '<html lang="en"><body></body></html>',
  'values.ejs': skeleton(
    '<title><%= htmlWebpackPlugin.options.title %></title>',
    `<% for (key in htmlWebpackPlugin.options.own) { // each
       %><i><%= key %></i><% } %>\r
     <% if (typeof extra === 'string') { %><%- extra %><%= extra %><% } else { %>none<% } %>
     <%= null %><%= 0 %> <%= DEFINED %> <%= process.env.NODE_ENV %> <%= webpackConfig.mode %> \\ ' " <%= _.kebabCase('aB') %>
     <img src="<%= require('./logo.png') %>"> <%= require('./data.json').version %>`,
  ),
  'manual.ejs': skeleton(
    '<%= htmlWebpackPlugin.tags.headTags.filter((tag) => tag.tagName !== "script") %>',
    '<%= htmlWebpackPlugin.tags.bodyTags %><%= JSON.stringify(htmlWebpackPlugin.files) %>',
  ),
  'linked.htm': skeleton('', '<img src="./logo.png"><%= server %>'),
  'page.tpl': 'Hello NAME',
  'tpl-loader.js':
    'module.exports = (text) => `module.exports = (data) => ${JSON.stringify(text)}.replace("NAME", data.name)`',
};

const pagesOf = (result) =>
  Object.fromEntries(
    result.files.filter(({ fileName }) => fileName.endsWith('.html')).map((f) => [f.fileName, String(f.source)]),
  );

function configFor(dir, plugins, rest) {
  const rules = [
    { test: /\.css$/, use: [MiniCssExtractPlugin.loader, 'css-loader'] },
    { test: /\.png$/, type: 'asset/resource', generator: { filename: 'img/[name][ext]' } },
    { test: /\.htm$/, loader: 'html-loader' },
    { test: /\.tpl$/, loader: path.join(dir, 'tpl-loader.js') },
  ];
  const others = [new MiniCssExtractPlugin(), new webpack.DefinePlugin({ DEFINED: '"defined"' })];
  const entry = { a: './a.js', b: './b.js' };
  return {
    context: dir,
    mode: 'development',
    devtool: false,
    entry,
    module: { rules },
    plugins: [...plugins, ...others],
    ...rest,
  };
}

const variants = {
  'the default page': {},
  'a title, tags and an icon': {
    title: 'Shop',
    meta: { robots: 'none', off: false, og: { property: 'og:x', content: 'y' } },
    base: '/x/',
    favicon: 'icon.ico',
  },
  'its own viewport': { meta: { viewport: 'width=500' }, base: { target: '_blank' } },
  'no tags': { meta: false },
  'a viewport in the template': { templateContent: '<meta name="viewport" content="x">', meta: { viewport: 'y' } },
  'a subfolder': { filename: 'deep/er/page.html', favicon: './icon.ico', template: 'plain.html' },
  'a page for each entry': { filename: 'each/[name].html' },
  'a function as the name': { filename: (entry) => `by-${entry}.html`, publicPath: '/static' },
  'the body': { inject: 'body', excludeChunks: ['b'] },
  'blocking scripts': { scriptLoading: 'blocking', inject: true, xhtml: true },
  'blocking scripts in the head': { scriptLoading: 'blocking', inject: 'head' },
  modules: { scriptLoading: 'module', chunks: ['b', 'a', 'unknown'] },
  'a manual order': { chunks: ['b', 'a'], chunksSortMode: 'manual', xhtml: true },
  'a sorting function': { chunksSortMode: (a, b) => b.localeCompare(a) },
  'a fragment': { template: 'fragment.html', scriptLoading: 'blocking' },
  'no head': { template: './headless.html' },
  values: { template: 'values.ejs', own: { x: 1, y: 2 }, templateParameters: { extra: '<b>&</b>' } },
  'values in a subfolder': { template: 'values.ejs', filename: 'sub/values.html' },
  'tags placed by hand': { template: 'manual.ejs', inject: false, scriptLoading: 'blocking', favicon: 'icon.ico' },
  'content as a string': { templateContent: skeleton('', '<%= 1 %>') },
  'content from a function': {
    templateContent: async ({ htmlWebpackPlugin }) => `${htmlWebpackPlugin.tags.headTags}`,
    inject: false,
  },
  'html-loader': { template: 'linked.htm', filename: 'sub/linked.html' },
  'a loader': { template: 'page.tpl', templateParameters: async (_, { js }) => ({ name: js[0] }) },
  minifying: { template: 'plain.html', minify: true },
  'minifying options': { template: 'plain.html', minify: { removeAttributeQuotes: true } },
};

test('pages are those that webpack makes', async (t) => {
  const dir = project(t, files);
  linkPackages(dir);
  const pluginsOf = (Plugin) =>
    Object.entries(variants).map(([name, options]) => new Plugin({ filename: `${name}.html`, ...options }));
  const output = { path: path.join(dir, 'webpack') };
  const stats = await promisify(webpack)(configFor(dir, pluginsOf(OriginalHtml), { output }));
  assert.ok(!stats.hasErrors(), stats.toString('errors-only'));
  const names = Object.keys(stats.compilation.assets).filter((name) => name.endsWith('.html'));
  const expected = Object.fromEntries(
    names.map((name) => [name, fs.readFileSync(path.join(output.path, name), 'utf8')]),
  );
  for (const Plugin of [OriginalHtml, HtmlWebpackPlugin]) {
    const result = await bundle(configFor(dir, pluginsOf(Plugin)));
    assert.deepEqual(pagesOf(result), expected);
    for (const name of ['icon.ico', 'img/logo.png'])
      assert.ok(
        result.files.some(({ fileName }) => fileName === name),
        name,
      );
    assert.ok(result.watchFiles.includes(path.join(dir, 'logo.png')));
  }
});

/** The one page of a small build. */
function pageFor(options, virtual, config) {
  const sources = { './a.js': 'console.log(1)', ...virtual };
  const plugins = [new HtmlWebpackPlugin(options)];
  return Object.entries(
    pagesOf(bundleSync({ mode: 'none', entry: './a.js', virtual: sources, plugins, ...config })),
  )[0];
}

test('src/index.ejs is the default template, and production minifies', () => {
  const virtual = { './src/index.ejs': skeleton('\n  <!-- gone -->\n', '  <%= 6 * 7 %>  ') };
  const [, html] = pageFor({ meta: false }, virtual, { mode: 'production' });
  assert.equal(
    html,
    '<!doctype html><html><head><script defer="defer" src="main.js"></script></head><body>42</body></html>',
  );
});

test('hashes follow the content', () => {
  const build = (code) => pageFor({ hash: true, filename: '[contenthash:6].html' }, { './a.js': code });
  const [[name, html], [otherName]] = [build('alert(1)'), build('alert(2)')];
  assert.match(name, /^[\da-f]{6}\.html$/);
  assert.match(html, /src="main\.js\?[\da-f]{20}"/);
  assert.notEqual(name, otherName);
  assert.deepEqual(build('alert(1)'), [name, html]);
  assert.match(pageFor({}, {}, { output: { filename: '[name].js?v=[contenthash:4]' } })[1], /src="main\.js\?v=\w{4}"/);
});

test('tags go in the real head, not in text that looks like its end', () => {
  const decoys = '<!-- </head> --><script>"</head></body>"</script>';
  const [, html] = pageFor({ templateContent: skeleton(decoys) });
  assert.equal(html, skeleton(`${decoys}<script defer src="main.js"></script>`));
});

test('a function that makes the page cannot let the title out', () => {
  const templateContent = ({ htmlWebpackPlugin }) => `<title>${htmlWebpackPlugin.options.title}</title>`;
  assert.equal(
    pageFor({ templateContent, title: '</title>$&', inject: false })[1],
    '<title>&lt;/title&gt;$&amp;</title>',
  );
});

test('a meta tag without a value is left out', () => {
  const meta = { a: undefined, b: null, c: 0 };
  assert.match(pageFor({ meta, templateContent: '' })[1], /^<head><meta name="c" content="0"><script/);
});

test('a comment in a template ends with its tag, and later lines keep their numbers', () => {
  const render = (text) => pageFor({ template: 't.ejs', inject: false }, { './t.ejs': text })[1];
  const start = `<% var a = 1;//one %>x<%= a %><% var url = 'http://b' // two %>\n\n\n`;
  assert.equal(render(`${start}<%= url %>`), 'x1\n\n\nhttp://b');
  assert.throws(
    () => render(`${start}<%= 1 1 %>\n\n\n`),
    ({ errors }) => errors[0].line === 4,
  );
});

test("an inline loader takes the place of lodash's syntax", () => {
  const [, html] = pageFor({ template: '!!raw-loader!t.html', inject: false }, { './t.html': '<%= server %>' });
  assert.equal(html, '<%= server %>');
});

test('a template can inline a built file', () => {
  const [, html] = pageFor(
    { template: 't.ejs', inject: false },
    { './t.ejs': '<%= compilation.assets["main.js"].source() %>' },
  );
  assert.match(html, /console\.log\(1\)/);
});

test('templates may be UTF-16, or start with a byte-order mark', async (t) => {
  const text = '\ufeff<meta charset="utf-8">é<%= 1 %>';
  const dir = project(t, { 'a.js': '', 'utf8.html': text, 'utf16.html': Buffer.from(text, 'utf16le') });
  for (const template of ['utf8.html', 'utf16.html']) {
    const result = await bundle({
      context: dir,
      mode: 'none',
      entry: './a.js',
      plugins: [new HtmlWebpackPlugin({ template, inject: false })],
    });
    assert.equal(pagesOf(result)['index.html'], '<meta charset="utf-8">é1');
  }
});

test('a bad template or option is reported with its place, and nothing is written', async (t) => {
  const dir = project(t, {
    'a.js': '',
    'throws.ejs': '<p>\r\n  <%= 1 %> <%= user.name %>',
    'syntax.ejs': '<p>\n\n <%= 1 + %>',
    'request.ejs': '\n<img src="<%= require("./gone.png") %>">',
    'public/index.html': 'template',
  });
  const failure = (options, folder = 'dist', ...more) => {
    const plugins = [new HtmlWebpackPlugin(options), ...more];
    const config = { context: dir, entry: './a.js', output: { path: path.join(dir, folder) }, plugins };
    return bundle(config).then(assert.fail, ({ errors: [{ code, file = '', line, column }] }) =>
      [code, path.basename(file), line, column].join(' ').trim(),
    );
  };
  assert.equal(await failure({ template: 'throws.ejs' }), 'PLUGIN_ERROR throws.ejs 2 11');
  assert.equal(await failure({ template: 'syntax.ejs' }), 'SYNTAX_ERROR syntax.ejs 3 1');
  assert.equal(await failure({ template: 'request.ejs' }), 'UNRESOLVED_IMPORT request.ejs 2 10');
  assert.equal(await failure({ template: 'gone.html' }), 'READ_FAILED gone.html');
  assert.equal(await failure({ favicon: 'gone.ico' }), 'READ_FAILED gone.ico');
  assert.equal(await failure({ inject: 'foot' }), 'INVALID_CONFIG');
  assert.equal(await failure({}, 'dist', new HtmlWebpackPlugin({ title: 'other' })), 'OUTPUT_CONFLICT');
  assert.equal(await failure({}, 'dist', new CopyPlugin({ patterns: ['public'] })), 'OUTPUT_CONFLICT');
  assert.equal(await failure({ template: 'public/index.html' }, 'public'), 'OUTPUT_CONFLICT index.html');
  assert.ok(!fs.existsSync(path.join(dir, 'dist')));
  assert.deepEqual(fs.readdirSync(path.join(dir, 'public')), ['index.html']);
});

test('pages run in a browser, and text stays text', { skip: browsers.skip }, async (t) => {
  const title = `</title><script>lines.push("injected")</script> &amp; "$&" '`;
  const dir = project(t, {
    'a.js':
      'import { count } from "./shared.js"; import "./a.css"; lines.push(count(), getComputedStyle(document.body).color)',
    'b.js': 'import { count } from "./shared.js"; import("./lazy.js").then(() => lines.push(count(), "done"))',
    'lazy.js': 'lines.push("lazy")',
    'shared.js': 'let n = 0; export const count = () => ++n',
    'a.css': 'body { color: rgb(1, 2, 3) }',
    'page.ejs': skeleton(
      '<title><%= htmlWebpackPlugin.options.title %></title>',
      `<h1><%= htmlWebpackPlugin.options.title %></h1><h2><%- htmlWebpackPlugin.options.title %></h2>
       <script>globalThis.heading = '<%= htmlWebpackPlugin.options.title %>'</script>`,
    ),
  });
  const browser = await browsers.launch();
  t.after(() => browser.close());
  const { origin } = await browsers.serve(t, dir);
  for (const format of ['iife', 'esm']) {
    const common = { title, meta: { description: title } };
    await bundle({
      context: dir,
      entry: { 'it\'s "é" #1 100%': './a.js', b: './b.js' },
      output: { path: path.join(dir, format), format, filename: 'js/[name].[contenthash].js' },
      optimization: { runtimeChunk: 'single' },
      plugins: [
        new HtmlWebpackPlugin(common),
        new OriginalHtml({ ...common, template: 'page.ejs', filename: 'sub/page.html' }),
      ],
    });
    for (const name of ['index.html', 'sub/page.html']) {
      const { page, linesUntil } = await browsers.open(t, browser, `${origin}/${format}/${name}`);
      assert.deepEqual(await linesUntil('done'), [1, 'rgb(1, 2, 3)', 'lazy', 2, 'done']);
      const texts = await page.evaluate(`[document.title, document.querySelector('[name=description]').content,
        ...[...document.querySelectorAll('h1, h2')].map((h) => h.textContent), ...(globalThis.heading ? [heading] : [])]`);
      assert.deepEqual(texts, Array(name === 'index.html' ? 2 : 5).fill(title));
    }
  }
});
