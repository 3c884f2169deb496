'use strict';

const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const path = require('node:path');
const { test } = require('node:test');
const { bundle, bundleSync, watch } = require('..');
const { failure, onlyError } = require('./support/outcome');
const { buildAndRun, project, writeFiles } = require('./support/project');

// The addon has no switch to make it panic. swc does so on this pragma; if it stops, find another input by fuzzing.
const PANICS = '/** @jsxRuntime classic */ /** @jsx a..b */ console.log(<p />);';
const app = { 'src/index.js': `import './view.jsx';`, 'src/view.jsx': PANICS };
const mended = { 'src/view.jsx': `console.log('mended');` };

test('a panic is a diagnostic that names the file, and the next build works', async (t) => {
  const dir = project(t, app);
  for (const build of [bundle, async (config) => bundleSync(config)]) {
    const { file } = await onlyError(build({ context: dir }), 'INTERNAL_ERROR');
    assert.equal(file, path.join(dir, 'src/view.jsx'));
  }
  writeFiles(dir, mended);
  assert.equal((await buildAndRun(dir)).stdout, 'mended\n');
});

test('panics on every thread hide no other error, and spare a build that runs beside them', async (t) => {
  const virtual = Object.fromEntries(Array.from({ length: 40 }, (_, index) => [`./m${index}.jsx`, PANICS]));
  virtual['./typo.js'] = ')';
  const [{ errors }, { stdout }] = await Promise.all([
    failure(bundle({ context: project(t), entry: Object.keys(virtual), virtual })),
    buildAndRun(project(t, { ...app, ...mended })),
  ]);
  assert.deepEqual(errors.map(({ code }) => code).sort(), [...Array(40).fill('INTERNAL_ERROR'), 'SYNTAX_ERROR']);
  assert.equal(stdout, 'mended\n');
});

test('a watcher outlives a panic', async (t) => {
  const dir = project(t, app);
  const codes = [];
  const { code } = await new Promise((resolve) => {
    const watcher = watch({ context: dir }, (error, result) => {
      if (result) return resolve(result);
      codes.push(error.errors[0].code);
      writeFiles(dir, mended);
    });
    t.after(() => watcher.close());
  });
  assert.equal(codes[0], 'INTERNAL_ERROR');
  assert.match(code, /mended/);
});

test('a panic prints nothing, and Node exits by itself', (t) => {
  const script = `require(${JSON.stringify(path.resolve(__dirname, '..'))}).bundle().catch(() => console.log('caught'))`;
  const options = { cwd: project(t, app), env: { ...process.env, RUST_BACKTRACE: undefined }, encoding: 'utf8' };
  const { status, stdout, stderr } = spawnSync(process.execPath, ['-e', script], options);
  assert.deepEqual({ status, stdout, stderr }, { status: 0, stdout: 'caught\n', stderr: '' });
});

test('CSS that lightningcss panics on reaches the output', async (t) => {
  const context = project(t);
  for (const declaration of ['scale:abs(50%)', '--a:light-dark(lab(1 1 1),currentcolor)']) {
    const virtual = { 'a.css': `a{${declaration}}` };
    const { files } = await bundle({ context, entry: './a.css', virtual, target: 'browserslist:ie 11' });
    assert.ok(files.some(({ source }) => source?.includes(declaration)));
  }
});
