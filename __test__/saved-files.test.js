'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { after, before, describe, test } = require('node:test');
const { pathToFileURL } = require('node:url');
const { bundle } = require('..');
const chromium = require('./support/browser');
const { failure, onlyError } = require('./support/outcome');
const { build, buildAndRun, inMode, project, runNode } = require('./support/project');

const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le');
const latin1 = (text) => Buffer.from(text, 'latin1');
const forms = {
  'a UTF-8 mark': (text) => `\ufeff${text}`,
  'UTF-16 LE': utf16,
  'UTF-16 BE': (text) => utf16(text).swap16(),
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  'UTF-16 and CRLF': (text) => utf16(text.replaceAll('\n', '\r\n')),
};

const mapValues = (object, change) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value)]));
const json = (value) => JSON.stringify(value, null, 2);
const lines = (...all) => `${all.join('\n')}\n`;

/** Has a line end in each place where one means something. */
const app = {
  'index.html': lines(
    '<!doctype html>',
    '<meta charset="utf-8"><title>é</title>',
    '<link rel="stylesheet"',
    '  href="./page.css">',
    '<img srcset="./dot.png 1x,',
    '  ./dot.png 2x" alt="">',
    '<script type="module">// note',
    'import "./entry.ts";',
    '</script>',
  ),
  'entry.ts': lines(
    '#!/usr/bin/env node',
    '/*! Licence',
    ' * é */',
    '// note',
    `import data from '@/data.json';`,
    `import { view } from './view.jsx';`,
    `import classes from './box.module.css';`,
    `import { name } from 'pkg';`,
    'enum Text { Two = `one',
    'two` }',
    'const unused = // @__PURE__',
    '  shaken();',
    'const alsoUnused = /* @__PURE__ */ // note',
    '  shaken();',
    'const lastUnused = /*',
    '@__PURE__ */ shaken();',
    'function nothing() { return',
    '  1; }',
    'console.log(data, view, classes, name, nothing(), Text.Two, `é😀',
    '${String.raw`a',
    'b`}`, "con\\',
    'tinued", eval(`1',
    '+ 1`));',
    'import(// webpackChunkName: "lazy"',
    `  './lazy.cjs');`,
    'import(/* webpackInclude: /one/',
    '*/ `./pages/${name}.js`);',
  ),
  'view.jsx': lines(
    '/**',
    ' * @jsxFrag String',
    ' */',
    'export const view = <><p title="one',
    '  two">',
    '  one',
    '  two é',
    '</p></>;',
  ),
  'lazy.cjs': lines(`'use strict'`, 'exports.a = 1', '//# sourceMappingURL=gone.map', 'exports.b = 2'),
  'pages/one.js': lines('export default 1'),
  'pages/two.js': lines('export default 2'),
  'data/data.json': json({ word: 'é😀', list: [1] }),
  'page.css': lines(
    '@charset "utf-8";',
    '/*! Licence',
    ' é */',
    '@import "./more.css"',
    '  print;',
    'a::after { content: "é\\',
    '→"; --list: 1,',
    ' 2 }',
  ),
  'more.css': lines('b {', '  background: url(', '    ./dot.png', '  );', '}'),
  'box.module.css': lines('@value gap: 1px', '  2px;', '.a', '{ margin: gap }', '.b { composes:', '  a }'),
  'package.json': json({ name: 'app', type: 'module' }),
  'tsconfig.json': lines('{', '  // note', '  "extends": "./base.json", /* note', '  */', '}'),
  'base.json': lines(
    '{ "compilerOptions": { // é',
    '"jsx": "react", "jsxFactory": "Array",',
    '"paths": { "@/*": ["./data/*",], },',
    '} }',
  ),
  'node_modules/pkg/package.json': json({ name: 'pkg', description: 'é', exports: './right.js', sideEffects: false }),
  'node_modules/pkg/right.js': lines(`export { name } from './name.js';`, `export * from './unused.js';`),
  'node_modules/pkg/name.js': lines(`export const name = 'one';`),
  'node_modules/pkg/unused.js': lines('shaken();'),
};

/** Only a page and the sources in a map keep their line ends. */
async function outputOf(t, files, config) {
  const context = project(t, { ...files, 'dot.png': 'png' });
  const output = { cssFilename: '[name].css', chunkFilename: '[name].js', publicPath: '/' };
  const result = await bundle({ context, entry: './index.html', output, ...config });
  const textOf = ({ fileName, code, source = code }) =>
    fileName.endsWith('.html') ? source.replace(/\r\n?/g, '\n') : source;
  return {
    ...Object.fromEntries(result.files.map((file) => [file.fileName, [textOf(file), file.map]])),
    warnings: result.warnings,
  };
}

