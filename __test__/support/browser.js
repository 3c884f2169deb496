'use strict';

const fs = require('node:fs');
const http = require('node:http');
const path = require('node:path');

const flags = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

const contentTypes = { '.html': 'text/html', '.css': 'text/css', '.svg': 'image/svg+xml', '.png': 'image/png' };

function findChromium() {
  if (process.env.CHROMIUM) return process.env.CHROMIUM;
  const folders = (process.env.PATH ?? '').split(path.delimiter);
  const names = ['chromium', 'chromium-browser', 'google-chrome'];
  return names.flatMap((name) => folders.map((folder) => path.join(folder, name))).find((file) => fs.existsSync(file));
}

const executablePath = findChromium();
const missing = 'Chromium was not found: put chromium on PATH, or set CHROMIUM to its executable';

/** For a test's `skip` option. CI never skips: there, `launch` fails instead. */
const skip = !executablePath && !process.env.CI && missing;

function launch() {
  if (!executablePath) throw new Error(missing);
  return require('playwright-core').chromium.launch({ executablePath, args: flags });
}

/**
 * Serves `dir` on loopback until the test ends. `requests` lists the paths asked for.
 * `intercept(path)` may delay an answer by returning a promise, and fail it by giving a status code.
 */
async function serve(t, dir, intercept = () => undefined) {
  const requests = [];
  const server = http.createServer(async (request, response) => {
    const { pathname } = new URL(request.url, 'http://127.0.0.1');
    const file = path.join(dir, decodeURIComponent(pathname));
    requests.push(pathname);
    const status = (await intercept(pathname)) ?? (fs.existsSync(file) ? 200 : 404);
    const type = contentTypes[path.extname(file)] ?? 'text/javascript';
    response.writeHead(status, { 'content-type': `${type}; charset=utf-8`, 'cache-control': 'no-store' });
    response.end(status === 200 ? fs.readFileSync(file) : '');
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  t.after(() => server.close().closeAllConnections());
  return { origin: `http://127.0.0.1:${server.address().port}`, requests };
}

/** Opens a page that has a global `lines`. `linesUntil(last)` waits for that line, or rejects on an uncaught error. */
async function open(t, browser, url) {
  const page = await browser.newPage();
  t.after(() => page.close());
  const crashed = new Promise((resolve) => page.once('pageerror', resolve));
  await page.addInitScript('globalThis.lines = [];');
  await page.goto(url);
  async function linesUntil(last) {
    const arrived = page.waitForFunction((line) => globalThis.lines.includes(line), last);
    await Promise.race([arrived, crashed.then((error) => Promise.reject(error))]);
    return page.evaluate('lines');
  }
  return { page, linesUntil };
}

module.exports = { launch, open, serve, skip };
