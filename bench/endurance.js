// Whether memory stays flat over many builds, and whether time grows in step with the length of a chain of modules.
'use strict';

const assert = require('node:assert/strict');
const v8 = require('node:v8');
const vm = require('node:vm');
const { chains } = require('../__test__/support/chains.js');
const { formatTable, median, whole } = require('./report.js');

/** @typedef {import('../index.js').Config} Config */

const CHECKPOINTS = [100, 250, 500, 1000];
const LENGTHS = [10_000, 100_000];
const MODULES = 200;

/**
 * Names and text differ in each build, so that anything kept from one would add up.
 * @param {number} build
 * @returns {Config}
 */
function smallProject(build) {
  const names = Array.from({ length: MODULES }, (_, index) => `./b${build}/m${index}.ts`);
  const virtual = Object.fromEntries(
    names.map((name, index) => [name, `export function aLongNameFor${build}_${index}(text: string) { return text; }`]),
  );
  virtual['./entry.js'] = `import './style.css';${names.map((name) => `export * from '${name}';`).join('')}`;
  virtual['./style.css'] = `.class${build} { color: red }`;
  return { context: __dirname, entry: './entry.js', virtual, devtool: 'source-map', output: { format: 'esm' } };
}

/** @type {Record<string, (config: Config) => Promise<unknown>>} */
const KINDS = {
  Plain: async (config) => (await bundle(config)).map,
  'With a plugin': (config) => bundle({ ...config, plugins: [{ name: 'copy', transform: async (code) => code }] }),
  Failing: (config) => assert.rejects(bundle({ ...config, entry: ['./entry.js', './absent.js'] })),
  Aborted(config) {
    const controller = new AbortController();
    const load = { filter: { id: /m100\.ts$/ }, handler: () => controller.abort() };
    return assert.rejects(bundle({ ...config, load, signal: controller.signal }));
  },
};

/** @param {Config} config */
function bundle(config) {
  return require('../index.js').bundle(config);
}

/** In MiB, once garbage has been collected and its finalizers have run. */
async function settledMemory() {
  v8.setFlagsFromString('--expose-gc');
  vm.runInNewContext('gc')();
  await new Promise((resolve) => setTimeout(resolve, 100));
  return process.memoryUsage.rss() / 2 ** 20;
}

async function memoryTable() {
  const rows = [];
  let total = 0;
  for (const [kind, build] of Object.entries(KINDS)) {
    console.error(`Measuring memory: ${kind}`);
    const row = [kind];
    for (let count = 1; row.length <= CHECKPOINTS.length; count++) {
      await build(smallProject(total++));
      if (CHECKPOINTS.includes(count)) row.push(whole(await settledMemory()));
    }
    rows.push(row);
  }
  return formatTable(
    [`Builds of ${MODULES} modules`, ...CHECKPOINTS.map((count) => `MiB after ${whole(count)}`)],
    rows,
    1,
  );
}

/**
 * A time counts only if the output works.
 * @param {(length: number) => Config} chain
 * @param {number} length
 * @param {number} runs
 */
async function timeChain(chain, length, runs) {
  const config = { context: __dirname, ...chain(length) };
  assert.equal(vm.runInNewContext(`${(await bundle(config)).code};result`), length);
  const times = [];
  while (times.length < runs) {
    const startedAt = performance.now();
    await bundle(config);
    times.push(performance.now() - startedAt);
  }
  return median(times);
}

/** @param {number} runs */
async function chainTable(runs) {
  const rows = [];
  for (const [name, chain] of Object.entries(chains)) {
    console.error(`Timing ${name}`);
    const times = [];
    for (const length of LENGTHS) times.push(await timeChain(chain, length, runs));
    rows.push([name, ...times.map(whole), (times[1] / times[0]).toFixed(1)]);
  }
  return formatTable(['Chain of', ...LENGTHS.map((length) => `${whole(length)} modules (ms)`), 'Ratio'], rows, 1);
}

/** @param {{ runs: number }} options */
async function benchEndurance({ runs }) {
  console.log(`${await memoryTable()}\n\n${await chainTable(runs)}\n`);
  console.log('- Memory is the resident size of one process, which does all the builds in turn.');
  console.log(
    `- Time is the median of ${runs}, after one warm-up. Linear growth gives a ratio of 10, and quadratic 100.`,
  );
}

module.exports = benchEndurance;
