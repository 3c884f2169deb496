'use strict';

const http = require('node:http');
const { serve } = require('../..');
const { linkPackages, project, writeFiles } = require('./project.js');

const PAGE = '<!DOCTYPE html><title>App</title><div id="root"></div><script src="/main.js"></script>';

/**
 * Serves a new project until the test ends. Unless the files say otherwise, `public/index.html` loads `index.js`.
 * `edit(files)` resolves to the `{ error, result }` of the build that follows.
 */
async function servedProject(t, files, config = {}, { packages = false } = {}) {
  let server;
  // Before the folder goes.
  t.after(() => server?.close());
  const dir = project(t, { 'index.js': '', 'public/index.html': PAGE, ...files });
  if (packages) linkPackages(dir);
  const builds = [];
  let onBuild = () => {};
  async function start(more) {
    const own = typeof config === 'function' ? config(dir) : config;
    const devServer = { port: 0, ...own.devServer, ...more };
    server = await serve({ context: dir, entry: './index.js', ...own, devServer }, (error, result) => {
      builds.push({ error, result });
      onBuild({ error, result });
    });
  }
  await start();
  const { url } = server;
  return {
    dir,
    url,
    builds,
    get: (path, options) => request(url, path, options),
    write: (more) => writeFiles(dir, more),
    edit: (more) => new Promise((resolve) => ((onBuild = resolve), writeFiles(dir, more))),
    close: () => server.close(),
    restart: () => start({ port: new URL(url).port }),
  };
}

/** Sends the path and the headers just as they are given, which `fetch` would not. An upgrade gives its `socket`. */
function request(url, path, { body, ...options } = {}) {
  return new Promise((resolve, reject) => {
    const outgoing = http.request(url, { path, agent: false, ...options }, async (response) => {
      const bytes = Buffer.concat(await response.toArray());
      resolve({ status: response.statusCode, headers: response.headers, bytes, text: bytes.toString() });
    });
    outgoing.on('upgrade', ({ statusCode }, socket) => resolve({ status: statusCode, socket }));
    outgoing.on('error', reject).end(body);
  });
}

/** The headers that open a WebSocket. */
const UPGRADE = {
  connection: 'Upgrade',
  upgrade: 'websocket',
  'sec-websocket-version': '13',
  'sec-websocket-key': Buffer.alloc(16).toString('base64'),
};

/**
 * Opens a page, and waits until it has heard from the server. Its scripts can call `log(line)`.
 * `lines(count)` takes that many lines, `messages` holds what the server has sent, and `loads()` counts page loads.
 */
async function openServed(t, browser, url, prepare = () => {}) {
  const page = await browser.newPage();
  t.after(() => page.close());
  page.setDefaultTimeout(20_000);
  const [unread, messages, errors] = [[], [], []];
  let loads = 0;
  await page.exposeFunction('log', (line) => void unread.push(line));
  page.on('request', (asked) => asked.isNavigationRequest() && loads++);
  page.on('pageerror', (error) => errors.push(error.message));
  page.on('console', (message) => errors.push(message.text()));
  page.on('websocket', (socket) => socket.on('framereceived', ({ payload }) => messages.push(JSON.parse(payload))));
  async function until(condition) {
    for (const deadline = Date.now() + 20_000; !(await condition()); await page.waitForTimeout(10)) {
      if (Date.now() > deadline) throw new Error(`Gave up on ${condition}. Lines: ${unread}. Console: ${errors}`);
    }
  }
  await prepare(page);
  await page.goto(url);
  await until(() => messages.length > 0);
  const lines = (count) => until(() => unread.length >= count).then(() => unread.splice(0));
  return { page, messages, lines, until, loads: () => loads };
}

module.exports = { PAGE, UPGRADE, openServed, request, servedProject };
