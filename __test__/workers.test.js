'use strict';

const assert = require('node:assert/strict');
const { describe, test } = require('node:test');
const { skip } = require('./support/browser.js');
const { chunkWith } = require('./support/chunks.js');
const { onlyError } = require('./support/outcome.js');
const { assertLikeNode } = require('./support/project.js');
const { buildSite, namesOf, useSites } = require('./support/styles.js');

const start = (file, options = '') => `new Worker(new URL('${file}', import.meta.url)${options && `, ${options}`})`;
const state = `let count = 0; export const next = () => ++count;`;

describe('in Node', () => {
  test('a worker has its own copy of shared modules, its own chunks and its own workers', (t) =>
    assertLikeNode(t, {
      'main.mjs': `import { Worker } from 'node:worker_threads'; import { next } from './state.mjs';
        next();
        ${start('./sub/worker.mjs', '{ workerData: 7 }')}.on('message', (message) => console.log(message, next()));`,
      'sub/worker.mjs': `import { Worker as Thread, parentPort, workerData } from 'worker_threads'; import { next } from '../state.mjs';
        const { lazy } = await import('./lazy.mjs');
        new Thread(new URL('./inner.mjs', import.meta.url)).on('message', (inner) => parentPort.postMessage([workerData, next(), lazy, inner]));`,
      'sub/lazy.mjs': `import { next } from '../state.mjs'; export const lazy = next();`,
      'sub/inner.mjs': `import { parentPort } from 'node:worker_threads'; parentPort.postMessage('inner');`,
      'state.mjs': state,
    }));

  test('a file that starts itself', (t) =>
    assertLikeNode(t, {
      'main.mjs': `import { Worker, isMainThread, parentPort } from 'node:worker_threads';
        if (isMainThread) ${start('./main.mjs')}.on('message', console.log);
        else parentPort.postMessage('from the worker');`,
    }));
});

describe('building', () => {
  test('one worker is one file, however often it is started, and follows its name', async (t) => {
    const main = `${start('./w.js')}; ${start('./w.js')}; new Worker(/* webpackChunkName: "named" */ new URL('./v.js', import.meta.url));`;
    const { result } = await buildSite(
      t,
      { 'main.js': main, 'w.js': `postMessage('W');`, 'v.js': `postMessage('V');` },
      { output: { chunkFilename: '[name].js' } },
    );
    assert.equal(result.files.length, 3);
    assert.equal(chunkWith(result, '"V"').fileName, 'named.js');
    assert.equal(chunkWith(result, '"W"').isEntry, false);
  });

  test('workers whose paths give the same readable name have a file each', async (t) => {
    const files = {
      'main.js': `${start('./a/b.js')}; ${start('./a_b.js')};`,
      'a/b.js': `postMessage('ONE');`,
      'a_b.js': `postMessage('TWO');`,
    };
    const { result } = await buildSite(t, files, { mode: 'development', devtool: false });
    assert.notEqual(chunkWith(result, 'ONE').fileName, chunkWith(result, 'TWO').fileName);
  });

  test("a change in the worker changes its starter's hash", async (t) => {
    const names = async (text) => {
      const files = {
        'main.js': start('./w.js'),
        'w.js': `import('./lazy.js');`,
        'lazy.js': `postMessage('${text}');`,
      };
      return namesOf((await buildSite(t, files, { output: { filename: '[name].[contenthash].js' } })).result);
    };
    const [first, second] = [await names('a'), await names('b')];
    assert.deepEqual(
      first.filter((name) => second.includes(name)),
      [],
    );
  });

  test('a worker that dead code starts, or one given a plain URL, is not built', async (t) => {
    const main = `import './unused.js'; if (process.env.NODE_ENV === 'test') ${start('./none.js')}; new Worker('./none.js');`;
    const { result } = await buildSite(t, {
      'main.js': main,
      'unused.js': `export const run = () => ${start('./w.js')};`,
      'w.js': `postMessage(1);`,
    });
    assert.deepEqual(namesOf(result), ['main.js']);
  });

  test('a missing worker is an error', (t) =>
    onlyError(buildSite(t, { 'main.js': start('./none.js') }), 'UNRESOLVED_IMPORT'));
});

