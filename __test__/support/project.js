'use strict';

const assert = require('node:assert/strict');
const { execFile } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');

const root = path.resolve(__dirname, '../..');

/** Configs, by name, that must all give a program with the same behaviour. */
const modes = {
  esm: { mode: 'production', output: { format: 'esm' }, optimization: { minimize: false } },
  cjs: { mode: 'production', output: { format: 'cjs' }, optimization: { minimize: false } },
  iife: { mode: 'production', output: { format: 'iife' }, optimization: { minimize: false } },
  dev: { mode: 'development', output: { format: 'cjs' } },
  min: { mode: 'production', output: { format: 'esm' }, optimization: { minimize: true } },
  max: { mode: 'production', output: { format: 'esm' }, optimization: { minimize: 'max' } },
};

/** Writes `{ 'a/b.js': text }` to a fresh folder that is removed after the test, and returns its real path. */
function project(t, files = {}) {
  const dir = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'rsbundle-')));
  t.after(() => fs.rmSync(dir, { recursive: true, force: true }));
  writeFiles(dir, files);
  return dir;
}

/** A value is text, bytes, or an object to write as JSON. */
function writeFiles(dir, files) {
  for (const [name, content] of Object.entries(files)) {
    const file = path.join(dir, name);
    const isRaw = typeof content === 'string' || content instanceof Uint8Array;
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, isRaw ? content : JSON.stringify(content));
  }
}

/** Makes this repository's packages resolvable from `dir`, which must have no node_modules of its own. */
function linkPackages(dir) {
  fs.symlinkSync(path.join(root, 'node_modules'), path.join(dir, 'node_modules'), 'junction');
}

/** Resolves to what Node prints, or rejects with its stderr. */
function runNode(args, { cwd, env } = {}) {
  // The test runner's variables would colour the output, or make the child report as a test.
  const inherited = { ...process.env, FORCE_COLOR: undefined, NODE_TEST_CONTEXT: undefined };
  const options = { cwd, env: { ...inherited, ...env }, maxBuffer: 1 << 28, timeout: 120_000 };
  return new Promise((resolve, reject) => {
    execFile(process.execPath, args, options, (error, stdout, stderr) => {
      if (!error) return resolve(stdout);
      const message = `node ${args.join(' ')} failed (${error.signal ?? error.code}):\n${stderr}`;
      reject(Object.assign(new Error(message), { stdout, stderr }));
    });
  });
}

/** Bundles for Node into `dir/dist`, with names whose extension tells Node the format. `file` is the entry chunk. */
async function build(dir, config = {}) {
  const isEsm = config.output?.format === 'esm' || config.output?.module;
  const output = { path: path.join(dir, 'dist'), filename: isEsm ? '[name].mjs' : '[name].cjs', ...config.output };
  const result = await require('../..').bundle({ context: dir, target: 'node', ...config, output });
  return { result, file: path.resolve(output.path, result.files[0].fileName) };
}

/** Like `build`, then runs the entry chunk. */
async function buildAndRun(dir, config) {
  const { result, file } = await build(dir, config);
  return { stdout: await runNode([file], { cwd: dir }), result, file };
}

/**
 * Runs the sources in Node, then their bundle in each named mode, and compares what they print.
 * `entry` defaults to the first file and `modes` to all; `config` is added to each mode's. Resolves to what was printed.
 */
async function assertLikeNode(t, files, { entry = Object.keys(files)[0], modes: names, config } = {}) {
  const dir = project(t, files);
  const expected = await runNode([entry], { cwd: dir });
  assert.notEqual(expected, '', 'the sources print nothing, so there is nothing to compare');
  for (const name of names ?? Object.keys(modes)) {
    const { stdout } = await buildAndRun(dir, { entry: `./${path.posix.normalize(entry)}`, ...inMode(name, config) });
    assert.equal(stdout, expected, `in mode ${name} the bundle printed\n${stdout}\nbut the sources print\n${expected}`);
  }
  return expected;
}

/** The named mode's config with `config` merged over it. */
function inMode(name, config = {}) {
  const mode = modes[name];
  assert.ok(mode, `there is no mode called ${name}`);
  return {
    ...mode,
    ...config,
    output: { ...mode.output, ...config.output },
    optimization: { ...mode.optimization, ...config.optimization },
  };
}

module.exports = { assertLikeNode, build, buildAndRun, inMode, linkPackages, modes, project, runNode, writeFiles };
