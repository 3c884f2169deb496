'use strict';

// What a user meets when the addon is missing or wrong, and the scripts around packing and testing.
// `npm run check:install` does the real installations.

const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { describe, test } = require('node:test');
const { currentPlatform } = require('../lib/native.js');
const { checkDependencies, checkRustLayers, checkScriptCycles } = require('../scripts/support/imports.js');
const manifest = require('../package.json');
const { project, runNode, writeFiles } = require('./support/project.js');

const root = path.resolve(__dirname, '..');
const platformPackage = `rsbundle-${currentPlatform()}`;
const BUILD = `console.log(require('rsbundle').bundleSync({ entry: './index.js' }).code)`;

function copy(names, folder) {
  for (const name of names) fs.cpSync(path.join(root, name), path.join(folder, name), { recursive: true });
}

/** A project with the main package, and no addon unless `files` has one. */
function installed(t, files) {
  const dir = project(t, { 'index.js': 'console.log("works")', ...files });
  copy(['bin', 'lib', 'index.js', 'package.json'], path.join(dir, 'node_modules/rsbundle'));
  return dir;
}

function addonPackage(name, version = manifest.version) {
  return {
    [`node_modules/${name}/package.json`]: { name, version },
    [`node_modules/${name}/rsbundle.node`]: 'damaged',
  };
}

function mend(dir, name) {
  fs.rmSync(path.join(dir, 'node_modules', name, 'rsbundle.node'));
  fs.copyFileSync(path.join(root, 'rsbundle.node'), path.join(dir, 'node_modules', name, 'rsbundle.node'));
}

function failure(dir, prelude = '') {
  return runNode(['-e', `${prelude}; try { ${BUILD} } catch (error) { console.log(error.message) }`], { cwd: dir });
}

function spawn(command, options) {
  const env = { ...process.env, NODE_TEST_CONTEXT: undefined, CI: undefined, ...options.env };
  return spawnSync(command, { shell: true, encoding: 'utf8', ...options, env });
}

describe('finding the addon', () => {
  test('without it, the package still loads, and a build names what to install', async (t) => {
    const dir = installed(t);
    assert.equal(await runNode(['-p', `typeof require('rsbundle').defineConfig`], { cwd: dir }), 'function\n');
    assert.ok((await failure(dir)).includes(`Install the package ${platformPackage}@${manifest.version}`));
  });

  test('the command says the same, without a stack trace', (t) => {
    const { status, stderr } = spawn('node node_modules/rsbundle/bin/rsbundle.js ./index.js', { cwd: installed(t) });
    assert.equal(status, 1, stderr);
    assert.ok(stderr.includes(`Install the package ${platformPackage}`), stderr);
    assert.doesNotMatch(stderr, /^\s+at /m);
  });

  test('a clone is told to build it', async (t) => {
    const dir = installed(t, { 'node_modules/rsbundle/Cargo.toml': '' });
    assert.match(await failure(dir), /is not built.*\nRun `npm run build` in .*rsbundle/);
  });

  test('one that cannot be loaded is named, with the reason and a remedy', async (t) => {
    const places = [
      [addonPackage(platformPackage), /install again\. If this system is too old/],
      [{ 'node_modules/rsbundle/compiled/rsbundle.node': 'damaged' }, /install again, to build it/],
      [{ 'node_modules/rsbundle/rsbundle.node': 'damaged' }, /npm run build/],
    ];
    for (const [files, remedy] of places) {
      const message = await failure(installed(t, files));
      assert.match(message, /rsbundle\.node cannot be loaded: \S/);
      assert.match(message, remedy);
    }
  });

  test('one of another version is refused', async (t) => {
    const dir = installed(t, addonPackage(platformPackage, '0.0.1'));
    assert.ok((await failure(dir)).includes(`cannot use ${platformPackage} 0.0.1`));
  });

  test('each platform is told its own package, and any other to build from source', async (t) => {
    const dir = installed(t);
    for (const folder of [...fs.readdirSync(path.join(root, 'npm')), 'freebsd-x64', 'linux-s390x-gnu']) {
      const [platform, arch, libc] = folder.split('-');
      const report = { header: { glibcVersionRuntime: libc === 'gnu' ? '2.36' : undefined } };
      const pretend = `Object.defineProperties(process, { platform: { value: '${platform}' }, arch: { value: '${arch}' },
        report: { value: { getReport: () => (${JSON.stringify(report)}) } } })`;
      const isSupported = fs.existsSync(path.join(root, 'npm', folder));
      const expected = isSupported ? `package rsbundle-${folder}@` : `no prebuilt addon for ${platform} on ${arch}`;
      assert.match(await failure(dir, pretend), new RegExp(`${expected}.*git URL`, 's'));
    }
  });

  test("the other C library's package does no harm", { skip: process.platform !== 'linux' }, async (t) => {
    const names = ['gnu', 'musl'].map((libc) => `rsbundle-linux-${process.arch}-${libc}`);
    const dir = installed(t, { ...addonPackage(names[0]), ...addonPackage(names[1]) });
    mend(dir, names[1]);
    assert.match(await runNode(['-e', BUILD], { cwd: dir }), /works/);
  });
});