const configs = {
  production: { devtool: 'nosources-source-map' },
  development: { mode: 'development', devtool: false },
  'lowered code': { target: ['web', 'es5'] },
  'a plugin that sees every file': {
    plugins: [{ name: 'same', transform: { filter: { id: /\.(ts|jsx?|css)$/ }, handler: (code) => `${code}\n` } }],
  },
};

for (const [title, config] of Object.entries(configs)) {
  test(`however the files are saved, the output is the same with ${title}`, async (t) => {
    const expected = await outputOf(t, app, config);
    assert.ok(expected['lazy.js'] && expected['main.css']);
    for (const [form, save] of Object.entries(forms)) {
      await t.test(form, async () => assert.deepEqual(await outputOf(t, mapValues(app, save), config), expected));
    }
  });
}

const mistakes = {
  'a.js': lines('// é', '', 'f("é", );)'),
  'a.ts': lines('/* é', '*/', `import 'é'; import './absent';`),
  'a.json': lines('{', '  "a": 1,', '  "é": oops', '}'),
  'a.css': lines('/* é */', 'a {', '  content: "é"; background: url(./absent.png);', '}'),
  'b.css': lines('/* é */', 'a {}', 'é >> b:::c { color: red }'),
  'a.html': lines('<p>é', '', '<p>é<img src="./absent.png">'),
  'b.html': lines('<p>é', '<script type="module">', 'f("é", );)</script>'),
};

for (const [name, text] of Object.entries(mistakes)) {
  test(`however ${name} is saved, a mistake in it has the same place and frame`, async (t) => {
    async function placeOf(content) {
      const { errors } = await failure(bundle({ context: project(t, { [name]: content }), entry: `./${name}` }));
      const { code, line, column, frame } = errors[0];
      return { code, line, column, frame };
    }
    const expected = await placeOf(text);
    assert.equal(expected.line, 3);
    for (const [form, save] of Object.entries(forms)) assert.deepEqual(await placeOf(save(text)), expected, form);
  });
}

test('bytes that are not UTF-8 are harmless in a comment, or a field that nothing reads', async (t) => {
  const files = {
    'index.html': '<!-- café --><link rel="stylesheet" href="a.css"><script type="module" src="a.ts"></script>',
    'a.css': '/* café */ a { color: /* © */ red }',
    'a.ts': `// café\nimport { b } from './b.jsx'; console.log(b, /* © */ 'ok');`,
    'b.jsx': 'export const b = <p /* é */>{/* é */}</p>; // é',
    'package.json': '{ "author": "René" }',
    'tsconfig.json': '{ /* café */ "compilerOptions": { "jsx": "react", "jsxFactory": "Array" } }',
  };
  const [actual, expected] = [await outputOf(t, mapValues(files, latin1)), await outputOf(t, files)];
  assert.deepEqual([actual['main.js'], actual['main.css']], [expected['main.js'], expected['main.css']]);
  assert.match(actual['index.html'][0], /main\.js/);
});

const garbled = [
  ['a string', 'a.js', '\nf("café");'],
  ['a template', 'a.js', '\nf(`café`);'],
  ['a regular expression', 'a.js', '\nf(/café/);'],
  ['a name', 'a.js', '\nf(café);'],
  ['a string that looks like a comment', 'a.js', '\nf("/* é */");'],
  ['TypeScript', 'a.ts', '\nf("café");'],
  ['JSX text', 'a.jsx', '\n<p>// é</p>;'],
  ['JSON', 'a.json', '\n["café"]'],
  ['CSS', 'a.css', '\na { content: "café" }'],
  ['a CSS string that looks like a comment', 'a.css', '\na { content: "/* é */" }'],
  ['HTML', 'a.html', '<!-- ok -->\n<p>café'],
  ['an attribute that looks like a comment', 'a.html', '\n<p title="<!-- é -->">'],
];

for (const [title, name, text] of garbled) {
  test(`bytes that are not UTF-8 are refused in ${title}, with their place`, async (t) => {
    const context = project(t, { [name]: latin1(text) });
    const { file, line, column } = await onlyError(bundle({ context, entry: `./${name}` }), 'INVALID_ENCODING');
    assert.deepEqual([path.basename(file), line, column], [name, 2, text.split('\n')[1].indexOf('é')]);
  });
}

