'use strict';

// Configs, and the small languages inside configs and sources: requests, magic comments, name templates and input maps.

const assert = require('node:assert/strict');
const path = require('node:path');
const { test } = require('node:test');
const { TraceMap, eachMapping } = require('@jridgewell/trace-mapping');
const { assertParses, attempt, fuzz, jumble, mutate } = require('./support/fuzz');
const { project, writeFiles } = require('./support/project');

const words = (text) => text.trim().split(/\s+/);

const app = {
  'package.json': {
    name: 'app',
    exports: { './*': './src/*.js' },
    imports: { '#a': './src/a.js', '#in/*': './src/*' },
  },
  'tsconfig.json': { compilerOptions: { paths: { '@/*': ['./src/*'] } } },
  'src/index.js': `
    import './a.css'; import dot from './dot.png'; import out from 'out'; import { one } from 'pkg';
    export const all = [dot, out, one, FLAG, <p />, import('./a.js')];`,
  'src/a.js': 'export default 1;',
  'src/a.css': 'a { background: url(dot.png) }',
  'src/dot.png': 'png',
  'node_modules/pkg/package.json': { exports: { '.': './index.js', './*': './*.js' } },
  'node_modules/pkg/index.js': 'export const one = 1;',
  'same.cjs': 'module.exports = (text) => text;',
};

/** Parts of configs that work, each alone. */
const parts = () => [
  { name: 'a', mode: 'development', devtool: 'cheap-module-source-map', target: ['web', 'es2017'] },
  { entry: { a: { import: ['./src/a.js'], filename: 'x/[name].js' }, b: { import: './src/index.js', dependOn: 'a' } } },
  {
    output: {
      filename: '[name].[contenthash:8].js',
      chunkFilename: '[id].js',
      cssFilename: '[name].css',
      publicPath: 'auto',
    },
  },
  { output: { library: { type: 'umd', name: { root: ['A', 'B'], amd: 'a' }, export: ['all'] }, globalObject: 'this' } },
  { output: { library: 'A', libraryTarget: 'var', uniqueName: 'a', crossOriginLoading: 'anonymous', iife: true } },
  {
    output: {
      format: 'system',
      environment: { arrowFunction: false },
      clean: { keep: /a/ },
      assetModuleFilename: '[name][ext]',
    },
  },
  {
    resolve: {
      alias: { x$: './src/a.js', y: false },
      extensions: ['.js', '...'],
      fallback: { fs: false },
      modules: ['node_modules'],
    },
  },
  {
    resolve: {
      alias: [{ name: 'x', alias: ['pkg'] }],
      extensionAlias: { '.js': ['.js'] },
      mainFields: ['main'],
      tsconfig: 'tsconfig.json',
    },
  },
  { externals: [{ out: ['a', 'b'] }, /^react/, 'x'], externalsType: 'var', externalsPresets: { node: true } },
  {
    externals: { out: 'commonjs out', 'react/jsx-runtime': { root: 'R', commonjs: 'r', commonjs2: 'r', amd: 'r' } },
    output: { format: 'umd', library: 'A' },
  },
  {
    define: { FLAG: '{ "a": [1] }', 'typeof window': '"object"', 'a.b': 1 },
    node: { global: true, __dirname: 'mock' },
    amd: false,
  },
  {
    jsx: { runtime: 'classic', pragma: 'a.h', pragmaFrag: 'F' },
    importOnDemand: { kit: { path: 'kit/[kebab]', style: 'kit/[name].css' } },
  },
  {
    optimization: {
      minimize: 'max',
      keepNames: true,
      runtimeChunk: { name: 'run' },
      nodeEnv: 'test',
      moduleIds: 'named',
      minimizer: ['...'],
    },
  },
  {
    optimization: {
      splitChunks: {
        chunks: 'all',
        minSize: 0,
        cacheGroups: { v: { test: /pkg/, name: 'v', priority: 1, minChunks: 1, filename: 'v.js' } },
      },
    },
  },
  {
    module: {
      rules: [{ test: /\.js$/, exclude: [/pkg/], use: [{ loader: './same.cjs', options: { a: 1 } }], enforce: 'pre' }],
      noParse: /x/,
    },
  },
  {
    module: {
      rules: [
        {
          oneOf: [
            {
              test: { and: [/png/], not: /x/ },
              type: 'asset',
              parser: { dataUrlCondition: { maxSize: 1 } },
              generator: { filename: '[hash][ext]' },
            },
          ],
        },
      ],
    },
  },
  {
    module: { parser: { javascript: { exportsPresence: 'warn' } } },
    resolveLoader: { alias: { a: 'b' }, modules: ['x'] },
  },
  {
    plugins: [
      {
        name: 'a',
        transform: { order: 'pre', filter: { id: { include: ['**/*.js'] }, code: 'a' }, handler() {} },
        banner: '/* a */',
      },
    ],
  },
  { load: { filter: { id: [/a/] }, handler() {} }, resolveId() {}, virtual: { 'src/a.js': '' }, onProgress() {} },
  {
    ignoreWarnings: [/a/, { message: /b/ }],
    stats: { reasons: true },
    experiments: { css: true },
    watchOptions: { poll: 1 },
    performance: { hints: false },
  },
];

