'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { after, before, describe, test } = require('node:test');
const { CopyPlugin, bundle, bundleSync, watch } = require('..');
const browsers = require('./support/browser.js');
const { project, writeFiles } = require('./support/project.js');

const svg = (width) => `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="1"/>`;
const namesOf = ({ files }) => files.map(({ fileName }) => fileName).sort();
const textOf = ({ files }, name) => Buffer.from(files.find(({ fileName }) => fileName === name).source).toString();
const plainNames = { assetModuleFilename: 'assets/[name][ext]' };

describe('in a browser', { skip: browsers.skip }, () => {
  let browser;
  before(async () => (browser = await browsers.launch()));
  after(() => browser.close());

  /** Each built page must do what its source does, with none of the sources. */
  async function assertLikeSource(t, files, pages, configs) {
    const dir = project(t, files);
    const { origin, requests } = await browsers.serve(t, dir);
    const visit = async (url) => (await browsers.open(t, browser, `${origin}/${url}`)).linesUntil('done');
    const expected = await Promise.all(pages.map((page) => visit(`src/${page}`)));
    for (const [index, config] of configs.entries()) {
      const output = { path: path.join(dir, `dist${index}`), ...config.output };
      const { warnings } = await bundle({
        context: dir,
        entry: pages.map((page) => `./src/${page}`),
        ...config,
        output,
      });
      assert.deepEqual(warnings, []);
      requests.length = 0;
      assert.deepEqual(await Promise.all(pages.map((page) => visit(`dist${index}/${page}`))), expected);
      assert.deepEqual(
        requests.filter((url) => url.startsWith('/src/')),
        [],
      );
    }
    return expected;
  }

  test('scripts run in the order, and at the time, that they did', async (t) => {
    const files = {
      'src/index.html': `<!doctype html><head>
        <script type="module" src="./first.js"></script>
        <script src="blocking.js" data-word="own tag"></script>
        <script src="globals.js"></script><script src="umd.js?v=1"></script>
        <script>lines.push(['inline', greet(), LIMIT, Kit.name].join())</script>
        <script defer src="deferred.js"></script>
        <script type="module" src="data:text/javascript,lines.push('external')"></script>
        <script type="application/json">{ "src": "./x.js" }</script>
        <script nomodule src="blocking.js"></script>
        <link rel="modulepreload" href="./count.js">
        </head><body><template><script type="module" src="./inert.js"></script></template>
        <script type="module">
          import { count } from './count.js';
          lines.push('inline module ' + count() + ' <b>&amp;');
          import('./lazy.js');
        </script>`,
      'src/first.js': 'import { count } from "./count.js"; lines.push(`first ${count()} ${document.readyState}`)',
      'src/blocking.js': 'lines.push(`blocking ${document.body} ${document.currentScript.dataset.word}`)',
      'src/globals.js': 'const LIMIT = 3; function greet() { return "hi" }',
      'src/umd.js':
        '((make) => typeof module === "object" ? module.exports = make() : self.Kit = make())(() => ({ name: "kit" }))',
      'src/deferred.js': 'lines.push("deferred")',
      'src/inert.js': 'lines.push("never")',
      'src/count.js': 'let n = 0; export const count = () => ++n',
      'src/lazy.js': 'lines.push("done")',
    };
    const configs = [{}, { mode: 'development' }, { optimization: { runtimeChunk: 'single' } }];
    const [lines] = await assertLikeSource(t, files, ['index.html'], configs);
    assert.equal(lines.length, 7);
  });

  test('the styles and scripts of an SVG stay in it, and may close themselves', async (t) => {
    const files = {
      'src/index.html': `<!doctype html><link rel="icon" href="data:,"><svg><style/><script type="module"/></svg>
        <svg><style>@import './a.css';</style></svg><p></p>
        <style>p { background: url(a.svg) }</style><script type="module" src="./main.js"></script>`,
      'src/a.svg': svg(1),
      'src/a.css': 'p { order: 3 }',
      'src/main.js': `onload = () => lines.push(getComputedStyle(document.querySelector('p')).order, 'done');`,
    };
    await assertLikeSource(t, files, ['index.html'], [{}]);
  });

  test('styles cascade, and images load, on each of several pages', async (t) => {
    const page = (up) => `<!doctype html><meta charset="utf-8">
      <link rel="stylesheet" href="${up}css/base.css"><LINK REL=StyleSheet HREF='${up}css/theme.css'>
      <style>#a { order: 3 } #b { order: 3; background: url("${up}img/it's (é) %231.svg") } /* url(gone.png) */</style>
      <link rel="stylesheet" href="${up}css/print.css" media="print">
      <style>@import '${up}css/imported.css'; #d { order: 6 }</style>
      <link rel="stylesheet" href="${up}css/last.css">
      <link rel="icon" href="${up}img/two.svg">
      <p id="a"></p><p id="b"></p><p id="c" style="background: url(${up}img/two.svg)"></p><p id="d"></p><p id="e"></p>
      <img src="${up}img/it's%20(%C3%A9)%20%231.svg"><img srcset="${up}img/two.svg 1x,${up}img/three.svg 2x">
      <picture><source srcset="${up}img/three.svg"><img src="${up}img/two.svg"></picture>
      <script type="module" src="${up}report.js"></script>`;
    const files = {
      'src/index.html': page('./'),
      'src/docs/guide/index.html': page('../../'),
      'src/css/base.css': 'p { order: 1 } #a { order: 1; background: url(../img/three.svg) }',
      'src/css/theme.css': 'p { order: 2 }',
      'src/css/print.css': '#a { order: 9 }',
      'src/css/imported.css': '#d, #e { order: 5 }',
      'src/css/last.css': '#b { order: 4 }',
      "src/img/it's (é) #1.svg": svg(1),
      'src/img/two.svg': svg(2),
      'src/img/three.svg': svg(3),
      'src/report.js': `onload = async () => {
        for (const p of document.querySelectorAll('p')) {
          const { order, backgroundImage } = getComputedStyle(p);
          const url = backgroundImage === 'none' ? undefined : JSON.parse(backgroundImage.slice(4, -1));
          lines.push([order, url && (await (await fetch(url)).text()).match(/width=.(\\d)/)[1]].join());
        }
        lines.push([...document.images].map((image) => image.naturalWidth).join(), 'done');
      }`,
    };
    const hashed = { format: 'esm', filename: 'js/[name].[contenthash].js', cssFilename: 'css/[contenthash].css' };
    const [lines] = await assertLikeSource(
      t,
      files,
      ['index.html', 'docs/guide/index.html'],
      [{}, { output: hashed }, { output: plainNames }],
    );
    assert.deepEqual(lines, ['3,3', '4,1', '2,2', '6,', '5,', '1,2,3', 'done']);
  });
});

