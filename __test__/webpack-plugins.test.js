'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { describe, test } = require('node:test');
const { TraceMap, originalPositionFor } = require('@jridgewell/trace-mapping');
const webpack = require('webpack');
const rsbundle = require('..');
const { build, buildAndRun, project, runNode } = require('./support/project.js');
const { assertLikeWebpack } = require('./support/webpack.js');

const { bundle, bundleSync } = rsbundle;
const originals = {
  __proto__: webpack,
  MiniCssExtractPlugin: require('mini-css-extract-plugin'),
  TerserPlugin: require('terser-webpack-plugin'),
  CssMinimizerPlugin: require('css-minimizer-webpack-plugin'),
  TsconfigPathsPlugin: require('tsconfig-paths-webpack-plugin'),
};

const tiny = { entry: './a.js', virtual: { './a.js': 'console.log(1)' } };
const namesOf = ({ files }) => files.map(({ fileName }) => fileName);
const sourceOf = ({ files }, name) => String(files.find(({ fileName }) => fileName === name).source);
const failsWith = (config, code, message) =>
  assert.rejects(bundle(config), ({ errors: [error] }) => {
    assert.equal(error.code, code);
    assert.match(`${error.message}\n${error.hint}`, message);
    return true;
  });

/** webpack with the originals, and rsbundle with them and with its own classes, must all print the same. */
async function assertSameProgram(t, files, pluginsFrom) {
  const { stdout } = await assertLikeWebpack(t, files, { config: { plugins: pluginsFrom(originals) }, modes: ['min'] });
  const config = { entry: `./${Object.keys(files)[0]}`, mode: 'development', plugins: pluginsFrom(rsbundle) };
  assert.equal((await buildAndRun(project(t, files), config)).stdout, stdout);
}

test('DefinePlugin takes every kind of value', (t) =>
  assertSameProgram(
    t,
    {
      'a.js': `
        console.log(TEXT, SUM * 2, YES, NOTHING, ABSENT, ZERO, BIG, PATTERN, twice(4), LIST, LATE, typeof window);
        console.log(APP, APP.deep.flag, APP['odd key'], APP.missing, process.env.FIRST, process.env.SECOND);
        const { deep } = APP;
        console.log(deep, ((TEXT) => TEXT)('local'));
        if (APP.deep.off) require('./missing.js');`,
    },
    ({ DefinePlugin }) => [
      new DefinePlugin({
        TEXT: JSON.stringify('a "b"'),
        SUM: '(1 + 2)',
        YES: true,
        NOTHING: null,
        ABSENT: undefined,
        ZERO: -0,
        BIG: 5n,
        PATTERN: /a+/gi,
        twice: (x) => x * 2,
        LIST: [1, '"x"', { y: 2 }],
        LATE: DefinePlugin.runtimeValue(() => '"late"', []),
        'typeof window': '"object"',
        APP: { deep: { flag: true, off: false }, 'odd key': '"odd"' },
        'process.env': { FIRST: '"1"' },
      }),
      new DefinePlugin({ 'process.env': { SECOND: '"2"' } }),
    ],
  ));

test('the first definition of a key stands, and outranks the mode', async (t) => {
  const dir = project(t, { 'a.js': 'console.log(A, process.env.NODE_ENV)' });
  const plugins = [{ A: 1, 'process.env': { NODE_ENV: '"test"' } }, { A: 2 }].map((d) => new webpack.DefinePlugin(d));
  const { stdout, result } = await buildAndRun(dir, { entry: './a.js', plugins });
  assert.equal(stdout, '1 test\n');
  assert.match(result.warnings[0].message, /A is defined twice/);
});

test('EnvironmentPlugin reads variables, and falls back on defaults', async (t) => {
  process.env.SET_FOR_TEST = 'a"b';
  t.after(() => delete process.env.SET_FOR_TEST);
  const files = { 'a.js': 'console.log(process.env.SET_FOR_TEST, [process.env.NO_FLAG, process.env.NO_NAME])' };
  await assertSameProgram(t, files, ({ EnvironmentPlugin }) => [
    new EnvironmentPlugin(['SET_FOR_TEST']),
    new EnvironmentPlugin({ SET_FOR_TEST: 'unused', NO_FLAG: false, NO_NAME: null }),
  ]);
  await failsWith({ ...tiny, plugins: [new rsbundle.EnvironmentPlugin('NO_NAME')] }, 'PLUGIN_ERROR', /NO_NAME/);
});