const VALUES = [
  undefined,
  null,
  true,
  false,
  0,
  -1,
  1.5,
  2 ** 53,
  NaN,
  1n,
  Symbol('a'),
  '',
  '...',
  '\ud800',
  'a.html',
  [],
  [[]],
  [null],
  {},
  /a/y,
];
const MORE_VALUES = [
  new Map(),
  new Date(0),
  () => {},
  () => 1,
  { $function: 9 },
  { $regexp: '(', $flags: '' },
  { toString: 1 },
];

/** Every `[holder, key]` in a value. */
function slotsOf(holder) {
  if (typeof holder !== 'object' || holder === null) return [];
  return Object.keys(holder).flatMap((key) => [[holder, key], ...slotsOf(holder[key])]);
}

function randomConfig(random) {
  const config = Object.assign({}, ...random.some(parts(), 1, 3));
  for (const [holder, key] of random.some(slotsOf(config), 1, 2)) {
    const [donor, donorKey] = random.pick(slotsOf(parts()));
    if (typeof holder[key] === 'string' && random.chance(0.5)) holder[key] = mutate(random, holder[key]);
    else if (random.chance(0.1) && !Array.isArray(holder)) holder[mutate(random, key)] = holder[key];
    else holder[key] = random.chance(0.3) ? donor[donorKey] : random.pick([...VALUES, ...MORE_VALUES]);
  }
  return config;
}

function assertAllParse({ files = [] }, sourceType = 'script') {
  for (const file of files) if (file.type === 'chunk') assertParses(file, sourceType);
}