test('only what points at local files is rewritten', (t) => {
  const untouched = `<!DOCTYPE html>\r\n<!-- <img src="gone.png"> -->\r<a href=other.html  class = 'x'>é &copy;</a>
    <script src="https://example.com/a.js"></script><link rel=stylesheet href=//example.com/a.css>
    <link rel="canonical" href="page"><img src="data:image/gif;base64,R0lG" srcset="data:image/gif;base64,R0lG 2x">
    <img src="{{ avatar }}"><img src=""><svg><use href="#star"/></svg><textarea><img src="gone.png"></textarea>`;
  const links = (base) => `<video src="${base}a.mp4#t=1" poster="${base}a.png"><track src="${base}a.vtt"></video>
    <svg><use xlink:href="${base}a.svg#star"/></svg><meta property="og:image" content="${base}a.png">
    <link rel="manifest" href="${base}a.json"><noscript><img src="${base}a.png?v=2"></noscript>
    <style>a { background: image-set("${base}a.png" 1x, '${base}a.svg' 2x) }</style>`;
  const assets = Object.fromEntries(['mp4', 'png', 'vtt', 'svg', 'json'].map((type) => [`a.${type}`, `"${type}"`]));
  const dir = project(t, { 'index.html': untouched + links('./'), ...assets });
  const result = bundleSync({ context: dir, entry: './index.html', output: { ...plainNames, publicPath: '/app/' } });
  assert.equal(textOf(result, 'index.html'), untouched + links('/app/assets/'));
  assert.deepEqual(namesOf(result), [...Object.keys(assets).map((name) => `assets/${name}`), 'index.html'].sort());
});