test('bytes that are not UTF-8 are not garbled on the way through a plugin or a loader, or in a tsconfig', async (t) => {
  const plugins = [{ name: 'appends', transform: (code) => `${code};` }];
  const cases = [
    ['src/index.js', 'f("café");', { plugins }],
    ['src/index.js', 'f("café");', { module: { rules: [{ test: /index/, loader: './appends.js' }] } }],
    ['tsconfig.json', '{ "compilerOptions": { "jsx": "react", "jsxFactory": "café" } }'],
  ];
  for (const [name, text, config] of cases) {
    await t.test(name, async () => {
      const context = project(t, {
        'src/index.js': 'f(<p />);',
        'appends.js': 'module.exports = (code) => code + ";";',
        [name]: latin1(text),
      });
      const { file, column } = (await failure(bundle({ context, ...config }))).errors[0];
      assert.deepEqual([file, column], [path.join(context, name), text.indexOf('é')]);
    });
  }
});

test('a page keeps its byte-order mark if that overrules the encoding that it declares', async (t) => {
  const page = '\ufeff<meta charset="windows-1252"><p>é';
  assert.equal((await outputOf(t, { 'index.html': page }))['index.html'][0], page);
});

test('a replacement character that was saved as such is ordinary text', async (t) => {
  const files = {
    'index.html': '<p>\ufffd<link rel="stylesheet" href="a.css"><script type="module" src="a.js"></script>',
    'a.css': 'a { content: "\ufffd" }',
    'a.js': 'f("\ufffd");',
  };
  const output = await outputOf(t, files);
  for (const name of ['index.html', 'main.css', 'main.js']) assert.match(output[name][0], /\ufffd|\\ufffd/i, name);
});

const oddNames = [
  'two words',
  'café 日本 😀',
  ..."a#b 100% %41%2F it's a`${b}` (a)[name]{c} a&amp;b a,b;c=d+e $&$1".split(' '),
];
if (process.platform !== 'win32') oddNames.push('"quoted"', 'end*', '<!--<script>', 'a\u2028b');
/** `#` would start a fragment, were there not a file of that name. */
const request = (name) => JSON.stringify(`./${name}`);
const url = (name) => `./${name.split('/').map(encodeURIComponent).join('/')}`;

test('odd characters in the names of folders and modules stay text in comments, eval strings and maps', async (t) => {
  const files = Object.fromEntries(
    oddNames.flatMap((name, index) => [
      [`${name}/${name}.js`, `export default ${index};`],
      [`${name}/${name}.cjs`, `module.exports = ${index};`],
    ]),
  );
  files['entry.js'] = lines(
    ...oddNames.map((name, index) => `import m${index} from ${request(`${name}/${name}.js`)};`),
    `console.log([${oddNames.map((name, index) => `m${index} + require(${request(`${name}/${name}.cjs`)})`)}].join());`,
  );
  const dir = project(t, files);
  const expected = `${oddNames.map((_, index) => index * 2)}\n`;
  for (const mode of ['esm', 'dev', 'min']) {
    for (const devtool of ['source-map', 'inline-source-map', 'eval', 'eval-source-map']) {
      const { stdout, result } = await buildAndRun(dir, inMode(mode, { entry: './entry.js', devtool }));
      assert.equal(stdout, expected, `${mode}, ${devtool}`);
      if (devtool !== 'source-map') continue;
      const { sources } = JSON.parse(result.map);
      for (const name of oddNames)
        assert.ok(
          sources.some((source) => source.endsWith(`${name}/${name}.cjs`)),
          name,
        );
    }
  }
});

test('a project works inside a folder with an odd name, and gives what it gives anywhere', async (t) => {
  const files = { ...app, 'dot.png': 'png', 'loader.cjs': 'module.exports = (text) => text + "\\nloaded();";' };
  const config = {
    entry: './index.html',
    devtool: 'source-map',
    module: { rules: [{ test: /one\.js$/, loader: './loader.cjs' }] },
    plugins: [
      { name: 'filtered', transform: { filter: { id: 'pages/*.js' }, handler: (code) => `${code}transformed();` } },
    ],
  };
  const cwd = process.cwd();
  t.after(() => process.chdir(cwd));
  const root = project(t);
  async function outputIn(name) {
    const context = path.join(root, name);
    fs.cpSync(project(t, files), context, { recursive: true });
    // A plugin's relative globs start there.
    process.chdir(context);
    const { files: outputs } = await bundle({ context, ...config }).finally(() => process.chdir(cwd));
    return JSON.stringify(outputs);
  }
  const expected = await outputIn('plain');
  assert.match(expected, /loaded\(\).*transformed\(\)/);
  // In tsconfig's paths a star is a wildcard, wherever it comes from.
  for (const name of [...oddNames.filter((odd) => !odd.includes('*')), 'wow!'])
    await t.test(name, async () => assert.equal(await outputIn(name), expected));
});