describe('in Chromium', { skip }, () => {
  const visit = useSites();
  const app = (options) => ({
    'main.js': `import { next } from './state.js'; next(); import('./lazy.js');
      const worker = ${start('./worker', options)};
      worker.onmessage = ({ data }) => lines.push(data, 'done');
      worker.onerror = (event) => lines.push('failed: ' + event.message, 'done');`,
    'worker.ts': `import { next } from './state.js'; import url from './a.svg';
      const text = (url: string | URL) => fetch(url).then((response) => response.text());
      const inner = new Promise((resolve) => (${start('./inner.js', options)}.onmessage = ({ data }) => resolve(data)));
      Promise.all([next(), import('./lazy.js').then((lazy) => lazy.value), text(url), text(new URL('./a.svg', import.meta.url)), inner])
        .then((values) => postMessage(values.join(' ')), (error) => postMessage(String(error)));`,
    'inner.js': `postMessage('inner');`,
    'lazy.js': `import { next } from './state.js'; import './lazy.css'; export const value = 'lazy' + next();`,
    'lazy.css': 'a { top: 0 }',
    'state.js': state,
    'a.svg': 'svg',
  });
  const nested = { filename: 'js/[name].js', chunkFilename: 'js/chunks/[id].[contenthash].js' };
  const cases = {
    classic: ['', { output: nested }],
    'in development': ['', { mode: 'development', devtool: 'eval-source-map' }],
    'with a publicPath': ['', { output: { ...nested, publicPath: '/dist/' } }],
    'written as a module': [`{ type: 'module', name: 'mine' }`, { output: nested }],
    'built as a module': ['', { output: { ...nested, format: 'esm' } }],
    'in a library': ['', { output: { library: { name: 'App', type: 'umd' } } }],
  };
  for (const [name, [options, config]] of Object.entries(cases)) {
    test(`a worker loads chunks, assets and workers: ${name}`, async (t) => {
      const { linesUntil } = await visit(t, app(options), config);
      assert.deepEqual(await linesUntil('done'), ['1 lazy2 svg svg inner', 'done']);
    });
  }

  test('a worker needs none of the chunks that the page shares', async (t) => {
    const files = {
      'main.js': `import { kit } from 'kit'; ${start('./w.js')}.onmessage = ({ data }) => lines.push(data + kit, 'done');`,
      'w.js': `import { kit } from 'kit'; postMessage(kit);`,
      'node_modules/kit/index.js': `exports.kit = 'kit';`,
    };
    const cacheGroups = { vendor: { test: /node_modules/, name: 'vendor', chunks: 'all' } };
    const { linesUntil } = await visit(t, files, {
      optimization: { runtimeChunk: 'single', splitChunks: { cacheGroups } },
    });
    assert.deepEqual(await linesUntil('done'), ['kitkit', 'done']);
  });

  test('a UMD library starts a worker that has chunks', async (t) => {
    const files = {
      'main.js': `export const worker = ${start('./w.js')}; worker.onmessage = ({ data }) => lines.push(data, 'done');`,
      'w.js': `import('./state.js').then(({ next }) => postMessage(next()));`,
      'state.js': state,
    };
    const { linesUntil } = await visit(t, files, { output: { library: { name: 'Kit', type: 'umd' } } });
    assert.deepEqual(await linesUntil('done'), [1, 'done']);
  });

  test('SharedWorker and a service worker', async (t) => {
    const files = {
      'main.js': `const shared = new SharedWorker(new URL('./shared.js', import.meta.url), 'mine');
        shared.port.onmessage = async ({ data }) => {
          const { installing } = await navigator.serviceWorker.register(new URL('./service.js', import.meta.url));
          navigator.serviceWorker.onmessage = (event) => lines.push(data, event.data, 'done');
          installing.postMessage('');
        };`,
      'shared.js': `import { next } from './state.js'; onconnect = ({ ports }) => ports[0].postMessage(self.name + next());`,
      'service.js': `import { next } from './state.js'; onmessage = ({ source }) => source.postMessage('service' + next());`,
      'state.js': state,
    };
    assert.deepEqual(await (await visit(t, files)).linesUntil('done'), ['mine1', 'service1', 'done']);
  });
});
