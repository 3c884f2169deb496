'use strict';

// Runs each JavaScript sample of the README as an ES module, in a project that has rsbundle installed.
// A sample must print the text of its `// →` comments, one to a line.

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { project, runNode } = require('./support/project.js');

const root = path.resolve(__dirname, '..');
const readme = fs.readFileSync(path.join(root, 'README.md'), 'utf8');
const samples = Array.from(readme.matchAll(/^```js\r?\n(.*?)^```/gms), ([, source]) => source);

test('the README has samples', () => {
  assert.notEqual(samples.length, 0);
});

for (const [index, source] of samples.entries()) {
  test(`README sample ${index + 1} prints what its comments say`, async (t) => {
    const dir = project(t, { 'sample.mjs': source, 'src/index.js': 'export const answer = 42;' });
    fs.mkdirSync(path.join(dir, 'node_modules'));
    fs.symlinkSync(root, path.join(dir, 'node_modules/rsbundle'), 'junction');
    const expected = Array.from(source.matchAll(/\/\/ → (.*)/g), ([, line]) => `${line}\n`).join('');
    assert.equal(await runNode(['sample.mjs'], { cwd: dir }), expected);
  });
}
