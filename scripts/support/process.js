'use strict';

const { spawnSync } = require('node:child_process');
const path = require('node:path');

const ROOT = path.resolve(__dirname, '../..');

/** A failure that its message explains, so no stack is printed. */
class ScriptError extends Error {}

/**
 * Runs a program to its end, by default in the repository's root and on this terminal.
 * @param {string} program
 * @param {string[]} args
 * @param {import('node:child_process').SpawnSyncOptions} [options]
 * @returns {string} What it printed, if `options.stdio` pipes that.
 */
function run(program, args, options) {
  const { error, status, signal, stdout } = spawnSync(program, args, {
    cwd: ROOT,
    stdio: 'inherit',
    maxBuffer: Infinity,
    ...options,
    encoding: 'utf8',
  });
  if (error) throw new ScriptError(`Could not start ${program}. Is it installed and on the PATH? (${error.message})`);
  if (status !== 0) throw new ScriptError(`${path.basename(program)} failed (${signal ?? `exit code ${status}`}).`);
  return stdout ?? '';
}

/**
 * Runs npm, which on Windows is a batch file that only a shell can start.
 * @param {string[]} args
 * @param {import('node:child_process').SpawnSyncOptions} [options]
 */
function runNpm(args, options) {
  if (process.platform !== 'win32') return run('npm', args, options);
  return run(`npm ${args.map((arg) => `"${arg}"`).join(' ')}`, [], { ...options, shell: true });
}

/**
 * Runs a dev dependency's command. The shims in node_modules/.bin would need a shell on Windows.
 * @param {string} packageName
 * @param {string} command
 * @param {string[]} args
 */
function runTool(packageName, command, args) {
  const folder = path.join(ROOT, 'node_modules', packageName);
  const { bin } = require(path.join(folder, 'package.json'));
  run(process.execPath, [path.join(folder, typeof bin === 'string' ? bin : bin[command]), ...args]);
}

/**
 * Runs a script's body, and turns an expected failure into one line and an exit code.
 * @param {() => void} body
 */
function runScript(body) {
  try {
    body();
  } catch (caught) {
    const error = /** @type {NodeJS.ErrnoException} */ (caught);
    if (!error.code?.startsWith('ERR_PARSE_ARGS') && !(error instanceof ScriptError)) throw error;
    console.error(error.message);
    process.exitCode = 1;
  }
}

module.exports = { ROOT, ScriptError, run, runNpm, runScript, runTool };
