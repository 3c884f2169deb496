'use strict';

// Builds the projects in examples/ with webpack and with rsbundle, and uses both builds in the same way.

const assert = require('node:assert/strict');
const { once } = require('node:events');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const vm = require('node:vm');
const browser = require('./support/browser.js');
const { cliProject } = require('./support/cli.js');

/** Builds a copy of an example into `webpack/` and into `dist/`. */
function buildBoth(t, name, ...args) {
  const project = cliProject(t, {}, { packages: true });
  const filter = (file) => !['dist', 'node_modules'].includes(path.basename(file));
  fs.cpSync(path.join(__dirname, '../examples', name), project.root, { recursive: true, filter });
  project.webpack(...args, '--output-path', 'webpack');
  assert.doesNotMatch(project.build(...args).stderr, /^warning/m);
  return project;
}

/** Serves a folder as a single-page app. */
async function serveApp(t, folder) {
  const express = require('express');
  const app = express().use(express.static(folder), (_, response) => response.sendFile('index.html', { root: folder }));
  const server = app.listen(0, '127.0.0.1');
  await once(server, 'listening');
  t.after(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

/** What a visitor sees of each element. It runs in the page. */
async function describePage() {
  const { document, getComputedStyle } = globalThis;
  await Promise.all(Array.from(document.images, (image) => image.decode()));
  const properties = ['color', 'backgroundColor', 'borderRadius', 'backdropFilter', 'font', 'stroke'];
  const elements = Array.from(document.querySelectorAll('body, #root *'), (element) => {
    const style = getComputedStyle(element);
    const { x, y, width, height } = element.getBoundingClientRect();
    const box = [x, y, width, height].map(Math.round);
    return [element.tagName, box, element.naturalWidth, element.getAttribute('d'), properties.map((key) => style[key])];
  });
  const sizeOf = async (url) => (await (await fetch(url)).blob()).size;
  const background = await sizeOf(/url\("(.*?)"\)/.exec(getComputedStyle(document.body).backgroundImage)[1]);
  const icon = await sizeOf(document.querySelector('link[rel=icon]').href);
  return { title: document.title, text: document.body.innerText, background, icon, elements };
}

async function visitApp(t, chromium, folder) {
  const origin = await serveApp(t, folder);
  const page = await chromium.newPage();
  const problems = [];
  const requests = [];
  page.on('pageerror', (error) => problems.push(error.message));
  page.on('console', (message) => message.type() === 'error' && problems.push(message.text()));
  page.on('request', (request) => requests.push(request.url()));
  const views = [];
  const look = async (selector) => {
    await page.waitForSelector(selector).catch((error) => assert.fail(`${error.message}\n${problems.join('\n')}`));
    await page.mouse.move(0, 0);
    views.push(await page.evaluate(describePage));
  };

  await page.goto(origin);
  await look('text=Gas giant');
  assert.ok(!requests.some((url) => /orbits|moons/.test(url)), 'a lazy route was loaded early');
  await page.click('a:text("Orbits")');
  await look('text=traced in a web worker');
  await page.click('a:text("Moons")');
  await look('text=Ganymede');
  await page.goto(`${origin}/orbits`);
  await look('text=traced in a web worker');
  assert.deepEqual(problems, []);
  return views;
}

for (const mode of ['production', 'development']) {
  test(`the React app looks and works the same in ${mode}`, { skip: browser.skip }, async (t) => {
    const project = buildBoth(t, 'webpack-react', '--mode', mode);
    const chromium = await browser.launch();
    t.after(() => chromium.close());
    const expected = await visitApp(t, chromium, path.join(project.root, 'webpack'));
    assert.ok(expected[0].text.includes(`Version 1.4.0, ${mode} build`));
    assert.deepEqual(await visitApp(t, chromium, path.join(project.root, 'dist')), expected);
  });
}

test('the UMD library works the same under CommonJS, AMD and a script tag', (t) => {
  const project = buildBoth(t, 'webpack-library');
  assert.deepEqual(project.list('dist'), project.list('webpack'));
  const lodash = require('lodash');
  const loaders = {
    commonjs(code) {
      const module = { exports: {} };
      vm.runInNewContext(code, { module, exports: module.exports, require: (id) => ({ lodash })[id] });
      return module.exports;
    },
    amd(code) {
      let library;
      function define(name, ids, factory) {
        assert.equal(name, 'Tally');
        const exports = {};
        library = factory(...ids.map((id) => ({ lodash, exports })[id])) ?? exports;
      }
      vm.runInNewContext(code, { define: Object.assign(define, { amd: {} }) });
      return library;
    },
    script: (code) => vm.runInNewContext(`${code}\n;Tally`, { _: lodash }),
  };
  const use = (library) => {
    const tally = library.countWords('The café, the CAFE and a tea');
    const facts = [library.version, library.__esModule, tally instanceof library.default, tally.total, tally.top()];
    return JSON.stringify([Object.keys(library).sort(), ...facts]);
  };
  for (const file of ['tally.js', 'tally.min.js']) {
    assert.match(project.read(`dist/${file}`), /^\/\*! tally v2\.1\.0 \| MIT License \*\//);
    for (const load of Object.values(loaders)) {
      const expected = use(load(project.read(`webpack/${file}`)));
      assert.ok(expected.includes('[["cafe",2],["tea",1]]'), expected);
      assert.equal(use(load(project.read(`dist/${file}`))), expected);
    }
  }
});

test('the server gives the same answers', async (t) => {
  const project = buildBoth(t, 'webpack-server');
  async function converse(folder) {
    const [origin] = await project.start([`${folder}/server.js`], { PORT: '0' }).until(/http:\S+(?=\n)/);
    const post = (body) => ({ method: 'POST', headers: { 'content-type': 'application/json' }, body });
    const answers = [];
    for (const [route, options] of [
      ['/stock', post('{"name":"<oats>","grams":500}')],
      ['/stock', post('{}')],
      ...['/', '/health', '/stock', '/stock.csv', '/style.css', '/nowhere'].map((name) => [name]),
    ]) {
      const response = await fetch(origin + route, options);
      answers.push([response.status, response.headers.get('content-type'), await response.text()]);
    }
    return answers;
  }
  const expected = await converse('webpack');
  assert.deepEqual(
    expected.map(([status]) => status),
    [201, 400, 200, 200, 200, 200, 200, 404],
  );
  assert.deepEqual(await converse('dist'), expected);
  assert.match(project.read('dist/server.js'), /^#!\/usr\/bin\/env node\n/);
  assert.match(project.read('dist/server.js'), /require\("express"\)/);
});