test('ProvidePlugin imports what free variables name', (t) =>
  assertSameProgram(
    t,
    {
      'a.js': 'console.log($(1), add(2, 3), window.kit.name, (($) => $)(0))',
      'node_modules/dollar/index.js': 'module.exports = (x) => `$${x}`',
      'node_modules/kit/index.js': 'export const name = "kit", math = { add: (a, b) => a + b }',
    },
    ({ ProvidePlugin }) => [new ProvidePlugin({ $: 'dollar', add: ['kit', 'math', 'add'], 'window.kit': 'kit' })],
  ));

test('IgnorePlugin leaves requests out', (t) =>
  assertSameProgram(
    t,
    {
      'a.js': `
        const attempt = (load) => { try { return load(); } catch (error) { return error.code; } };
        console.log(require('./locale.js'), attempt(() => require('dates')), attempt(() => require('native')));`,
      'locale.js': 'module.exports = "own"',
      'node_modules/dates/index.js': 'module.exports = require("./locale.js")',
      'node_modules/dates/locale.js': 'module.exports = "theirs"',
      'node_modules/native/index.js': 'module.exports = "native"',
    },
    ({ IgnorePlugin }) => [
      new IgnorePlugin({ resourceRegExp: /^\.\/locale/, contextRegExp: /dates$/ }),
      new IgnorePlugin({ checkResource: (request) => request === 'native' }),
    ],
  ));

