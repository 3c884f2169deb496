'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { setTimeout: sleep } = require('node:timers/promises');
const vm = require('node:vm');
const { TraceMap, originalPositionFor } = require('@jridgewell/trace-mapping');
const { HtmlWebpackPlugin, serve } = require('..');
const { CLI, cliProject } = require('./support/cli.js');
const { project, runNode } = require('./support/project.js');
const { PAGE, request, servedProject } = require('./support/serve.js');

const HTML = { headers: { accept: 'text/html' } };

test('serves the output from memory, in development mode', async (t) => {
  const files = { 'index.js': 'import "./a.css"; globalThis.mode = process.env.NODE_ENV;', 'a.css': 'a { top: 0 }' };
  const site = await servedProject(t, files, (dir) => ({ output: { path: path.join(dir, 'dist'), clean: true } }));
  assert.match(site.url, /^http:\/\/localhost:\d+\/$/);
  const script = await site.get('/main.js?v=1');
  assert.equal(script.headers['content-type'], 'text/javascript; charset=utf-8');
  assert.equal(script.headers['cache-control'], 'no-cache');
  const globals = {};
  vm.runInNewContext(script.text, globals);
  assert.equal(globals.mode, 'development');
  assert.equal((await site.get('/main.css')).headers['content-type'], 'text/css; charset=utf-8');
  assert.equal((await site.get('/')).text, PAGE);
  for (const missing of ['/other.js', '/index.js', '/main.js.map']) assert.equal((await site.get(missing)).status, 404);
  assert.equal((await site.get('/main.js', { method: 'POST' })).status, 405);
  assert.equal(fs.existsSync(path.join(site.dir, 'dist')), false);
});

test('a request waits for the build that is running, and a failed one leaves the last output', async (t) => {
  let onTransform = () => {};
  const slow = { name: 'slow', transform: () => onTransform() };
  const site = await servedProject(t, { 'index.js': 'log("one")' }, { plugins: [slow] });
  const during = new Promise((resolve) => (onTransform = () => (resolve(site.get('/main.js')), sleep(100))));
  site.write({ 'index.js': 'log("two")' });
  assert.match((await during).text, /log\("two"\)/);
  onTransform = () => {};
  assert.equal((await site.edit({ 'index.js': 'log(' })).error.errors[0].code, 'SYNTAX_ERROR');
  assert.match((await site.get('/main.js')).text, /log\("two"\)/);
});

for (const devtool of ['source-map', 'inline-source-map']) {
  test(`the ${devtool} of an entry allows for the client`, async (t) => {
    const site = await servedProject(t, { 'index.js': '\n\n  marker("\\"mappings\\":\\"");' }, { devtool });
    const { text } = await site.get('/main.js');
    const url = /sourceMappingURL=(\S+)\s*$/.exec(text)[1];
    const map = new TraceMap(await (await fetch(new URL(url, site.url))).text());
    const lines = text.slice(0, text.indexOf('marker(')).split('\n');
    const { line, column } = originalPositionFor(map, { line: lines.length, column: lines.at(-1).length });
    assert.deepEqual([line, column], [3, 2]);
  });
}

test('the client leaves a library its exports and its strictness, and is not in a bundle for Node', async (t) => {
  const files = { 'index.js': '#!/usr/bin/env node\nexport const self = (function () { return this; })();' };
  const library = await servedProject(t, files, { output: { format: 'cjs' } });
  const module = { exports: {} };
  vm.runInNewContext((await library.get('/main.js')).text, { module, exports: module.exports });
  assert.deepEqual({ ...module.exports }, { self: undefined });
  for (const config of [{ target: 'node' }, { target: 'webworker' }, { devServer: { client: false } }]) {
    const site = await servedProject(t, files, config);
    assert.equal((await site.get('/main.js')).text, site.builds[0].result.code);
  }
});

test('the output is under its public path', async (t) => {
  for (const publicPath of ['/my%20app/', '/my app', 'https://cdn.example/my%20app/']) {
    const config = { output: { publicPath }, plugins: [new HtmlWebpackPlugin()] };
    const site = await servedProject(t, {}, { ...config, devServer: { static: false, historyApiFallback: false } });
    assert.equal((await site.get('/my%20app/main.js')).status, 200);
    assert.equal((await site.get('/main.js')).status, 404);
    assert.match((await site.get('/my%20app/')).text, /<script defer/);
    assert.equal((await site.get('/my%20app?a=1')).headers.location, '/my%20app/?a=1');
    assert.equal((await site.get('/')).headers.location, '/my%20app/');
  }
});

