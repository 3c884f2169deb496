// Usage: npm run check:install [-- step…]
// Installs rsbundle in empty folders outside the clone, and uses it there as __test__/consumer does.
'use strict';

const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { pathToFileURL } = require('node:url');
const { CLONE_ADDON, currentPlatform } = require('../lib/native.js');
const { ensureAddon } = require('./support/addon.js');
const { ensureDependencies } = require('./support/dependencies.js');
const { packForThisMachine, readManifest } = require('./support/packages.js');
const { ROOT, ScriptError, run, runNpm, runScript, runTool } = require('./support/process.js');
const { runSteps } = require('./support/steps.js');

const COMPILER_OPTIONS = {
  target: 'es2022',
  lib: ['es2022'],
  types: ['node', 'rsbundle/client', 'rsbundle/hot'],
  strict: true,
  noEmit: true,
};

/** Values of `module` and `moduleResolution` in a user's tsconfig.json. */
const RESOLUTIONS = [
  ['node16', 'node16'],
  ['preserve', 'bundler'],
];

/** @typedef {{ cwd: string, env: NodeJS.ProcessEnv }} Project */

function environmentWithoutRust() {
  /** @type {(folder: string, program: string) => boolean} */
  const has = (folder, program) => [program, `${program}.exe`].some((name) => fs.existsSync(path.join(folder, name)));
  const folders = (process.env.PATH ?? '').split(path.delimiter);
  const kept = folders.filter((folder) => !has(folder, 'cargo') || has(folder, 'node'));
  return { ...process.env, PATH: kept.join(path.delimiter) };
}

/**
 * @param {string} folder
 * @param {NodeJS.ProcessEnv} env
 * @returns {Project}
 */
function createProject(folder, env) {
  fs.cpSync(path.join(ROOT, '__test__/consumer'), folder, { recursive: true });
  fs.writeFileSync(path.join(folder, 'package.json'), '{ "private": true }');
  return { cwd: folder, env };
}

/**
 * @param {Project} project
 * @param {string} specifier
 */
function install(project, specifier) {
  const nodeTypes = `@types/node@${readManifest(ROOT).devDependencies['@types/node']}`;
  runNpm(['install', '--prefer-offline', '--no-audit', '--no-fund', specifier, nodeTypes], project);
}

/** @param {Project} project */
function checkMissingAddonIsExplained(project) {
  const { status, stderr } = spawnSync(process.execPath, ['use.mjs'], { ...project, encoding: 'utf8' });
  if (status === 0 || !stderr.includes(`Install the package rsbundle-${currentPlatform()}`)) {
    throw new ScriptError(`The main package alone should have named the package to install, but printed:\n${stderr}`);
  }
}

/** @param {Project} project */
function checkCommand(project) {
  // --no: a command that is not installed must not be downloaded.
  runNpm(['exec', '--no', '--', 'rsbundle', './src/index.ts', '-o', 'out', '--analyze'], project);
  const printed = run(process.execPath, ['out/main.js'], { ...project, stdio: 'pipe' });
  if (printed !== 'Hello, stranger\n') throw new ScriptError(`The command's bundle printed: ${printed}`);
}

/** @param {Project} project */
function checkTypes({ cwd }) {
  for (const [module, moduleResolution] of RESOLUTIONS) {
    const file = path.join(cwd, `tsconfig.${moduleResolution}.json`);
    const compilerOptions = { ...COMPILER_OPTIONS, module, moduleResolution };
    fs.writeFileSync(file, JSON.stringify({ compilerOptions, files: ['types.mts', 'types.cts'] }));
    runTool('typescript', 'tsc', ['-p', file]);
  }
}

/** @param {Project} project */
function checkInstalled(project) {
  run(process.execPath, ['use.mjs', ROOT], project);
  checkCommand(project);
  checkTypes(project);
}

/** @param {string} scratch */
function checkTarballs(scratch) {
  if (!fs.existsSync(CLONE_ADDON)) ensureAddon();
  const tarballs = packForThisMachine(scratch);
  const project = createProject(path.join(scratch, 'from tarballs'), environmentWithoutRust());
  install(project, tarballs.main);
  checkMissingAddonIsExplained(project);
  install(project, tarballs.platform);
  checkInstalled(project);
}

/**
 * Commits the working tree to a new repository, so that edits are checked before they are committed here.
 * @param {string} repository
 */
function snapshot(repository) {
  run('git', ['init', '--quiet', '--bare', repository]);
  const git = ['--git-dir', repository, '--work-tree', ROOT, '-c', 'user.name=check', '-c', 'user.email=check@invalid'];
  run('git', [...git, 'add', '--all']);
  run('git', [...git, 'commit', '--quiet', '--no-gpg-sign', '--message', 'Snapshot']);
}

/** @param {string} scratch */
function checkGitUrl(scratch) {
  const repository = path.join(scratch, 'rsbundle.git');
  snapshot(repository);
  const project = createProject(path.join(scratch, 'from git'), process.env);
  install(project, `git+${pathToFileURL(repository)}`);
  checkInstalled({ ...project, env: environmentWithoutRust() });
}

runScript(() => {
  ensureDependencies(ROOT);
  const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'rsbundle-install-')));
  try {
    runSteps({ tarballs: () => checkTarballs(scratch), git: () => checkGitUrl(scratch) }, process.argv.slice(2));
    console.log('rsbundle works once installed.');
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true });
  }
});