for (const [origin, classes] of Object.entries({ original: originals, "rsbundle's": rsbundle })) {
  describe(`${origin} classes`, () => {
    const { BannerPlugin, CssMinimizerPlugin, MiniCssExtractPlugin, TerserPlugin, TsconfigPathsPlugin } = classes;
    const styled = {
      entry: './a.js',
      virtual: {
        './a.js':
          'import "./a.css";\nfunction longName() {}\nconsole.log([longName][0].name);\nimport(/* webpackChunkName: "b" */ "./b.js");',
        './a.css': 'a {\n  color: red;\n}',
        './b.js': 'import "./b.css"; console.log("b");',
        './b.css': 'b { color: blue }',
      },
    };

    test('BannerPlugin heads scripts and stylesheets, and keeps their maps right', async () => {
      const plugins = [new BannerPlugin('[name] in [file] */\nv1')];
      const result = await bundle({ ...styled, devtool: 'source-map', plugins });
      assert.ok(result.code.startsWith('/*!\n * main in main.js * /\n * v1\n */\n'));
      const css = sourceOf(result, 'main.css');
      assert.ok(css.startsWith('/*!\n * main in main.css * /\n'));
      const lineOf = (code, map, text) => {
        const lines = code.slice(0, code.indexOf(text)).split('\n');
        return originalPositionFor(new TraceMap(map), { line: lines.length, column: lines.at(-1).length }).line;
      };
      assert.equal(lineOf(result.code, result.map, 'console.log'), 3);
      assert.equal(lineOf(css, sourceOf(result, 'main.css.map'), 'a{'), 1);
    });

    test('BannerPlugin picks its files', async () => {
      const marked = async (options) => {
        const { files } = await bundle({ ...styled, plugins: [new BannerPlugin({ banner: 'mark', ...options })] });
        return namesOf({ files: files.filter((file) => (file.code ?? file.source).includes('/*! mark */')) }).sort();
      };
      assert.deepEqual(await marked({}), ['b.css', 'b.js', 'main.css', 'main.js']);
      assert.deepEqual(await marked({ entryOnly: true }), ['main.css', 'main.js']);
      assert.deepEqual(await marked({ test: /\.js$/g, exclude: 'main' }), ['b.js']);
      const banner = ({ chunk, hash }) => `${chunk.name} ${hash.length}`;
      const { code } = bundleSync({ ...tiny, plugins: [new BannerPlugin({ banner, footer: true })] });
      assert.match(code, /\/\*! main 20 \*\/\n?$/);
      const hashed = bundleSync({ ...tiny, plugins: [new BannerPlugin('[fullhash:4] [chunkhash:5] [contenthash:6]')] });
      assert.match(hashed.code, /^\/\*! [\da-f]{4} [\da-f]{5} [\da-f]{6} \*\//);
    });

    test("a raw banner can be a #! line, in place of the source's", async (t) => {
      const dir = project(t, { 'a.js': '#!/old\nconsole.log("ran")' });
      const plugins = [new BannerPlugin('licence'), new BannerPlugin({ banner: '#!/usr/bin/env node', raw: true })];
      const { stdout, result } = await buildAndRun(dir, { entry: './a.js', plugins });
      assert.equal(stdout, 'ran\n');
      assert.match(result.code, /^#!\/usr\/bin\/env node\n+\/\*! licence/);
    });

    test('MiniCssExtractPlugin names the stylesheets', async () => {
      const sheets = async (options) => {
        const module = { rules: [{ test: /\.css$/, use: [MiniCssExtractPlugin.loader, 'css-loader'] }] };
        const plugins = [new MiniCssExtractPlugin(options)];
        const result = await bundle({ ...styled, output: { filename: 'js/[name].js' }, module, plugins });
        return namesOf(result)
          .filter((name) => name.endsWith('.css'))
          .sort()
          .join(' ');
      };
      assert.equal(await sheets(), 'b.css main.css');
      assert.match(await sheets({ filename: 'css/app.css' }), /^(?=.*css\/app\.css)(?=.*css\/\w+\.app\.css)/);
      const hashed = await sheets({ filename: '[name].[contenthash:8].css', chunkFilename: 'lazy/[name].css' });
      assert.match(hashed, /^lazy\/b\.css main\.\w{8}\.css$/);
      await failsWith(
        { ...tiny, plugins: [new MiniCssExtractPlugin({ insert: '#here' })] },
        'UNSUPPORTED_OPTION',
        /insert/,
      );
    });

    test('minimizers apply where webpack would apply them', async () => {
      const minified = async (config) => {
        const result = await bundle({ ...styled, ...config });
        assert.deepEqual(result.warnings, []);
        return [!result.code.includes('function longName'), sourceOf(result, 'main.css').includes('a{color:red}')];
      };
      const [js, css] = [new TerserPlugin({ extractComments: false, parallel: true }), new CssMinimizerPlugin()];
      assert.deepEqual(await minified({ optimization: { minimizer: [js, css] } }), [true, true]);
      assert.deepEqual(await minified({ optimization: { minimizer: ['...', css, false] } }), [true, true]);
      assert.deepEqual(await minified({ optimization: { minimizer: [js] } }), [true, false]);
      assert.deepEqual(await minified({ optimization: { minimizer: [css] } }), [false, true]);
      assert.deepEqual(await minified({ mode: 'none', optimization: { minimizer: [js, css] } }), [false, false]);
      assert.deepEqual(await minified({ mode: 'none', plugins: [css] }), [false, true]);
    });

    test("Terser's options are honoured, reported or refused", async (t) => {
      const using = (terserOptions) => ({ optimization: { minimizer: [new TerserPlugin({ terserOptions })] } });
      const dir = project(t, { 'a.js': 'class Shop {} function pay() {} console.log([Shop, pay].map((f) => f.name))' });
      const kept = await buildAndRun(dir, {
        entry: './a.js',
        ...using({ keep_fnames: true, compress: { passes: 2 } }),
      });
      assert.equal(kept.stdout, "[ 'Shop', 'pay' ]\n");
      assert.deepEqual(
        kept.result.warnings.map(({ code }) => code),
        ['IGNORED_OPTION'],
      );
      assert.match(kept.result.warnings[0].message, /compress\.passes/);
      assert.match((await bundle({ ...styled, ...using({ mangle: false }) })).code, /function longName/);
      await failsWith(
        { ...tiny, ...using({ mangle: { properties: true } }) },
        'UNSUPPORTED_OPTION',
        /mangle\.properties/,
      );
      await failsWith(
        { ...tiny, plugins: [new TerserPlugin({ minify: () => ({ code: '' }) })] },
        'UNSUPPORTED_OPTION',
        /minify/,
      );
    });

    test("Terser's options drop calls to console", async (t) => {
      const dir = project(t, { 'a.js': 'console.log("log"); console.info("info"); process.stdout.write("end")' });
      const printed = async (compress) => {
        const minimizer = [new TerserPlugin({ terserOptions: { compress } })];
        return (await buildAndRun(dir, { entry: './a.js', optimization: { minimizer } })).stdout;
      };
      assert.equal(await printed({ drop_console: true }), 'end');
      assert.equal(await printed({ drop_console: ['log'] }), 'info\nend');
      assert.equal(await printed({ drop_console: false, pure_funcs: ['console.info'] }), 'log\nend');
    });

    test('TsconfigPathsPlugin reads the file that it is given', async (t) => {
      const dir = project(t, {
        'config/tsconfig.app.json': { compilerOptions: { baseUrl: '..', paths: { '@lib/*': ['src/lib/*'] } } },
        'src/a.ts': 'import { word } from "@lib/word"; import "plain"; console.log(word)',
        'src/lib/word.ts': 'export const word: string = "found"',
        'node_modules/plain/index.js': 'console.log("package")',
      });
      const plugins = [new TsconfigPathsPlugin({ configFile: path.join(dir, 'config/tsconfig.app.json') })];
      const config = { entry: './src/a.ts', resolve: { plugins } };
      assert.equal((await buildAndRun(dir, config)).stdout, 'package\nfound\n');
      assert.match(bundleSync({ context: dir, ...config }).code, /found/);
    });

    test('LimitChunkCountPlugin merges chunks', async (t) => {
      const lazy = ['b', 'c', 'd'];
      const dir = project(t, {
        'a.js': `(async () => { ${lazy.map((name) => `await import("./${name}.js");`).join('')} })()`,
        ...Object.fromEntries(lazy.map((name) => [`${name}.js`, `console.log("${name}")`])),
      });
      for (const maxChunks of [1, 2]) {
        const plugins = [new classes.optimize.LimitChunkCountPlugin({ maxChunks })];
        const { stdout, result } = await buildAndRun(dir, { entry: './a.js', plugins });
        assert.equal(stdout, 'b\nc\nd\n');
        assert.equal(result.files.length, maxChunks);
      }
    });
  });
}

test('checkers and reporters are skipped with one notice each', async () => {
  const Checker = require('fork-ts-checker-webpack-plugin');
  const accepted = [new webpack.HotModuleReplacementPlugin(), new webpack.NoEmitOnErrorsPlugin()];
  const plugins = [new Checker(), new webpack.ProgressPlugin(), new rsbundle.ProgressPlugin(), ...accepted];
  const { warnings } = await bundle({ ...tiny, plugins });
  assert.deepEqual(
    warnings.map(({ code, plugin }) => `${code} ${plugin}`),
    ['SKIPPED_PLUGIN ForkTsCheckerWebpackPlugin', 'SKIPPED_PLUGIN ProgressPlugin'],
  );
});

test('any other webpack plugin is an error that names it, and is never run', async (t) => {
  const apply = () => assert.fail('applied');
  class Extended extends webpack.DefinePlugin {
    apply = apply;
  }
  class Overriding extends rsbundle.DefinePlugin {
    apply() {}
  }
  class BannerPlugin {
    options = { banner: 'home-made' };
    apply() {}
  }
  const cases = {
    DllPlugin: new webpack.DllPlugin({ path: 'manifest.json' }),
    Extended: new Extended({}),
    Overriding: new Overriding({}),
    BannerPlugin: new BannerPlugin(),
    Literal: { name: 'Literal', apply },
    bare: function bare() {},
  };
  const dir = project(t, { 'a.js': '' });
  for (const [name, plugin] of Object.entries(cases)) {
    const config = { context: dir, entry: './a.js', output: { path: path.join(dir, 'dist') }, plugins: [plugin] };
    await failsWith(config, 'UNSUPPORTED_PLUGIN', new RegExp(`${name}[^]*docs/migrating-from-webpack.md`));
  }
  assert.ok(!fs.existsSync(path.join(dir, 'dist')));
  await failsWith({ ...tiny, resolve: { plugins: [cases.Literal] } }, 'UNSUPPORTED_PLUGIN', /Literal/);
  await failsWith({ ...tiny, optimization: { minimizer: [apply] } }, 'UNSUPPORTED_PLUGIN', /apply/);
});

test('plugins may be nested, promised, falsy, subclassed and mixed with Rollup plugins', async (t) => {
  class Version extends webpack.DefinePlugin {
    constructor() {
      super({ VERSION: 7 });
    }
  }
  const shout = { name: 'shout', transform: (code) => code.replace('quiet', 'LOUD') };
  const plugins = Object.freeze([null, [false, Promise.resolve([new Version()])], shout, 0, '']);
  const dir = project(t, { 'a.js': 'console.log(VERSION, "quiet")' });
  assert.equal((await buildAndRun(dir, { entry: './a.js', plugins })).stdout, '7 LOUD\n');
  assert.throws(() => bundleSync({ ...tiny, plugins }), /config\.plugins\[1\]\[1\] returned a promise/);
  await failsWith({ ...tiny, plugins: ['html'] }, 'INVALID_CONFIG', /config\.plugins\[0\]/);
  await failsWith({ ...tiny, plugins: [new rsbundle.BannerPlugin({ baner: 'x' })] }, 'INVALID_CONFIG', /baner/);
});

test('a bad option of a plugin is named by its path', async () => {
  const { BannerPlugin, CopyPlugin, IgnorePlugin } = rsbundle;
  for (const [plugin, message] of [
    [new BannerPlugin({ banner: 'x', foter: true }), /BannerPlugin options\.foter .*\nDid you mean "footer"/],
    [new BannerPlugin({ banner: 'x', test: [/js/, 5] }), /BannerPlugin options\.test\[1\] must be/],
    [new BannerPlugin(null), /BannerPlugin options\.banner must be/],
    [new IgnorePlugin({ resourceRegExp: /a/, contextRegExp: 'moment' }), /IgnorePlugin options\.contextRegExp must be/],
    [new CopyPlugin({ patterns: ['a', { from: 'b', toType: 'folder' }] }), /CopyPlugin patterns\[1\]\.toType must be/],
  ]) {
    await failsWith({ ...tiny, plugins: [plugin] }, 'INVALID_CONFIG', message);
  }
});

test('the config is left as it was', async () => {
  const { DefinePlugin, MiniCssExtractPlugin, TerserPlugin } = rsbundle;
  const create = () => ({
    ...tiny,
    define: {},
    output: { clean: true },
    optimization: { minimizer: [new TerserPlugin()] },
    plugins: [new DefinePlugin({ A: 1 }), new MiniCssExtractPlugin()],
  });
  const config = create();
  await bundle(config);
  assert.deepEqual(config, create());
});

test('entry may be a function', async (t) => {
  const dir = project(t, { 'a.js': 'console.log("a")' });
  const { file } = await build(dir, { entry: async () => ({ app: './a.js' }) });
  assert.equal(path.basename(file), 'app.cjs');
  assert.equal(await runNode([file]), 'a\n');
  const cause = new Error('no pages');
  await assert.rejects(bundle({ entry: () => Promise.reject(cause) }), { cause, message: /config\.entry failed/ });
});

test('ignoreWarnings filters by message, by module and by function', async () => {
  const config = { entry: './src/a.js', virtual: { './src/a.js': 'try { require("gone") } catch {}' } };
  const count = async (...ignoreWarnings) => (await bundle({ ...config, ignoreWarnings })).warnings.length;
  assert.equal(await count(/other/, { module: /b\.js/ }, { module: /a\.js/, message: /other/ }, () => false), 1);
  for (const rule of [/gone/, { module: /^\.\/src\/a/, message: /gone/ }, ({ message }) => message.includes('gone')]) {
    assert.equal(await count(rule), 0);
  }
  await failsWith({ ...config, ignoreWarnings: ['gone'] }, 'INVALID_CONFIG', /ignoreWarnings/);
});
