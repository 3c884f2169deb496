'use strict';

// Each folder of cases/ is a program, `entry.*`, whose bundle must print `expected.txt`. Its `case.json` holds:
//   about   the rule that the case checks
//   oracle  where the expected text comes from: 'node', 'webpack', 'typescript', or 'peers' for model-derived text
//           that other bundlers agree with
//   absent  text that tree shaking must remove
//   needs   'sloppy' (cannot be an ES module), 'names' (built with keepNames), 'tla' (uses top-level await)
// `_node_modules` stands for `node_modules`, which git ignores.

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { describe, test } = require('node:test');
const { buildAndRun, inMode, project } = require('./support/project');

const casesDir = path.join(__dirname, 'cases');

function readCase(name) {
  const dir = path.join(casesDir, name);
  const files = fs.readdirSync(dir, { recursive: true }).filter((file) => fs.statSync(path.join(dir, file)).isFile());
  return Object.fromEntries(
    files.map((file) => [file.replaceAll('_node_modules', 'node_modules'), fs.readFileSync(path.join(dir, file))]),
  );
}

async function checkCase(t, name) {
  const files = readCase(name);
  const { about, absent = [], needs = [] } = JSON.parse(files['case.json']);
  const dir = project(t, files);
  const config = {
    entry: `./${Object.keys(files).find((file) => file.startsWith('entry.'))}`,
    output: needs.includes('sloppy') ? { format: 'cjs' } : {},
    optimization: needs.includes('names') ? { keepNames: true } : {},
  };

  for (const mode of ['esm', 'cjs', 'dev', 'min', 'max']) {
    if (mode === 'esm' && needs.includes('sloppy')) continue;
    await t.test(mode, async () => {
      const { stdout, result } = await buildAndRun(dir, inMode(mode, config));
      const expected = files['expected.txt'].toString();
      assert.equal(stdout, expected, `${about}\nPrinted:\n${stdout}\nExpected:\n${expected}`);
      if (mode === 'dev') return;
      const survivors = absent.filter((marker) => result.files.some((file) => file.code?.includes(marker)));
      assert.deepEqual(survivors, []);
    });
  }
}

describe('cases', { concurrency: 3 }, () => {
  for (const item of fs.readdirSync(casesDir, { withFileTypes: true })) {
    if (item.isDirectory()) test(item.name, { concurrency: 1 }, (t) => checkCase(t, item.name));
  }
});
