'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { build, buildAndRun, inMode, project } = require('./support/project.js');

// The styles are scripts here, so that loading one shows in the output.
const kit = {
  'node_modules/ui-kit/index.js': `console.log('whole kit'); exports.version = 1;`,
  'node_modules/ui-kit/lib/date-picker.js': `export default 'picker';`,
  'node_modules/ui-kit/lib/button.js': `module.exports = 'button';`,
  'node_modules/ui-kit/theme/date-picker.js': `console.log('picker style');`,
  'node_modules/ui-kit/theme/button.js': `console.log('button style');`,
};
const path = 'ui-kit/lib/[kebab]';
const style = 'ui-kit/theme/[kebab].js';

async function assertPrints(t, files, rule, expected) {
  const dir = project(t, { ...kit, ...files });
  for (const mode of ['min', 'dev']) {
    const config = { entry: `./${Object.keys(files)[0]}`, importOnDemand: { 'ui-kit': rule } };
    assert.equal((await buildAndRun(dir, inMode(mode, config))).stdout, expected, mode);
  }
}

test('a named import loads one file and its style, never the index', (t) => {
  const files = { 'main.js': `import { DatePicker } from 'ui-kit'; console.log(DatePicker);` };
  return assertPrints(t, files, { path, style }, 'picker style\npicker\n');
});

test('style is optional, and imports may be renamed or re-exported', (t) => {
  const files = {
    'main.js': `import { Button as B } from 'ui-kit'; import { Picker } from './barrel.js'; console.log(B, Picker);`,
    'barrel.js': `export { DatePicker as Picker } from 'ui-kit';`,
  };
  return assertPrints(t, files, { path }, 'button picker\n');
});

test('imports of types load nothing', (t) => {
  const files = {
    'main.ts': `import { Button, Props, type Size } from 'ui-kit'; const b: Props<Size> = Button; console.log(b);`,
  };
  return assertPrints(t, files, { path, style }, 'button style\nbutton\n');
});

test('default imports and subpaths are left alone', (t) => {
  const files = {
    'main.js': `import kit from 'ui-kit'; import b from 'ui-kit/lib/button'; console.log(kit.version, b);`,
  };
  return assertPrints(t, files, { path, style }, 'whole kit\n1 button\n');
});

test('a name with no file is an error at the import', async (t) => {
  const dir = project(t, { ...kit, 'main.js': `\nimport { TimePicker } from 'ui-kit';\nconsole.log(TimePicker);` });
  await assert.rejects(build(dir, { entry: './main.js', importOnDemand: { 'ui-kit': { path } } }), ({ errors }) => {
    assert.deepEqual([errors[0].code, errors[0].line], ['UNRESOLVED_IMPORT', 2]);
    assert.match(errors[0].message, /ui-kit\/lib\/time-picker/);
    return true;
  });
});
