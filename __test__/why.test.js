'use strict';

const assert = require('node:assert/strict');
const path = require('node:path');
const { test } = require('node:test');
const { cliProject } = require('./support/cli.js');

const SHOP = {
  'package.json': { name: 'shop' },
  'src/index.js': [
    `import './far.js';`,
    `import { total } from './cart.js';`,
    `import { paint } from '@acme/ui';`,
    `import { icon } from '@acme/ui/icons';`,
    `import { ms } from 'ms';`,
    `import './site.css';`,
    `console.log(total(), paint(), icon(), ms(), import('./admin/index.js').then(({ open }) => open()));`,
  ].join('\n'),
  'src/far.js': `import './farther.js';`,
  'src/farther.js': `import { round } from './lib/money.ts';\nconsole.log(round());`,
  'src/cart.js': `import { never } from './lib/spare.js';\nimport { add, round } from './lib/money.ts';\nexport const total = () => round(add());`,
  'src/lib/money.ts': [
    'export const add = (): number => 1;',
    'export const round = (): number => 2;',
    'export const convert = (): number => rates[0];',
    'const rates = loadRates();',
  ].join('\n'),
  'src/lib/spare.js': 'export const never = () => 1;',
  'src/admin/index.js': `export const open = () => 'admin';`,
  'src/orphan.js': '',
  'src/site.css': `body {\n  background: url(./sky.png);\n}`,
  'src/sky.png': 'x'.repeat(20_000),
  'node_modules/@acme/ui/package.json': {
    name: '@acme/ui',
    version: '3.1.0',
    exports: { '.': './dist/main.js', './icons': './dist/glyphs.js' },
  },
  'node_modules/@acme/ui/dist/main.js': `import { ms } from 'ms';\nexport * from './theme.js';\nexport const paint = () => ms();`,
  'node_modules/@acme/ui/dist/theme.js': 'export const theme = makeTheme();',
  'node_modules/@acme/ui/dist/glyphs.js': `export const icon = () => 'icon';`,
  'node_modules/@acme/ui/node_modules/ms/package.json': { name: 'ms', version: '1.0.0' },
  'node_modules/@acme/ui/node_modules/ms/index.js': `export const ms = () => 'old';`,
  'node_modules/ms/package.json': { name: 'ms', version: '2.1.3' },
  'node_modules/ms/index.js': `export const ms = () => 'new';`,
};

function asking(t, files, options) {
  const shop = cliProject(t, files, options);
  return { ...shop, why: (...args) => shop.build('why', ...args).stdout };
}

/** The lines under a heading. */
function section(text, heading) {
  const found = text.split('\n\n').find((block) => block.startsWith(heading));
  assert.ok(found, `there is no "${heading}" in:\n${text}`);
  return found.trim().split(/\n */).slice(1);
}

const titleOf = (text) => text.split('\n')[0];

