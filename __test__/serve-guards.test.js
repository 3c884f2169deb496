'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { UPGRADE, servedProject } = require('./support/serve.js');

/** The statuses of a request for a file, and of one for the update channel. */
async function statuses(site, headers) {
  const file = await site.get('/main.js', { headers });
  const channel = await site.get('/__rsbundle/socket', { headers: { ...UPGRADE, ...headers } });
  channel.socket?.destroy();
  assert.equal(file.headers['access-control-allow-origin'], undefined);
  return [file.status, channel.status];
}

const [ALLOWED, REFUSED] = [
  [200, 101],
  [403, 403],
];

test('foreign Host values are refused', async (t) => {
  const site = await servedProject(t, {});
  for (const host of ['localhost', 'LOCALHOST:1', 'app.localhost', '127.0.0.1:80', '[::1]:8080']) {
    assert.deepEqual(await statuses(site, { host }), ALLOWED, host);
  }
  const lookalikes = ['localhost.evil.example', '127.0.0.1.evil.example', 'evillocalhost', 'evil.example@localhost'];
  for (const host of ['evil.example', '192.0.2.1', 'localhost/x', ...lookalikes]) {
    assert.deepEqual(await statuses(site, { host }), REFUSED, host);
  }
});

test('foreign Origin values are refused, and so is a script that another site embeds', async (t) => {
  const site = await servedProject(t, {});
  for (const origin of [new URL(site.url).origin, 'http://127.0.0.1:3000']) {
    assert.deepEqual(await statuses(site, { origin }), ALLOWED, origin);
  }
  for (const origin of [
    'https://evil.example',
    'http://192.0.2.1',
    'http://localhost.evil.example',
    'null',
    'file://',
  ]) {
    assert.deepEqual(await statuses(site, { origin }), REFUSED, origin);
  }
  const embedded = { 'sec-fetch-site': 'cross-site', 'sec-fetch-mode': 'no-cors' };
  assert.deepEqual(await statuses(site, embedded), REFUSED);
  assert.deepEqual(await statuses(site, { ...embedded, referer: 'https://evil.example/' }), REFUSED);
  assert.deepEqual(await statuses(site, { ...embedded, referer: 'http://127.0.0.1:3000/' }), ALLOWED);
  assert.deepEqual(await statuses(site, { ...embedded, 'sec-fetch-mode': 'navigate' }), ALLOWED);
});

test('allowedHosts', async (t) => {
  const site = await servedProject(t, {}, { devServer: { allowedHosts: ['One.example:80', '.two.example'] } });
  for (const host of ['one.example', 'two.example', 'a.b.two.example']) {
    assert.deepEqual(await statuses(site, { host, origin: `https://${host}` }), ALLOWED, host);
  }
  for (const host of ['a.one.example', 'nottwo.example']) assert.deepEqual(await statuses(site, { host }), REFUSED);
  const open = await servedProject(t, {}, { devServer: { allowedHosts: 'all' } });
  assert.deepEqual(await statuses(open, { host: 'any.example', origin: 'null' }), ALLOWED);
});

test('nothing outside the output and the static folders is served', async (t) => {
  const secrets = ['secret.txt', 'public-old/secret.txt', 'outside/index.html', 'public/.env', 'public/.git/config'];
  const files = { ...Object.fromEntries(secrets.map((name) => [name, 'SECRET'])), 'public/.well-known/a': 'shared' };
  const site = await servedProject(t, files, { devServer: { static: { publicPath: ['/', '/files'] } } });
  const inPublic = (name) => path.join(site.dir, 'public', name);
  fs.symlinkSync('../secret.txt', inPublic('file-link'));
  fs.symlinkSync('../outside', inPublic('folder-link'));
  fs.symlinkSync('../public-old', inPublic('sibling-link'));
  fs.symlinkSync('loop', inPublic('loop'));
  fs.symlinkSync('.well-known/a', inPublic('inner-link'));
  const ups = [
    '../',
    '%2e%2e/',
    '..%2f',
    '%2E%2E%2F',
    '%252e%252e/',
    '..\\',
    '..%5c',
    'a/../../',
    './../',
    '%c0%ae%c0%ae/',
  ];
  const paths = [
    ...ups.flatMap((up) => [`/${up}secret.txt`, `/files/${up}secret.txt`, `/${up}public-old/secret.txt`]),
    '/files../secret.txt',
    '/secret.txt',
    `/${site.dir}/secret.txt`,
    '/index.html%00.txt',
    '/%',
    `/${'a'.repeat(5000)}`,
    '/file-link',
    '/folder-link/',
    '/folder-link/index.html',
    '/sibling-link/secret.txt',
    '/loop',
    '/.env',
    '/%2eenv',
    '/.git/config',
    `${site.url}../secret.txt`,
  ];
  for (const asked of paths) {
    const { status, text } = await site.get(asked);
    assert.ok([400, 404].includes(status) && !text.includes('SECRET'), `${asked} gave ${status}`);
  }
  for (const asked of ['/.well-known/a', '/files/inner-link']) assert.equal((await site.get(asked)).text, 'shared');
});

test('an error stays text in the page that stands in for a broken build', async (t) => {
  const site = await servedProject(t, { 'index.js': 'let "<img src=x>"' }, { devServer: { static: false } });
  const { status, text } = await site.get('/');
  assert.equal(status, 500);
  assert.ok(text.includes('&lt;img src=x&gt;') && !text.includes('<img'));
});
