// How long a saved change takes to reach the disk and the browser, and what many rebuilds do to memory.
'use strict';

const { EventEmitter, on, once } = require('node:events');
const fs = require('node:fs');
const path = require('node:path');
const { setTimeout: sleep } = require('node:timers/promises');
const { promisify } = require('node:util');
const { formatTable, median, whole } = require('./report.js');
const { WORKLOADS, layOut } = require('./workloads.js');

const WORKLOAD = 'react10k';
const EDITED = 'g50/c5000.jsx';
const LABEL = 'item 5000';
const OUTPUT = path.join(__dirname, 'generated/rebuild');
const REBUILDS = 1000;
const SAMPLE = 100;
/** In milliseconds: for a tool to finish what it does after a build. */
const REST = { afterStart: 3000, afterSave: 700 };

/**
 * Starts a tool. It emits `output`, with a function that returns the text, whenever it has delivered some.
 * @typedef {(config: any, events: EventEmitter) => Promise<{ close(): Promise<unknown> }>} Start
 */

/** @type {(events: EventEmitter) => (error: unknown) => void} */
const onWritten = (events) => (error) => {
  if (error) events.emit('error', error);
  else events.emit('output', () => fs.readFileSync(path.join(OUTPUT, 'main.js'), 'latin1'));
};

/** @type {Start} */
async function startWatch(config, events) {
  const watcher = require('../index.js').watch(config, onWritten(events));
  await once(events, 'output');
  return watcher;
}

/** @type {Start} */
async function startRspack(config, events) {
  // It is installed only with the benchmark, so its types may be absent.
  const { rspack } = require(require.resolve('@rspack/core'));
  const jsc = { parser: { syntax: 'ecmascript', jsx: true }, transform: { react: { runtime: 'automatic' } } };
  const rules = [{ test: /\.jsx$/, loader: 'builtin:swc-loader', options: { jsc } }];
  const watching = rspack({ ...config, module: { rules } }).watch({ aggregateTimeout: 0 }, onWritten(events));
  await once(events, 'output');
  return { close: promisify(watching.close.bind(watching)) };
}

/** @type {Start} */
async function startServe(config, events) {
  const { WebSocket } = require('ws');
  const server = await require('../index.js').serve({ ...config, devServer: { port: 0, static: false } });
  const page = new WebSocket(new URL('/__rsbundle/socket', server.url));
  page.on('message', (data) => {
    const { update } = JSON.parse(String(data));
    if (update) events.emit('output', () => update.code);
  });
  await once(page, 'open');
  return server;
}

/**
 * Runs `act` while the tool is running. It gets a function that saves a change, and resolves to how long that took
 * to be delivered.
 * @template T
 * @param {Start} start
 * @param {(save: () => Promise<number>) => Promise<T>} act
 */
async function using(start, act) {
  const context = layOut(WORKLOAD);
  const file = path.join(context, EDITED);
  // An interrupted run may have left its edit.
  const original = fs.readFileSync(file, 'utf8').replace(/edit \d+\./, LABEL);
  const events = new EventEmitter();
  const { entry } = WORKLOADS[WORKLOAD];
  const tool = await start({ context, entry, mode: 'development', devtool: false, output: { path: OUTPUT } }, events);
  let edits = 0;
  async function save() {
    const label = `edit ${Date.now()}${++edits}.`;
    const outputs = on(events, 'output', { signal: AbortSignal.timeout(60_000) });
    const savedAt = performance.now();
    fs.writeFileSync(file, original.replace(LABEL, label));
    for await (const [read] of outputs) {
      const milliseconds = performance.now() - savedAt;
      if (read().includes(label)) return milliseconds;
    }
    throw new Error('The change was never delivered');
  }
  try {
    await sleep(REST.afterStart);
    return await act(save);
  } finally {
    await tool.close();
    fs.writeFileSync(file, original);
  }
}

/**
 * @param {Start} start
 * @param {number} runs
 */
function time(start, runs) {
  return using(start, async (save) => {
    const times = [];
    for (let run = 0; run <= runs; run++) {
      times.push(await save());
      await sleep(REST.afterSave);
    }
    return median(times.slice(1));
  });
}

/** @returns {Promise<number[]>} The median resident memory in MiB, for each stretch of rebuilds. */
function measureMemory() {
  return using(startWatch, async (save) => {
    const medians = [];
    while (medians.length < REBUILDS / SAMPLE) {
      const sizes = [];
      while (sizes.length < SAMPLE) sizes.push(await save().then(() => process.memoryUsage.rss() / 2 ** 20));
      medians.push(median(sizes));
    }
    return medians;
  });
}

/** @param {{ runs: number }} options */
async function benchRebuild({ runs }) {
  // This comes first, before another tool has left anything in the process.
  console.error(`Rebuilding ${WORKLOAD} ${whole(REBUILDS)} times`);
  const memory = await measureMemory();
  console.error(`Timing rebuilds of ${WORKLOAD}`);
  const [rebuild, update, rspack] = [
    await time(startWatch, runs),
    await time(startServe, runs),
    await time(startRspack, runs),
  ];
  const rows = [
    ['Rspack: output written', whole(rspack), '-', '-'],
    ['watch(): output written', whole(rebuild), (rebuild / rspack).toFixed(2), 'under 0.25'],
    ['serve(): hot update received', whole(update), (update / rspack).toFixed(2), 'under 0.10'],
  ];
  console.log(formatTable([`After a save in ${WORKLOAD}`, 'Time (ms)', 'Ratio', 'Aim'], rows, 1));
  console.log(`\n- Time is the median of ${runs}, after one warm-up, in development mode without maps.\n`);
  const stretches = memory.map((_, index) => whole((index + 1) * SAMPLE));
  console.log(formatTable(['Rebuilds', ...stretches], [['Memory (MiB)', ...memory.map(whole)]], 1));
  console.log(`\n- Memory is that of the process: the median of the last ${SAMPLE} rebuilds. It should stay flat.`);
}

module.exports = benchRebuild;