test('a file gets its shortest chain, the users of its exports, and what keeps the rest', (t) => {
  const { why, list } = asking(t, SHOP);
  const text = why('src/lib/money.ts');
  assert.match(text, /^src\/lib\/money\.ts\n {2}An ES module of \d+ B\. It takes \d+ B in main\.js\.\n/);
  assert.deepEqual(section(text, 'Shortest import chain'), [
    'src/index.js:2 imports `./cart.js`',
    '→ src/cart.js:2 imports `./lib/money.ts`',
    '→ src/lib/money.ts',
  ]);
  assert.deepEqual(section(text, 'Also imported by'), ['src/farther.js:1']);
  const [add, round, rest] = section(text, 'Exports: 2 of 3 used');
  assert.deepEqual([add, rest], ['`add` is used by src/cart.js', 'Unused: `convert`']);
  assert.match(round, /^`round` is used by src\/(cart|farther)\.js and src\/(cart|farther)\.js$/);
  const [place, excerpt, hint] = section(text, 'What keeps the rest');
  assert.equal(place, 'src/lib/money.ts:4 may have a side effect');
  assert.match(excerpt, /rates = loadRates\(\)/);
  assert.match(hint, /#__PURE__/);
  assert.ok(!list('.').includes('dist'), 'why writes nothing');
});

test('a path may be typed in any of the ways that a shell or an import would take', (t) => {
  const { why, root } = asking(t, SHOP);
  const absolute = path.join(root, 'src/lib/money.ts');
  for (const query of ['./src/lib/money', absolute, 'money', 'lib/money.js', 'src\\lib\\money.ts']) {
    assert.equal(titleOf(why(query)), 'src/lib/money.ts', query);
  }
  assert.equal(titleOf(why('src/lib/')), 'src/lib/');
  assert.match(why('admin'), /src\/index\.js:7 lazily imports `\.\/admin\/index\.js`/);
});

test('paths are relative to the shell or to the context, and an alias is a name too', (t) => {
  const config = `module.exports = { context: __dirname + '/src', entry: './a.js', resolve: { alias: { '@': __dirname + '/src' } } };`;
  const { why, root } = asking(t, { 'rsbundle.config.js': config, 'src/a.js': `import '@/b';`, 'src/b.js': 'go();' });
  for (const query of ['./src/b.js', './b.js', '@/b', path.join(root, 'src/b.js')]) {
    assert.equal(titleOf(why(query)), 'b.js', query);
  }
});

test('a package is summarised, and its subpaths and files can be asked about', (t) => {
  const { why } = asking(t, SHOP);
  const text = why('@acme/ui');
  assert.equal(titleOf(text), '@acme/ui@3.1.0 (node_modules/@acme/ui)');
  assert.equal(section(text, 'Shortest import chain')[0], 'src/index.js:3 imports `@acme/ui`');
  assert.match(text, /`paint` of node_modules\/@acme\/ui\/dist\/main\.js is used by src\/index\.js/);
  assert.match(text, /theme\.js:1 may have a side effect/);
  assert.match(text, /node_modules\/@acme\/ui\/package\.json has no `sideEffects` field, so .*theme\.js/);
  assert.equal(titleOf(why('@acme/ui/icons')), 'node_modules/@acme/ui/dist/glyphs.js (@acme/ui@3.1.0)');
  assert.equal(titleOf(why('@acme/ui/dist/theme')), 'node_modules/@acme/ui/dist/theme.js (@acme/ui@3.1.0)');
});

test('each version of a package is explained, or only the one that is named', (t) => {
  const { why } = asking(t, SHOP);
  const text = why('ms');
  assert.deepEqual(text.match(/^ms@.*/gm).sort(), [
    'ms@1.0.0 (node_modules/@acme/ui/node_modules/ms)',
    'ms@2.1.3 (node_modules/ms)',
  ]);
  assert.match(
    section(text, 'Bundled 2 times').join('\n'),
    /`ms@1\.0\.0` in .*, for node_modules\/@acme\/ui\/dist\/main\.js:1/,
  );
  assert.deepEqual(why('ms@2').match(/^ms@\S+/gm), ['ms@2.1.3']);
});

test('a dropped module, a stylesheet, an asset and an external each get their own answer', (t) => {
  const { why, write } = asking(t, SHOP);
  assert.match(why('spare'), /not in the bundle: it was dropped[^]*src\/cart\.js:1 imports/);
  assert.match(why('site.css'), /A stylesheet of .* in main\.css[^]*src\/index\.js:6 imports/);
  assert.match(why('sky.png'), /An asset of 20\.0 kB[^]*src\/site\.css:2 refers to `\.\/sky\.png`/);
  assert.match(why('spare', '--mode', 'development'), /no tree shaking[^]*--mode production/);
  write({ 'src/far.js': `import fs from 'node:fs';\nconsole.log(fs);` });
  assert.match(why('fs', '--target', 'node'), /external[^]*src\/far\.js:1 imports `node:fs`/);
});

test('the chain avoids an import that keeps nothing', (t) => {
  const { why } = asking(t, {
    'package.json': { name: 'app', sideEffects: false },
    'src/index.js': `import { run } from './run.js';\nrun();\nconst unused = () => require('./heavy.js');`,
    'src/run.js': `import { heavy } from './heavy.js';\nexport const run = () => heavy();`,
    'src/heavy.js': 'export const heavy = () => console.log(1);',
  });
  const text = why('heavy');
  assert.equal(section(text, 'Shortest import chain').length, 3);
  assert.deepEqual(section(text, 'Also imported by'), ['src/index.js:3, which does not need it']);
});

test('a match of an import expression is reached through its folder', (t) => {
  const { why } = asking(t, {
    'src/index.js': 'import(`./pages/${location.hash}.js`).then(console.log);',
    'src/pages/home.js': 'export default 1;',
  });
  const text = why('home');
  assert.doesNotMatch(text, /dropped|\*:\d|function/);
  assert.equal(section(text, 'Shortest import chain')[1], '→ src/pages/* lazily imports `./home.js`');
});

test('escaping objects and eval are shown with their place and a remedy', (t) => {
  const { why } = asking(t, {
    'src/index.js': `import * as all from './all.js';\nimport { a } from './old.cjs';\nconsole.log(all, a);`,
    'src/all.js': `export const a = (text) => eval(text);`,
    'src/old.cjs': 'exports.a = 1;\nexports.b = 2;\nregister(exports);',
  });
  assert.match(
    why('all'),
    /src\/index\.js:3 uses the namespace of src\/all\.js whole.*\n.*console\.log\(all, a\).*\n +Hint: [^]*direct `eval`/,
  );
  assert.match(why('old'), /src\/old\.cjs:3 lets its CommonJS exports escape.*\n.*register\(exports\).*\n +Hint: /);
});

test('a name with many matches lists them, and one with none fails with a hint', (t) => {
  const { why, cli } = asking(t, SHOP);
  assert.match(why('index.js'), /^"index\.js" has 4 matches.*\n( +\d+ B {2}\S+index\.js.*\n){4}$/);
  const miss = (query) => {
    const { status, stdout, stderr } = cli('why', query);
    assert.deepEqual([status, stdout], [1, '']);
    return stderr;
  };
  assert.match(miss('src/monye.ts'), /Did you mean src\/lib\/money\.ts\?/);
  assert.match(miss('@acne/ui'), /Did you mean @acme\/ui\?/);
  assert.match(miss('src/orphan'), /It exists, but/);
  assert.doesNotMatch(miss('zebra'), /Did you mean/);
});

test('a large package takes one screen', (t) => {
  const files = { 'src/index.js': `import * as _ from 'lodash-es/array.js';\nconsole.log(_);` };
  const text = asking(t, files, { packages: true }).why('lodash-es');
  assert.match(text, /\d{3} modules in the bundle/);
  assert.match(text, /src\/index\.js:1 imports `lodash-es\/array\.js`/);
  assert.equal(section(text, 'Largest modules').length, 6);
  assert.ok(text.split('\n').length < 60, text);
});

test(
  'control characters in names and sources do not reach the terminal',
  { skip: process.platform === 'win32' },
  (t) => {
    const name = 'é #1\x1b[2J\n\u202e.js';
    const { why } = asking(t, {
      'src/index.js': `import ${JSON.stringify(`./${name}`)};`,
      [`src/${name}`]: `console.log('\x1b]0;title\x07\x9b');`,
    });
    const text = why(`src/${name}`);
    assert.equal(titleOf(text), 'src/é #1\\x1b[2J\\x0a\\u202e.js');
    assert.ok(text.includes(`console.log('\\x1b]0;title\\x07\\x9b')`), text);
    assert.doesNotMatch(text.replaceAll('\n', ''), /\p{Cc}/u);
  },
);
