'use strict';

const assert = require('node:assert/strict');
const { spawn, spawnSync } = require('node:child_process');
const { once } = require('node:events');
const fs = require('node:fs');
const path = require('node:path');
const manifest = require('../../package.json');
const { linkPackages, project, writeFiles } = require('./project.js');

const CLI = path.join(__dirname, '../..', manifest.bin.rsbundle);
const WEBPACK_CLI = require.resolve('webpack-cli/bin/cli.js');

/** Without what the test runner, or whoever started it, has set. */
function environment(env) {
  const unset = { NO_COLOR: undefined, FORCE_COLOR: undefined, NODE_ENV: undefined, NODE_TEST_CONTEXT: undefined };
  return { ...process.env, ...unset, TERM: 'xterm', ...env };
}

/** Starts Node, and ends it with the test. `until(pattern)` waits for output that no earlier call has consumed. */
function start(t, args, cwd, env) {
  const child = spawn(process.execPath, args, { cwd, env: environment(env) });
  const closed = once(child, 'close').then(([code]) => code);
  t.after(() => (child.kill(), closed));
  let unread = '';
  let onOutput = () => {};
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding('utf8').on('data', (text) => ((unread += text), onOutput()));
  }
  function until(pattern) {
    return new Promise((resolve, reject) => {
      const fail = (why) => reject(new Error(`${why} before ${pattern}, after printing:\n${unread}`));
      const timer = setTimeout(fail, 60_000, 'it hung').unref();
      closed.then(() => fail('it ended'));
      onOutput = () => {
        const match = pattern.exec(unread);
        if (!match) return;
        unread = unread.slice(match.index + match[0].length);
        onOutput = () => {};
        clearTimeout(timer);
        resolve(match);
      };
      onOutput();
    });
  }
  return { child, closed, until };
}

/** Writes the files to a new folder, and returns ways to work in it. `build`, `webpack` and `run` must succeed. */
function cliProject(t, files, { packages = false } = {}) {
  const root = project(t, files);
  if (packages) linkPackages(root);
  const node = (args, env) =>
    spawnSync(process.execPath, args, { cwd: root, encoding: 'utf8', env: environment(env), timeout: 300_000 });
  const succeed = (args) => {
    const outcome = node(args);
    assert.equal(outcome.status, 0, `${args.join(' ')}: ${outcome.error ?? ''}\n${outcome.stderr}${outcome.stdout}`);
    return outcome;
  };
  return {
    root,
    node,
    cli: (...args) => node([CLI, ...args]),
    build: (...args) => succeed([CLI, ...args]),
    webpack: (...args) => succeed([WEBPACK_CLI, ...args]),
    run: (...args) => succeed(args).stdout.trim(),
    start: (args, env) => start(t, args, root, env),
    write: (more) => writeFiles(root, more),
    read: (name) => fs.readFileSync(path.join(root, name), 'utf8'),
    list: (folder) => fs.readdirSync(path.join(root, folder)).sort(),
  };
}

module.exports = { CLI, WEBPACK_CLI, cliProject };
