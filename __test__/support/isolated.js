// Builds in a child process, so that a crash or a hang fails one case and says which.
'use strict';

const { fork } = require('node:child_process');
const { once } = require('node:events');

/** Only there to end a hang. */
const PATIENCE = 60_000;

/**
 * Gives a `bundle` for configs without functions. It resolves to `{ files, warnings }` or `{ errors }`, and rejects if
 * the process dies or hangs. One process serves all the calls that it survives, which must come one at a time.
 */
function isolatedBundler(t, options) {
  let child;
  t.after(() => child?.kill('SIGKILL'));
  return async (config) => {
    if (!child?.connected) child = start(options);
    const done = new AbortController();
    const timer = setTimeout(() => child.kill('SIGKILL'), options?.patience ?? PATIENCE);
    const died = once(child, 'close', done).then(([code, signal]) => {
      throw new Error(child.killed ? 'The build hung' : `Node died (${signal ?? code}): ${child.complaints}`);
    });
    child.complaints = '';
    child.send(config);
    try {
      const [outcome] = await Promise.race([once(child, 'message', done), died]);
      return outcome;
    } finally {
      clearTimeout(timer);
      done.abort();
    }
  };
}

function start({ user, env } = {}) {
  const stdio = ['ignore', 'ignore', 'pipe', 'ipc'];
  const options = { serialization: 'advanced', execArgv: [], stdio, env: { ...process.env, ...env } };
  const child = fork(__filename, user ? [user] : [], options);
  child.stderr.on('data', (text) => (child.complaints += text));
  return child;
}

function serve(user) {
  const { BundleError, bundle } = require('../..');
  // Only its access to files changes hands, and only for a build.
  if (user) process.seteuid(Number(user));
  process.on('message', async (config) => {
    try {
      const { files, warnings } = await bundle(config);
      process.send({ files: files.map((file) => ({ ...file })), warnings });
    } catch (error) {
      if (!(error instanceof BundleError)) throw error;
      process.send({ errors: error.errors });
    }
  });
}

if (require.main === module) serve(process.argv[2]);

module.exports = { isolatedBundler };
