// Uses an installed rsbundle in each way that needs other files of the package.
// The argument is a folder that has Rollup and Vite, so that this project need not.
import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { runInNewContext } from 'node:vm';
import { bundle, DefinePlugin, serve } from 'rsbundle';
import rollupPlugin from 'rsbundle/rollup';
import vitePlugin from 'rsbundle/vite';

const require = createRequire(import.meta.url);
const entry = './src/index.ts';

/** @param {string} name */
function importHost(name) {
  return import(pathToFileURL(createRequire(path.join(process.argv[2], 'package.json')).resolve(name)).href);
}

/** @param {string} code */
function printedBy(code) {
  let printed;
  runInNewContext(code, { console: { log: (/** @type {string} */ line) => (printed = line) } });
  return printed;
}

assert.equal(printedBy(require('rsbundle').bundleSync({ entry }).code), 'Hello, stranger');
assert.equal(require('rsbundle/rollup'), rollupPlugin);
assert.equal(require('rsbundle/vite'), vitePlugin);

const defined = await bundle({
  entry: './answer.js',
  virtual: { './answer.js': 'console.log(ANSWER);' },
  plugins: [new DefinePlugin({ ANSWER: 42 })],
});
assert.equal(printedBy(defined.code), 42);

const server = await serve({ entry, mode: 'development', devServer: { host: '127.0.0.1', port: 0, hot: true } });
try {
  const response = await fetch(new URL('main.js', server.url));
  assert.match(await response.text(), /stranger/);
} finally {
  await server.close();
}

const input = 'src/host-entry.mjs';
const { rollup } = await importHost('rollup');
const byRollup = await (await rollup({ input, plugins: [rollupPlugin()] })).generate({});
assert.equal(printedBy(byRollup.output[0].code), 'Hello, stranger');

const { build } = await importHost('vite');
const settings = { write: false, modulePreload: false, rolldownOptions: { input } };
const byVite = await build({ configFile: false, logLevel: 'error', plugins: [vitePlugin()], build: settings });
assert.equal(printedBy(byVite.output[0].code), 'Hello, stranger');