test('entries and chunks with odd names load in Node, and Node finds their maps', async (t) => {
  const dir = project(t, {
    'entry.js': `Promise.all([${oddNames.map((_, index) => `import('./m${index}.js')`)}]).then((all) => {
      for (const { where } of all) console.log(/m\\d+\\.js:1/.exec(where())?.[0]);
    });`,
    ...Object.fromEntries(
      oddNames.map((_, index) => [`m${index}.js`, `export const where = () => Error(${index}).stack;`]),
    ),
  });
  const groups = oddNames.map((name, index) => [index, { name, test: new RegExp(`m${index}\\.js$`), enforce: true }]);
  const optimization = { splitChunks: { cacheGroups: Object.fromEntries(groups) } };
  for (const [mode, extension] of Object.entries({ esm: 'mjs', cjs: 'cjs' })) {
    const output = { path: path.join(dir, `${mode} #%41`), chunkFilename: `in #%/[name].${extension}` };
    const config = { entry: { 'main #%41': './entry.js' }, devtool: 'source-map', output, optimization };
    const { file } = await build(dir, inMode(mode, config));
    assert.equal(await runNode(['--enable-source-maps', file]), lines(...oddNames.map((_, index) => `m${index}.js:1`)));
  }
});

test('the URL of an asset with an odd name leads to it', async (t) => {
  const dir = project(t, {
    ...Object.fromEntries(oddNames.map((name) => [`${name}.png`, name])),
    'entry.js': lines(
      ...oddNames.map((name, index) => `import u${index} from ${request(`${name}.png`)};`),
      `console.log(JSON.stringify([${oddNames.map((name, index) => `u${index}, new URL(${JSON.stringify(url(`${name}.png`))}, import.meta.url)`)}]));`,
    ),
  });
  const config = inMode('esm', { entry: './entry.js', output: { assetModuleFilename: '[name][ext]' } });
  const { stdout, file } = await buildAndRun(dir, config);
  const contents = JSON.parse(stdout).map((address) => fs.readFileSync(new URL(address, pathToFileURL(file)), 'utf8'));
  assert.deepEqual(
    contents,
    oddNames.flatMap((name) => [name, name]),
  );
});

describe('in a browser', { skip: chromium.skip }, () => {
  let browser;
  before(async () => (browser = await chromium.launch()));
  after(() => browser?.close());

  for (const config of [{ mode: 'development' }, { output: { format: 'esm' } }]) {
    test(`a page loads scripts, styles and images with odd names, given ${JSON.stringify(config)}`, async (t) => {
      const names = [...oddNames, 'wow!'];
      const svg = (width) => `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="1"/>`;
      const filesFor = (name, index) => [
        [`${name}/${name}.svg`, svg(index + 1)],
        [`${name}/${name}.css`, `#i${index} { order: ${index}; background: url("${url(`${name}.svg`)}") }`],
        [
          `${name}/${name}.js`,
          `import('./lazy.js').then(({ n }) => lines.push(n) === ${names.length} && lines.push('done'));`,
        ],
        [`${name}/lazy.js`, `export const n = ${index};`],
      ];
      const tagsFor = (name, index) => {
        const [image, style, script] = ['svg', 'css', 'js'].map((extension) => url(`${name}/${name}.${extension}`));
        return `<link rel=stylesheet href="${style}"><img id=i${index} src="${image}"><script type=module src="${script}"></script>`;
      };
      const dir = project(t, {
        ...Object.fromEntries(names.flatMap(filesFor)),
        'index.html': lines(...names.map(tagsFor)),
      });
      const output = { path: path.join(dir, 'dist'), assetModuleFilename: '[path][name][ext]', ...config.output };
      const rules = [{ test: /\.svg$/, type: 'asset/resource' }];
      await bundle({ context: dir, entry: { [`a #%41"'<é>`]: './index.html' }, module: { rules }, ...config, output });

      const { origin } = await chromium.serve(t, output.path);
      const { page, linesUntil } = await chromium.open(t, browser, `${origin}/index.html`);
      assert.deepEqual(new Set(await linesUntil('done')), new Set([...names.keys(), 'done']));
      const shown = await page.evaluate(`Array.from(document.images, (image) => {
        const { order, backgroundImage } = getComputedStyle(image);
        return [image.naturalWidth, Number(order), decodeURIComponent(backgroundImage) === 'url("' + decodeURIComponent(image.src) + '")'];
      })`);
      assert.deepEqual(
        shown,
        names.map((_, index) => [index + 1, index, true]),
      );
    });
  }
});