test('static folders, in every form', async (t) => {
  const files = {
    'public/main.js': 'shadowed',
    'a/é #%.txt': 'odd',
    'a/docs/index.html': 'docs',
    'b/about.html': 'about',
    'b/home.htm': 'home',
    'b/.hidden': 'hidden',
  };
  const staticOptions = {
    index: 'home.htm',
    extensions: ['html'],
    dotfiles: 'allow',
    setHeaders: (response, file) => response.setHeader('x-file', path.basename(file)),
  };
  const list = ['a', 'public', { directory: 'b', publicPath: ['/one', '/two/'], staticOptions }];
  const site = await servedProject(t, files, { devServer: { static: list } });
  assert.equal((await site.get(`/${encodeURIComponent('é #%.txt')}`)).text, 'odd');
  assert.notEqual((await site.get('/main.js')).text, 'shadowed');
  assert.equal((await site.get('/docs/')).text, 'docs');
  assert.equal((await site.get('//docs')).headers.location, '/docs/');
  assert.equal((await site.get('/one/about')).headers['x-file'], 'about.html');
  assert.equal((await site.get('/two/')).text, 'home');
  assert.equal((await site.get('/two/.hidden')).text, 'hidden');
  for (const missing of ['/about.html', '/oneabout.html']) assert.equal((await site.get(missing)).status, 404);

  for (const [value, status] of [
    [true, 200],
    [{}, 200],
    ['public', 200],
    [false, 404],
    ['absent', 404],
  ]) {
    const other = await servedProject(t, {}, { devServer: { static: value } });
    assert.equal((await other.get('/')).status, status);
  }
});

test('HEAD and ranges', async (t) => {
  const files = { 'public/a.mp4': '0123456789', 'b.mp4': '0123456789', 'public/empty.txt': '' };
  const config = { output: { assetModuleFilename: '[name][ext]' } };
  const site = await servedProject(t, { ...files, 'index.js': 'new URL("./b.mp4", import.meta.url);' }, config);
  assert.equal((await site.get('/empty.txt')).status, 200);
  for (const name of ['/a.mp4', '/b.mp4']) {
    const { headers, text } = await site.get(name, { method: 'HEAD' });
    assert.deepEqual([headers['content-type'], headers['content-length'], text], ['video/mp4', '10', '']);
    for (const [range, ...expected] of [
      ['2-4', 206, 'bytes 2-4/10', '234'],
      ['7-', 206, 'bytes 7-9/10', '789'],
      ['-2', 206, 'bytes 8-9/10', '89'],
      ['8-99', 206, 'bytes 8-9/10', '89'],
      ['10-', 416, 'bytes */10', ''],
      ['0-1,4-5', 200, undefined, '0123456789'],
    ]) {
      const response = await site.get(name, { headers: { range: `bytes=${range}` } });
      assert.deepEqual([response.status, response.headers['content-range'], response.text], expected);
    }
  }
});

test('historyApiFallback', async (t) => {
  const files = { 'public/a.html': 'a', 'public/b.html': 'b' };
  const plain = await servedProject(t, files, { devServer: { historyApiFallback: true } });
  assert.equal((await plain.get('/users/v1.0/7?q=a.b', HTML)).text, PAGE);
  assert.equal((await plain.get('/a.html', HTML)).text, 'a');
  assert.equal((await plain.get('/logo.png', HTML)).status, 404);
  assert.equal((await plain.get('/users', { headers: { accept: 'application/json, */*' } })).status, 404);

  const rewrites = [
    { from: /^\/old/, to: '/b.html' },
    { from: /^\/named\/(\w+)/, to: ({ match, parsedUrl }) => `/${match[1]}.${parsedUrl.query}` },
    { from: /^\/out/, to: '/../index.js' },
  ];
  const historyApiFallback = { index: 'a.html', disableDotRule: true, rewrites };
  const site = await servedProject(t, files, { devServer: { historyApiFallback } });
  assert.equal((await site.get('/user/j.doe', HTML)).text, 'a');
  assert.equal((await site.get('/old/x', HTML)).text, 'b');
  assert.equal((await site.get('/named/b?html', HTML)).text, 'b');
  assert.equal((await site.get('/out', HTML)).status, 404);
});

test('headers, in every form', async (t) => {
  const pairs = [
    { key: 'x-a', value: '1' },
    { key: 'x-a', value: '2' },
    { key: 'Cache-Control', value: 'private' },
  ];
  for (const headers of [{ 'x-a': ['1', 2], 'Cache-Control': 'private' }, pairs, () => pairs]) {
    const site = await servedProject(t, {}, { devServer: { headers } });
    for (const name of ['/', '/main.js', '/missing']) {
      const response = await site.get(name);
      assert.deepEqual([response.headers['x-a'], response.headers['cache-control']], ['1, 2', 'private']);
    }
  }
  const site = await servedProject(t, {}, { devServer: { headers: () => assert.fail('mine') } });
  assert.deepEqual(await site.get('/').then(({ status, text }) => [status, /mine/.test(text)]), [500, true]);
});

test('devMiddleware writes what it serves, when asked to', async (t) => {
  const devMiddleware = { writeToDisk: (file) => !file.endsWith('.map'), publicPath: '/x', mimeTypes: { js: 'a/b' } };
  const site = await servedProject(t, {}, { devtool: 'source-map', devServer: { devMiddleware } });
  await site.edit({ 'index.js': 'log(2)' });
  const { text, headers } = await site.get('/x/main.js');
  assert.equal(headers['content-type'], 'a/b');
  assert.deepEqual(fs.readdirSync(path.join(site.dir, 'dist')), ['main.js']);
  assert.equal(fs.readFileSync(path.join(site.dir, 'dist/main.js'), 'utf8'), text);

  const clashing = await servedProject(t, { 'index.js': 'mine' }, (dir) => ({
    output: { path: dir, filename: 'index.js' },
    devServer: { devMiddleware: { writeToDisk: true } },
  }));
  assert.equal(clashing.builds[0].error.errors[0].code, 'OUTPUT_CONFLICT');
  assert.equal(fs.readFileSync(path.join(clashing.dir, 'index.js'), 'utf8'), 'mine');
});