test('a mutated config gives JavaScript or a diagnostic', async (t) => {
  const base = { context: project(t, app), externals: ['out', /^react/], write: false };
  for (const part of parts()) assert.equal((await attempt({ ...base, ...part })).errors, undefined);
  await fuzz(300, randomConfig, async (config) => {
    const outcome = await attempt({ ...base, ...config });
    assertAllParse(
      outcome,
      /^(import|export)\b|[;}](import|export)[{ "*]|import\.meta/m.test(outcome.code) ? 'module' : 'script',
    );
  });
});

test('a random request gives JavaScript or a diagnostic', async (t) => {
  const context = project(t, app);
  const pieces = words(
    './ ./ ../ / a a.js a.css dot.png src pkg app @/ #a #in/ ?raw ?url ?a=1 #b ! !! -! !=! ../same.cjs! ?{"a":1} node: data: file:// text/javascript, * ** {a,b} ~ C:\\ %20',
  );
  const forms = `
    import R; export * from R; import a from R with { type: "json" }; import(R); import(R + x + R); import.meta.glob(R);
    import.meta.resolve(R); require(R); require(R + x); require.resolve(R); require.context(R); define([R], f);
    new URL(R, import.meta.url); new Worker(new URL(R, import.meta.url))`.split(';');
  function generate(random) {
    // A walk of folders stays inside the project.
    const inside = (request) => (/^\W*\/|\.\./.test(request.replace(/^\.\//, '')) ? `./x${request}` : request);
    const form = random.pick(forms);
    const request = () => (/\+|context|glob/.test(form) ? inside : String)(jumble(random, pieces, 4));
    return form.replace(/\bR\b/g, () => JSON.stringify(request()));
  }
  const base = { context, externals: ['out', /^react/], entry: './src/entry.js' };
  await fuzz(300, generate, async (source) => {
    const outcome = await attempt({ ...base, mode: 'development', virtual: { 'src/entry.js': source } });
    for (const { message, file } of outcome.errors ?? []) assert.ok(file, `no file: ${message}`);
    assertAllParse(outcome);
  });
});

/** Writes the files by hand, having checked that each belongs in the folder, and runs the first. */
async function runFiles(t, { files }) {
  for (const { fileName } of files)
    assert.doesNotMatch(path.posix.normalize(fileName), /^(\.\.\/|\/)/, `"${fileName}" is outside`);
  const dir = project(t);
  writeFiles(dir, Object.fromEntries(files.map(({ fileName, code, source }) => [fileName, code ?? source])));
  const loaded = require(path.join(dir, files[0].fileName));
  return (await loaded.promise).default;
}

test('whatever a magic comment holds, the import works or is refused', async (t) => {
  const context = project(t, app);
  const comments = [
    'webpackChunkName: "a/[request]-[index]", webpackPrefetch: true',
    `webpackMode: 'lazy-once', "webpackChunkName": \`é\``,
    'webpackInclude: /a\\.js$/i, webpackExclude: /[/,]x/, webpackMode: "eager"',
    'webpackExports: ["default"], webpackIgnore: false',
  ];
  function generate(random) {
    const comment = mutate(random, random.pick(comments), comments.join(' ').split(/\b/)).replaceAll('*/', '');
    return `const name = String('a'); export const promise = import(/* ${comment} */ ${random.pick(['"./a.js"', '`./lazy/${name}.js`'])});`;
  }
  await fuzz(150, generate, async (source) => {
    const virtual = { 'src/index.js': source, 'src/lazy/a.js': app['src/a.js'] };
    const outcome = await attempt({
      context,
      virtual,
      target: 'node',
      output: { format: 'cjs', chunkFilename: '[name].js' },
    });
    if (outcome.errors) return;
    assertAllParse(outcome);
    // A changed pattern may leave the file out.
    if (!/webpack(Include|Exclude)/.test(source)) assert.equal(await runFiles(t, outcome), 1);
  });
});

test('whatever a name template holds, the files find each other or it is refused', async (t) => {
  const context = project(t, app);
  const pieces = words(
    '[name] [id] [contenthash] [contenthash:4] [hash:0] [chunkhash:99] [fullhash:-1] [ext] [query] [file] [path] [base] [\\name\\] [ ] [] a / ./ . ?v=',
  );
  const source = `import './a.css'; export const promise = import('./a.js');`;
  const generate = (random) => ({
    [random.pick(words('filename chunkFilename chunkFilename cssFilename assetModuleFilename'))]:
      `a${jumble(random, pieces, 4)}.js`.replaceAll('..', '.'),
  });
  await fuzz(150, generate, async (names) => {
    const output = { format: 'cjs', ...names };
    const outcome = await attempt({
      context,
      virtual: { 'src/index.js': source },
      target: 'node',
      devtool: 'source-map',
      output,
    });
    if (!outcome.errors) assert.equal(await runFiles(t, outcome), 1);
  });
});

test('a mutated input map gives a sound map or a diagnostic', async (t) => {
  const context = project(t, app);
  const flat = () => ({
    version: 3,
    sourceRoot: '',
    sources: ['a.ts', 'b.ts'],
    sourcesContent: ['a', null],
    names: ['n'],
    mappings: 'AAAAA,ECAE;AACA,IDAIA',
  });
  function generate(random) {
    const map = random.chance(0.8)
      ? flat()
      : { version: 3, sections: [0, 1].map((line) => ({ offset: { line, column: 0 }, map: flat() })) };
    const [holder, key] = random.pick(slotsOf(map));
    const digits = [...'ACDgh/+9,;', '//////D', 'ggggggggggggggB'];
    if (random.chance(0.5))
      holder[key] = random.pick([null, -1, 2 ** 32 - 1, 1.5, '', 'file://%', 'webpack://', '\0', [], {}]);
    else (map.sections?.[1].map ?? map).mappings = random.times(1, 14, () => random.pick(digits)).join('');
    const json = JSON.stringify(map);
    return {
      map: random.chance(0.1) ? mutate(random, json) : json,
      through: random.pick(['callback', 'load', 'transform', 'renderChunk', 'loader']),
    };
  }
  writeFiles(context, {
    'maps.cjs': 'module.exports = function (text) { this.callback(null, text, this.getOptions().map); };',
  });
  await fuzz(250, generate, async ({ map, through }) => {
    const code = 'f(one);\nf(two);';
    const ways = {
      callback: { load: () => ({ code, map }) },
      loader: { module: { rules: [{ loader: './maps.cjs', options: { map } }] } },
    };
    const config = ways[through] ?? { plugins: [{ name: 'maps', [through]: () => ({ code, map }) }] };
    const outcome = await attempt({ context, virtual: { 'src/index.js': code }, devtool: 'source-map', ...config });
    if (outcome.errors) return;
    eachMapping(new TraceMap(outcome.map), ({ source, name, originalLine, originalColumn }) => {
      assert.ok(source !== undefined && name !== undefined, `it points past its lists: "${outcome.map}"`);
      assert.ok(
        source === null || (originalLine > 0 && originalColumn >= 0),
        `it has a negative place: "${outcome.map}"`,
      );
    });
  });
});
