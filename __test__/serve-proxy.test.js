'use strict';

const assert = require('node:assert/strict');
const { once } = require('node:events');
const http = require('node:http');
const { test } = require('node:test');
const { PAGE, UPGRADE, servedProject } = require('./support/serve.js');

/** A server that says what it was asked, hangs up on `/drop`, and echoes after an upgrade. */
async function backend(t, name = 'backend') {
  const server = http.createServer(async (request, response) => {
    const { method, url, headers } = request;
    if (url.endsWith('/drop')) return void request.socket.destroy();
    response.end(JSON.stringify({ name, method, url, headers, body: String(Buffer.concat(await request.toArray())) }));
  });
  server.on('upgrade', ({ url }, socket) => {
    socket.write('HTTP/1.1 101 Switching Protocols\r\nConnection: Upgrade\r\nUpgrade: websocket\r\n\r\n');
    socket.on('data', (data) => socket.write(`${url} ${data}`)).on('end', () => socket.destroy());
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  t.after(() => server.close().closeAllConnections());
  return { server, target: `http://127.0.0.1:${server.address().port}` };
}

async function proxied(t, proxy) {
  const site = await servedProject(t, {}, { devServer: { proxy } });
  return { ...site, json: async (path, options) => JSON.parse((await site.get(path, options)).text) };
}

test('forwards by prefix, in every form', async (t) => {
  const { target } = await backend(t);
  for (const proxy of [
    [{ context: ['/api', '/auth'], target }],
    [{ context: (pathname) => pathname.startsWith('/api/'), target }],
    [{ context: ['/api/**', '!**/*.png'], target }],
    { context: '/api', target },
    { '/api': target },
    { '/api/*': { target } },
  ]) {
    const site = await proxied(t, proxy);
    const { method, url, body, headers } = await site.json('/api/a/%5C%?q=1', { method: 'POST', body: 'sent' });
    assert.deepEqual([method, url, body, headers.host], ['POST', '/api/a/%5C%?q=1', 'sent', new URL(site.url).host]);
    assert.equal((await site.get('/')).text, PAGE);
    assert.equal((await site.get('/api/a', { headers: { origin: 'https://evil.example' } })).status, 403);
  }
});

test('pathRewrite, changeOrigin, router and listeners', async (t) => {
  const [{ target }, other] = [await backend(t), await backend(t, 'other')];
  const site = await proxied(t, [
    { context: '/a', target: `${target}/base`, pathRewrite: { '^/a': '' }, changeOrigin: true, headers: { x: 'y' } },
    { context: '/b', target, pathRewrite: async (path) => `/new${path}`, router: { '/b/other': other.target } },
    { context: '/c', router: () => other.target, onProxyReq: (outgoing) => outgoing.setHeader('x', 'z') },
  ]);
  const { url, headers } = await site.json('/a/x?y');
  assert.deepEqual([url, headers.host, headers.x], ['/base/x?y', new URL(target).host, 'y']);
  assert.equal((await site.json('/b')).url, '/new/b');
  assert.equal((await site.json('/b/other')).name, 'other');
  assert.equal((await site.json('/c')).headers.x, 'z');
});

test('the output comes before a proxy for everything, and bypass before the target', async (t) => {
  const { target } = await backend(t);
  function bypass({ url }, response) {
    if (url === '/own') response.end('own');
    return { '/page': '/index.html', '/gone': false }[url];
  }
  const site = await proxied(t, [{ target, bypass }]);
  assert.match((await site.get('/main.js')).headers['content-type'], /javascript/);
  assert.equal((await site.json('/index.html')).name, 'backend');
  assert.equal((await site.get('/page')).text, PAGE);
  assert.equal((await site.get('/gone')).status, 404);
  assert.equal((await site.get('/own')).text, 'own');
});

test('a target that fails gives 502', async (t) => {
  const site = await proxied(t, { '/api': (await backend(t)).target });
  assert.equal((await site.get('/api/drop')).status, 502);
  assert.equal((await site.get('/api/fine')).status, 200);
});

test('an offer to upgrade to HTTP/2 is passed over', async (t) => {
  const site = await proxied(t, { '/api': (await backend(t)).target });
  const agent = new http.Agent({ keepAlive: true, maxSockets: 1 });
  t.after(() => agent.destroy());
  const headers = { connection: 'Upgrade, HTTP2-Settings', upgrade: 'h2c', 'http2-settings': '' };
  assert.equal((await site.get('/main.js', { headers, agent })).status, 200);
  const body = 'x'.repeat(200_000);
  assert.equal((await site.json('/api', { method: 'POST', headers, agent, body })).body, body);
  assert.equal((await site.get('/main.js', { headers: { ...headers, host: 'other.example' }, agent })).status, 403);
});

test('WebSockets are forwarded when ws is set, and end with the server', async (t) => {
  const { server, target } = await backend(t);
  const site = await proxied(t, { '/live': { target, ws: true, pathRewrite: { '^/live': '/ws' } }, '/api': target });
  assert.equal((await site.get('/api', { headers: UPGRADE })).status, 404);
  assert.equal((await site.get('/live', { headers: { ...UPGRADE, origin: 'https://evil.example' } })).status, 403);
  const [[, far], { socket }] = await Promise.all([once(server, 'upgrade'), site.get('/live/1', { headers: UPGRADE })]);
  socket.write('ping');
  assert.equal(String(await once(socket, 'data')), '/ws/1 ping');
  await Promise.all([once(far, 'close'), once(socket, 'close'), site.close()]);
});