test('ports', async (t) => {
  const first = await servedProject(t, {}, { devServer: { port: undefined } });
  const second = await servedProject(t, {}, { devServer: { port: 'auto', host: '127.0.0.1' } });
  const [port, next] = [first, second].map(({ url }) => Number(new URL(url).port));
  assert.ok(port >= 8080 && next > port && next < 8200);
  assert.equal(second.url, `http://127.0.0.1:${next}/`);
  await assert.rejects(servedProject(t, {}, { devServer: { port } }), new RegExp(`Port ${port} .* already in use`));
  await first.close();
  await first.restart();
  assert.equal((await first.get('/')).status, 200);
});

test('bad options are refused, and those that make no difference are warned of', async (t) => {
  for (const [config, pattern] of [
    [{ devServer: { prot: 1 } }, /devServer\.prot is not a known option[^]*"port"/],
    [{ devServer: { port: 70000 } }, /devServer\.port must be a port/],
    [{ devServer: { hot: 'yes' } }, /devServer\.hot must be/],
    [{ devServer: { static: [{ directory: 1 }] } }, /static\[0\]\.directory must be a string/],
    [{ devServer: { headers: { a: 'x\r\ny: z' } } }, /valid HTTP headers/],
    [{ devServer: { proxy: { '/api': 'localhost:3000' } } }, /target must be a URL/],
    [{ devServer: { contentBase: '.' } }, /Use devServer\.static/],
    [{ devServer: { server: 'https' } }, /UNSUPPORTED_OPTION/],
    [{ devServer: { setupMiddlewares() {} } }, /UNSUPPORTED_OPTION/],
    [{ outptu: {} }, /outptu/],
  ]) {
    await assert.rejects(servedProject(t, {}, config), pattern);
  }
  await assert.rejects(serve('index.js'), /config must be an object/);
  const { builds } = await servedProject(t, {}, { devServer: { compress: true, client: { progress: false } } });
  assert.deepEqual(
    builds[0].result.warnings.map(({ code }) => code),
    ['IGNORED_OPTION'],
  );
});

test('open starts the browser', { skip: process.platform === 'win32' }, async (t) => {
  const dir = project(t, { browser: '#!/bin/sh\nprintf "%s\\n" "$*" >> "$0.log"\n' });
  const name = path.join(dir, 'browser');
  fs.chmodSync(name, 0o755);
  const before = process.env.BROWSER;
  t.after(() => (before === undefined ? delete process.env.BROWSER : (process.env.BROWSER = before)));
  process.env.BROWSER = name;
  const plain = await servedProject(t, {}, { devServer: { open: true } });
  const open = ['/a?b=$c&d', { target: 'e', app: { name, arguments: ['--new'] } }];
  const { url } = await servedProject(t, {}, { devServer: { open } });
  const read = () => fs.readFileSync(`${name}.log`, { encoding: 'utf8', flag: 'a+' }).trim().split('\n');
  for (let tries = 0; tries < 500 && read().length < 3; tries++) await sleep(20);
  assert.deepEqual(read().sort(), [plain.url, `${url}a?b=$c&d`, `--new ${url}e`].sort());
});

for (const ending of ['await server.close(); await server.close();', 'controller.abort();']) {
  test(`Node exits with connections open, after ${ending}`, async (t) => {
    const dir = project(t, {
      'index.js': '',
      'public/a.txt': '',
      'run.mjs': `
        import { createRequire } from 'node:module';
        const require = createRequire(${JSON.stringify(__filename)});
        const { UPGRADE, request } = require('./support/serve.js');
        const controller = new AbortController();
        const devServer = { port: 0, watchFiles: '*.md' };
        const server = await require('..').serve({ entry: './index.js', signal: controller.signal, devServer });
        const { socket } = await request(server.url, '/__rsbundle/socket', { headers: UPGRADE });
        socket.on('error', () => {}).resume();
        console.log((await fetch(server.url + 'a.txt')).status);
        ${ending}`,
    });
    assert.equal(await runNode(['run.mjs'], { cwd: dir }), '200\n');
  });
}

test('rsbundle serve', async (t) => {
  const { start, write } = cliProject(t, { 'src/index.js': 'log("one")' });
  const { until, child, closed } = start([CLI, 'serve', '--port', '0']);
  const [, url] = await until(/Serving at (\S+)/);
  write({ 'src/index.js': 'log("two")' });
  await until(/Rebuilt/);
  assert.match((await request(url, '/main.js')).text, /log\("two"\)/);
  child.kill('SIGINT');
  assert.equal(await closed, 0);
});