test('a page takes its entry name, and goes by the rules', async (t) => {
  const dir = project(t, {
    'src/index.html':
      '<head><link rel="stylesheet" href="/a.css" integrity="old"></head><img src="a.png"><img src="a.gif"><script type="module" src="/src/a.ts" nonce="n"></script>',
    'src/a.ts': 'import logo from "./a.png"; import "./b.css"; console.log(logo as string)',
    'src/a.css': 'a { order: 1 }',
    'src/b.css': 'b { order: 2 }',
    'src/a.png': 'png',
    'src/a.gif': 'gif',
    'src/polyfill.js': 'console.log("polyfill")',
    'src/worker.js': 'console.log("worker")',
  });
  const rules = [
    { test: /\.png$/, type: 'asset/resource', generator: { filename: 'img/[name][ext]' } },
    { test: /\.gif$/, type: 'asset/inline' },
  ];
  const entry = { app: ['./src/polyfill.js', './src/index.html'], worker: './src/worker.js' };
  const result = await bundle({ context: dir, entry, module: { rules } });
  assert.deepEqual(namesOf(result), ['app.css', 'app.js', 'img/a.png', 'index.html', 'worker.js']);
  assert.equal(
    textOf(result, 'index.html'),
    '<head><link rel="stylesheet" href="app.css"></head><img src="img/a.png"><img src="data:image/gif;base64,Z2lm"><script nonce="n" defer src="app.js"></script>',
  );
  assert.match(textOf(result, 'app.css'), /^a\{order:1\}\s*b\{order:2\}/);
  assert.match(result.code, /polyfill/);
  for (const name of ['index.html', 'a.gif']) assert.ok(result.watchFiles.includes(path.join(dir, 'src', name)), name);
});

test('the CSS of scripts goes to the end of a head whose tags are left out', async () => {
  const head = '<meta charset="utf-8"><base href="/app/"><style>a { order: 0 }</style>';
  for (const start of ['<!doctype html>', '<html><head lang="en">']) {
    const page = `${start}${head}<p>text<script type="module" src="a.js"></script>`;
    const virtual = { './index.html': page, './a.js': `import './a.css';`, './a.css': 'a { order: 1 }' };
    assert.equal(
      textOf(await bundle({ entry: './index.html', virtual }), 'index.html'),
      `${start}${head}<link rel="stylesheet" href="main.css"><p>text<script defer src="main.js"></script>`,
    );
  }
});

test("the rules for a page's images see the config's name and loader", async (t) => {
  const dir = project(t, {
    'index.html': '<img src="a.svg">',
    'a.svg': '',
    'fill.js': 'module.exports = function () { return this.filling; };',
  });
  const rules = [{ test: /\.svg$/, compiler: 'client', type: 'asset/resource', loader: './fill.js' }];
  const config = { name: 'client', loader: { filling: svg(7) }, module: { rules }, output: plainNames };
  assert.equal(textOf(await bundle({ context: dir, entry: './index.html', ...config }), 'assets/a.svg'), svg(7));
});

