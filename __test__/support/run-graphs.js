'use strict';

// Runs many random graphs in one process, because starting Node costs more than a graph does.
// Reads a JSON file holding a list of entry lists, and prints one line of JSON per graph.

const fs = require('node:fs');
const { setImmediate: turn } = require('node:timers/promises');
const { pathToFileURL } = require('node:url');

let outcome;

function describe(error) {
  if (/^ERR_(REQUIRE_|INTERNAL_)/.test(error?.code)) outcome.refused = true;
  // An engine's own messages quote variable names, which bundling changes.
  return error?.name === 'Error' ? error.message : error?.name;
}

const log = (...values) => outcome.lines.push(values.map(String).join(' '));

function attempt(read) {
  try {
    return read();
  } catch (error) {
    return describe(error);
  }
}

// Object.keys would throw on a binding that is not initialised yet.
const keys = (namespace) =>
  Object.getOwnPropertyNames(namespace)
    .filter((key) => key !== '__esModule')
    .sort();

async function load(label, start) {
  const value = await start().catch(describe);
  // After a failure other async modules go on. Let them finish, or they would race the next file read.
  for (let i = 0; i < 16; i++) await turn();
  log('loaded', label, value);
}

async function runEntry(file) {
  globalThis.main = undefined;
  // An async CommonJS entry exposes a promise of its exports.
  await (file.endsWith('.mjs') ? import(pathToFileURL(file).href) : require(file));
  await globalThis.main();
}

async function runAll(graphs) {
  for (const entries of graphs) {
    outcome = { lines: [], refused: false, unhandled: false };
    for (const file of entries) await load('entry', () => runEntry(file));
    await new Promise((resolve) => process.stdout.write(`${JSON.stringify(outcome)}\n`, resolve));
  }
}

Object.assign(globalThis, { attempt, keys, load, log });
process.on('unhandledRejection', () => (outcome.unhandled = true));
runAll(JSON.parse(fs.readFileSync(process.argv[2], 'utf8')));
