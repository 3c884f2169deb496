'use strict';

const assert = require('node:assert/strict');
const path = require('node:path');
const { test } = require('node:test');
const { project, runNode } = require('./support/project');

const product = JSON.stringify(path.resolve(__dirname, '..'));
const ROUNDS = process.env.THOROUGH ? 40 : 4;

const names = Array.from({ length: 100 }, (_, index) => `m${index}.js`);
const app = {
  ...Object.fromEntries(names.map((name, index) => [`src/${name}`, `globalThis.sum += ${index};`])),
  'src/index.js': `${names.map((name) => `import './${name}';`).join('\n')} globalThis.sum += OWN;`,
  'loader.cjs': 'module.exports = function (text) { setImmediate(this.async(), null, text); };',
};
const SUM = 4950;

/**
 * Runs `main` in a new process, where `start(data)` runs `worker` on a thread. Resolves to what is printed, once Node
 * has exited by itself. Both are sent as text, and so can use only what is declared here.
 */
function inThreads(t, main, worker) {
  const script = `
    const { once } = require('node:events');
    const { Worker, isMainThread, parentPort, workerData } = require('node:worker_threads');
    const tools = {
      once,
      api: () => require(${product}),
      start: (data) => new Worker(__filename, { workerData: data }),
      post: (message) => void parentPort.postMessage(message),
      sum: ({ code }) => require('node:vm').runInNewContext('sum = 0;' + code + ';sum'),
      rounds: ${ROUNDS},
    };
    if (isMainThread) (${main})(tools);
    else (${worker})(tools, workerData);`;
  return runNode(['threads.cjs'], { cwd: project(t, { ...app, 'threads.cjs': script }) });
}

async function buildOwn({ api, post, sum }, own) {
  const extras = [
    {},
    { load: async () => null },
    { plugins: [{ name: 'slow', transform: (code) => new Promise((resolve) => setImmediate(resolve, code)) }] },
    { module: { rules: [{ loader: './loader.cjs' }] } },
  ];
  const config = { define: { OWN: own }, ...extras[own % 5] };
  post(sum(own % 5 === 4 ? api().bundleSync({ ...config, load: () => null }) : await api().bundle(config)));
}

test('many workers build at once, with callbacks, plugins and loaders, and each gets its own result', async (t) => {
  async function main({ start, once }) {
    const all = Array.from({ length: 10 }, (_, own) => once(start(own), 'message'));
    console.log((await Promise.all(all)).join());
  }
  assert.equal(await inThreads(t, main, buildOwn), `${Array.from({ length: 10 }, (_, own) => SUM + own)}\n`);
});

test('workers build one after another, in a process whose main thread never loads the addon', async (t) => {
  async function main({ start, once, rounds }) {
    for (let own = 0; own <= rounds; own++) {
      const worker = start(own);
      const [[sum]] = await Promise.all([once(worker, 'message'), once(worker, 'exit')]);
      console.log(sum - own);
    }
  }
  assert.equal(await inThreads(t, main, buildOwn), `${SUM}\n`.repeat(ROUNDS + 1));
});

/** Ends a worker at a later moment each round, and then builds on another. */
async function terminateEach({ start, once, rounds }) {
  for (let round = 0; round < rounds; round++) {
    const worker = start('doomed');
    await once(worker, 'message');
    await new Promise((resolve) => setTimeout(resolve, (round * 7) % 50));
    await worker.terminate();
  }
  console.log(...(await once(start('survivor'), 'message')));
}

const doomed = {
  'builds without a pause': async ({ api, post }) => {
    for (;;) await Promise.all([api().bundle(), api().bundle({ devtool: 'source-map' }), post('busy')]);
  },
  'is inside bundleSync': ({ api, post }) => {
    for (;;) api().bundleSync({ load: () => post('busy') });
  },
  'owes answers to Rust': ({ api, post }) => {
    setInterval(() => {}, 1000);
    api().bundle({ load: { filter: { id: /m\d+\.js$/ }, handler: () => new Promise(() => post('busy')) } });
  },
  'spins inside a plugin': ({ api, post }) => {
    function renderChunk() {
      for (post('busy'); ;);
    }
    api().bundle({ plugins: [{ name: 'spins', transform: (code) => code, renderChunk }] });
  },
  watches: ({ api, post }) => {
    api().watch({ plugins: [{ name: 'idle', transform: (code) => code }] }, () => {
      require('node:fs').appendFileSync('src/m1.js', '\n');
      post('busy');
    });
  },
};

/** A worker that does `work`, unless it is the survivor. */
const orSurvive = (work) => `(tools, role) => role === 'survivor' ? (${buildOwn})(tools, 1) : (${work})(tools)`;

for (const [title, work] of Object.entries(doomed)) {
  test(`a worker is terminated while it ${title}, and the next one builds`, async (t) => {
    assert.equal(await inThreads(t, terminateEach, orSurvive(work)), `${SUM + 1}\n`);
  });
}

test('a worker may exit or throw in the middle of its build', async (t) => {
  async function main({ start, once }) {
    console.log(...(await once(start('exits'), 'exit')));
    console.log((await once(start('throws'), 'error'))[0].message);
    console.log(...(await once(start('survivor'), 'message')));
  }
  function work({ api }) {
    const exits = require('node:worker_threads').workerData === 'exits';
    const leave = () => (exits ? process.exit(7) : void process.nextTick(() => require('node:assert').fail('thrown')));
    api().bundle({ load: { filter: { id: /m50\.js$/ }, handler: leave } });
  }
  assert.equal(await inThreads(t, main, orSurvive(work)), `7\nthrown\n${SUM + 1}\n`);
});

test('a worker that closes its watcher exits by itself', async (t) => {
  async function main({ start, once }) {
    const worker = start().on('message', console.log);
    console.log(...(await once(worker, 'exit')));
  }
  function work({ api, post, sum }) {
    let builds = 0;
    const watcher = api().watch({ define: { OWN: 0 } }, (_, result) => {
      post(sum(result));
      if (++builds === 1) require('node:fs').writeFileSync('src/m0.js', 'globalThis.sum += 1;');
      else watcher.close();
    });
  }
  assert.equal(await inThreads(t, main, work), `${SUM}\n${SUM + 1}\n0\n`);
});

test('the process may exit while it and its workers are building', async (t) => {
  async function main({ api, start, once }) {
    await Promise.all([once(start(), 'message'), once(start(), 'message')]);
    api().bundle({ load: () => (console.log('leaving'), process.exit(0)) });
  }
  assert.equal(await inThreads(t, main, doomed['builds without a pause']), 'leaving\n');
});