describe('the packages', () => {
  const platforms = fs.readdirSync(path.join(root, 'npm'));

  /** A clone with no sources, so that nothing can be compiled in it. */
  function clone(t) {
    const dir = project(t);
    copy(
      [...manifest.files.filter((name) => name !== 'compiled'), 'scripts', 'package.json', 'README.md', 'LICENSE'],
      dir,
    );
    copy(
      platforms.map((platform) => `npm/${platform}/package.json`),
      dir,
    );
    return dir;
  }

  test('every export can be imported by name', async () => {
    const namespace = await import('rsbundle');
    const missing = Object.keys(require('..')).filter((name) => !(name in namespace));
    assert.deepEqual(missing, []);
  });

  test('each platform has a package for just that platform, which the release workflow builds', () => {
    const workflow = fs.readFileSync(path.join(root, '.github/workflows/release.yml'), 'utf8');
    assert.deepEqual(Array.from(workflow.matchAll(/\{ platform: ([\w-]+)/g), ([, name]) => name).sort(), platforms);
    for (const platform of platforms) {
      const { name, version, os, cpu, libc = [] } = require(`../npm/${platform}/package.json`);
      assert.deepEqual([name, version], [`rsbundle-${platform}`, manifest.version]);
      assert.equal([os, cpu, ...libc].join('-').replace('glibc', 'gnu'), platform);
    }
  });

  test('the lock file has no package by their names', () => {
    assert.doesNotMatch(fs.readFileSync(path.join(root, 'package-lock.json'), 'utf8'), /rsbundle-/);
  });

  test('in a clone, `npm pack` builds nothing and leaves the addon out', (t) => {
    const dir = clone(t);
    writeFiles(dir, { 'rsbundle.node': 'built earlier' });
    const { status, stdout, stderr } = spawn('npm pack --dry-run --json --foreground-scripts=false', { cwd: dir });
    assert.equal(status, 0, stderr);
    assert.match(stdout, /lib\/native\.js/);
    assert.doesNotMatch(stdout, /\.node"/);
  });

  test('a release needs every addon, and its main package names them all', async (t) => {
    const dir = clone(t);
    const release = () => runNode(['scripts/publish.js', '--dry-run'], { cwd: dir });
    await assert.rejects(release(), /npm\/darwin-arm64 has no rsbundle\.node/);

    writeFiles(dir, Object.fromEntries(platforms.map((platform) => [`npm/${platform}/rsbundle.node`, platform])));
    const order = Array.from((await release()).matchAll(/rsbundle[\w.-]+\.tgz/g), ([name]) => name);
    assert.equal(order.length, 9);
    assert.equal(order.at(-1), `rsbundle-${manifest.version}.tgz`);
    const published = JSON.parse(spawn(`tar -xOf dist/${order.at(-1)} package/package.json`, { cwd: dir }).stdout);
    const expected = platforms.map((platform) => [`rsbundle-${platform}`, manifest.version]);
    assert.deepEqual(Object.entries(published.optionalDependencies), expected);
    assert.equal(published.scripts, undefined);
  });
});

describe('the checks', () => {
  test('a run without Chromium lists what it skipped, and in CI a skip fails', (t) => {
    const dir = project(t, {
      'a.test.js': `const { describe, test } = require('node:test');
        const { skip } = require(${JSON.stringify(path.join(__dirname, 'support/browser.js'))});
        test('plain', () => {});
        describe('pages', { skip }, () => test('inner', () => {}));`,
      'b.test.js': `require('node:test').test('elsewhere', { skip: true }, () => {});`,
    });
    const run = (file, env) =>
      spawn(
        `"${process.execPath}" --test --test-reporter=./scripts/support/skip-reporter.js "${path.join(dir, file)}"`,
        { cwd: root, env },
      );

    const { status, stdout } = run('a.test.js', { PATH: '', CHROMIUM: undefined });
    assert.equal(status, 0);
    assert.match(stdout, /Skipped: Chromium was not found.*\n {2}a\.test\.js: pages \(every test in it\)\n\n1 passed/);
    assert.equal(run('b.test.js').status, 0);
    assert.equal(run('b.test.js', { CI: 'true' }).status, 1);
  });

  test('a Rust module that uses a later one is found', (t) => {
    const sources = { 'src/lib.rs': 'mod a;\nmod b;\n', 'src/b.rs': 'use crate::a::X;', 'src/a/x.rs': 'use super::b;' };
    checkRustLayers(project(t, sources));
    for (const use of ['crate::b::f();', 'use crate::{a::{self, X}, b::Y};', 'use super::b;']) {
      assert.throws(() => checkRustLayers(project(t, { ...sources, 'src/a/mod.rs': use })), /src\/a\/mod\.rs uses b/);
    }
  });

  test('a cycle between folders is found, and so is a dependency too many or too few', (t) => {
    const dir = project(t, {
      'package.json': { dependencies: { '@scope/used': '1', spare: '1' } },
      'bin/x.js': `require('node:fs'); require('@scope/used/part'); require('undeclared');`,
      'lib/a/x.js': `require('../b/x.js');`,
      'lib/b/x.js': `/** @type {import('../a/x.js').X} */`,
    });
    assert.throws(() => checkDependencies(dir), /\n {2}bin\/x\.js needs undeclared.*\n.*the dependency spare$/);
    checkScriptCycles(dir);
    writeFiles(dir, { 'lib/b/y.js': `const later = () => require('../a/y.js');` });
    assert.throws(() => checkScriptCycles(dir), /lib\/a\/x\.js → lib\/b\/x\.js, lib\/b\/y\.js → lib\/a\/y\.js/);
  });
});