test('stylesheets that a rule injects are loaded by a script', async () => {
  const virtual = { './index.html': '<link rel="stylesheet" href="a.css">', './a.css': 'a { order: 1 }' };
  const module = { rules: [{ test: /\.css$/, use: ['style-loader', 'css-loader'] }] };
  const result = await bundle({ entry: './index.html', virtual, module });
  assert.match(textOf(result, 'index.html'), /<script defer src="main\.js">/);
  assert.match(result.code, /order:1/);
});

test('missing files are reported at their place in the page, and nothing is written', async (t) => {
  const dir = project(t, {
    'index.html':
      '<p>\r\n <img alt="" src="gone.png">\r<script src="/gone.js"></script>\n<link rel="stylesheet" href="gone.css">',
    'inline.html': '<p>\n<script type="module">\n  let a = ;</script>',
    'latin.html': Buffer.from('caf\xe9', 'latin1'),
  });
  const failures = (entry, folder = 'dist') =>
    bundle({ context: dir, entry, output: { path: path.join(dir, folder) } }).then(assert.fail, ({ errors }) =>
      errors.map(({ code, file, line, column }) => [code, path.basename(file), line, column].join(' ').trim()),
    );
  const places = ['2 18', '3 8', '4 23'];
  assert.deepEqual(
    await failures('./index.html'),
    places.map((place) => `UNRESOLVED_IMPORT index.html ${place}`),
  );
  assert.deepEqual(await failures('./inline.html'), ['SYNTAX_ERROR inline.html.1.js 3 10']);
  assert.deepEqual(await failures('./gone.html'), ['UNRESOLVED_ENTRY gone.html']);
  assert.deepEqual(await failures('./latin.html'), ['INVALID_ENCODING latin.html 1 3']);
  assert.ok(!fs.existsSync(path.join(dir, 'dist')));
  writeFiles(dir, { 'index.html': '<p>source' });
  assert.deepEqual(await failures('./index.html', '.'), ['OUTPUT_CONFLICT index.html']);
});

test('a URL may name a copied file, or one that the server has', async (t) => {
  const html = '<script src="/lib.js"></script><img src="logo.png"><img src="/api/avatar">';
  const dir = project(t, { 'index.html': html, 'public/lib.js': '', 'public/logo.png': '' });
  const result = await bundle({
    context: dir,
    entry: './index.html',
    plugins: [new CopyPlugin({ patterns: ['public'] })],
  });
  assert.equal(textOf(result, 'index.html'), html);
  assert.deepEqual(
    result.warnings.map(({ message, column }) => [/\/api\/avatar/.test(message), column]),
    [[true, 61]],
  );
});

test('a UTF-16 page becomes UTF-8, and keeps a mark if nothing else gives its encoding', async (t) => {
  const dir = project(t, { 'index.html': Buffer.from('\ufeff<p>é', 'utf16le').swap16() });
  assert.equal(textOf(await bundle({ context: dir, entry: './index.html' }), 'index.html'), '\ufeff<p>é');
});

test('a watcher follows the page to its new scripts and images', async (t) => {
  const dir = project(t, { 'index.html': '<p>', 'a.js': 'console.log("added")', 'a.png': 'old' });
  let onBuild;
  const until = (isDone) => new Promise((resolve) => (onBuild = (error, result) => isDone(error, result) && resolve()));
  const edit = (files, isDone) => Promise.all([until(isDone), writeFiles(dir, files)]);
  const started = until((_, result) => result);
  const watcher = watch({ context: dir, entry: './index.html', output: plainNames }, (...outcome) =>
    onBuild(...outcome),
  );
  t.after(() => watcher.close());
  await started;
  const html = '<img src="a.png"><script type="module" src="a.js"></script>';
  await edit({ 'index.html': html }, (_, result) => result?.code.includes('added'));
  await edit({ 'a.png': 'new' }, (_, result) => result && textOf(result, 'assets/a.png') === 'new');
  await edit({ 'index.html': `${html}<script type="module" src="b.js"></script>` }, (error) => error);
  await edit({ 'b.js': 'console.log("created")' }, (_, result) => result?.code.includes('created'));
});
