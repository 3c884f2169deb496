'use strict';

// Configs in the styles that real projects use. Each is built by webpack-cli and by rsbundle, and both builds are run.

const assert = require('node:assert/strict');
const { once } = require('node:events');
const fs = require('node:fs');
const path = require('node:path');
const { after, before, describe, test } = require('node:test');
const { bundle } = require('..');
const browser = require('./support/browser.js');
const { cliProject } = require('./support/cli.js');

const PRELUDE = `
  const path = require('path');
  const webpack = require('webpack');
  const HtmlWebpackPlugin = require('html-webpack-plugin');
  const MiniCssExtractPlugin = require('mini-css-extract-plugin');
`;
const exporting = (config) => `${PRELUDE}\nmodule.exports = ${config};`;
const svg = (width) => `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="1"/>`;
const PACKAGES = {
  'src/node_modules/greet/index.js': 'module.exports = (name) => "hello " + name;',
  'src/node_modules/@scope/count/index.js': 'let count = 0; export const next = () => ++count;',
};
const PAGE_HELPERS = {
  'src/page.js': `
    export const styleOf = (className) => {
      const element = document.body.appendChild(Object.assign(document.createElement('p'), { className }));
      return getComputedStyle(element);
    };
    export const widthOf = async (src) => {
      const image = Object.assign(new Image(), { src });
      await image.decode();
      return image.naturalWidth;
    };`,
};

/** Builds into `webpack/` and `dist/`. With `sameNames`, the files must be named alike but for their hashes. */
function buildBoth(t, { config, files, args = [], sameNames }) {
  const sources = { 'package.json': { name: 'app', version: '1.2.3' }, ...PACKAGES, ...PAGE_HELPERS, ...files };
  const project = cliProject(
    t,
    { ...sources, ...(config && { 'webpack.config.js': exporting(config) }) },
    { packages: true },
  );
  project.webpack(...args);
  fs.renameSync(path.join(project.root, 'dist'), path.join(project.root, 'webpack'));
  project.build(...args);
  const names = (folder) =>
    fs
      .readdirSync(path.join(project.root, folder), { recursive: true })
      .filter((name) => !name.endsWith('.LICENSE.txt'))
      .map((name) => name.replace(/\b[\da-f]{8,}\b/g, (hash) => '#'.repeat(hash.length)))
      .sort();
  if (sameNames) assert.deepEqual(names('dist'), names('webpack'));
  return project;
}

/** Each page logs lines, of which the last is `done`. */
const PAGES = {
  "the guides' asset management": {
    config: `{
      entry: './src/index.js',
      output: { filename: 'bundle.js', path: path.resolve(__dirname, 'dist'), clean: true },
      module: { rules: [
        { test: /\\.css$/i, use: ['style-loader', 'css-loader'] },
        { test: /\\.(png|svg|jpg|jpeg|gif)$/i, type: 'asset/resource' },
        { test: /\\.(woff|woff2|eot|ttf|otf)$/i, type: 'asset/resource' },
        { test: /\\.yaml$/i, type: 'json', parser: { parse: require('yaml').parse } },
      ] },
      plugins: [new HtmlWebpackPlugin({ title: 'Assets' })],
    }`,
    files: {
      'src/index.js': `import './style.css'; import icon from './icon.svg'; import data from './data.yaml';
        import { styleOf, widthOf } from './page';
        const background = styleOf('hello').backgroundImage.slice(5, -2);
        Promise.all([icon, background].map(widthOf)).then((widths) => log(document.title, data.title, widths, 'done'));`,
      'src/style.css': '.hello { background: url("./icon.svg") }',
      'src/icon.svg': svg(7),
      'src/data.yaml': 'title: From YAML',
    },
    sameNames: true,
  },
  "the guides' `dependOn`": {
    config: `{
      mode: 'development',
      devtool: 'inline-source-map',
      devServer: { static: './dist' },
      entry: {
        index: { import: './src/index.js', dependOn: 'shared' },
        another: { import: './src/another.js', dependOn: 'shared' },
        shared: ['@scope/count'],
      },
      resolve: { modules: [path.resolve('src/node_modules'), 'node_modules'] },
      output: { filename: '[name].bundle.js' },
      optimization: { runtimeChunk: 'single' },
    }`,
    files: {
      'src/index.js': 'import { next } from "@scope/count"; log(next());',
      'src/another.js': 'import { next } from "@scope/count"; log(next(), "done");',
    },
    scripts: ['runtime', 'shared', 'index', 'another'].map((name) => `${name}.bundle.js`),
    sameNames: true,
  },
  'several entries on a page written by hand': {
    config: `{ entry: { app: './src/app.js', admin: './src/admin.js' } }`,
    files: {
      'src/app.js': 'import greet from "greet"; import { word } from "./word"; log(greet(word));',
      'src/admin.js': 'import greet from "greet"; import { word } from "./word"; log(greet(word), "done");',
      'src/word.js': 'export const word = String(1);',
    },
    scripts: ['app.js', 'admin.js'],
    sameNames: true,
  },
  'entries that share one runtime, and so their modules': {
    config: `{ entry: { app: './src/app.js', admin: './src/admin.js' }, optimization: { runtimeChunk: 'single' } }`,
    files: {
      'src/app.js': 'import { next } from "@scope/count"; log(next());',
      'src/admin.js': 'import { next } from "@scope/count"; log(next(), "done");',
    },
    scripts: ['runtime.js', 'app.js', 'admin.js'],
    sameNames: true,
  },
  "the guides' caching": {
    config: `{
      output: { filename: '[name].[contenthash].js', clean: true },
      plugins: [new HtmlWebpackPlugin({ title: 'Caching' })],
      optimization: {
        moduleIds: 'deterministic',
        runtimeChunk: 'single',
        splitChunks: { cacheGroups: { vendor: { test: /[\\\\/]node_modules[\\\\/]/, name: 'vendors', chunks: 'all', enforce: true } } },
      },
    }`,
    files: {
      'src/index.js': `import greet from 'greet';
        import(/* webpackChunkName: "print", webpackPrefetch: true */ './print').then((m) => log(greet(m.default), 'done'));`,
      'src/print.js': 'export default "print";',
    },
    sameNames: true,
  },
  'webpack-merge, with common and production files': {
    args: ['--config', 'config/webpack.prod.js'],
    files: {
      'config/webpack.common.js': exporting(`{
        entry: ['./src/polyfill.js', './src/index.js'],
        output: { path: path.resolve(__dirname, '../dist'), publicPath: '/', assetModuleFilename: 'images/[hash][ext][query]' },
        resolve: { extensions: ['*', '.js', '.jsx'], alias: { '@': path.resolve(__dirname, '../src') }, fallback: { fs: false } },
        module: { rules: [
          { test: /\\.jsx?$/, exclude: /node_modules/, use: ['babel-loader'] },
          { test: /\\.svg$/, type: 'asset/resource' },
        ] },
        plugins: [
          new (require('clean-webpack-plugin').CleanWebpackPlugin)(),
          new webpack.ProgressPlugin(),
          new HtmlWebpackPlugin({ template: './src/template.html', filename: 'index.html', inject: 'body', hash: true }),
        ],
      }`),
      'config/webpack.prod.js': exporting(`require('webpack-merge').merge(require('./webpack.common.js'), {
        mode: 'production',
        devtool: false,
        bail: true,
        cache: { type: 'filesystem', cacheDirectory: path.resolve('cache'), buildDependencies: { config: [__filename] } },
        stats: { children: false, modules: false, colors: true },
        output: { filename: 'js/[name].[chunkhash:8].bundle.js' },
        module: { rules: [{ test: /\\.(sa|sc|c)ss$/, use: [
          MiniCssExtractPlugin.loader,
          { loader: 'css-loader', options: { importLoaders: 1, sourceMap: false, modules: false } },
          'sass-loader',
        ] }] },
        plugins: [new MiniCssExtractPlugin({ filename: 'styles/[name].[contenthash].css', chunkFilename: '[id].css' })],
        optimization: {
          minimize: true,
          minimizer: [new (require('css-minimizer-webpack-plugin'))({ parallel: false }), '...'],
          runtimeChunk: { name: 'runtime' },
        },
        performance: { hints: false, maxEntrypointSize: 512000, maxAssetSize: 512000 },
      })`),
      '.babelrc': { presets: ['@babel/preset-env', ['@babel/preset-react', { pragma: 'h' }]] },
      'src/template.html':
        '<!DOCTYPE html><html><head><title>Merged</title></head><body><div id="root">root</div></body></html>',
      'src/polyfill.js': 'window.h = (tag) => tag;',
      'src/index.js': `import '@/main.scss'; import fs from 'fs'; import View from './View'; import { styleOf, widthOf } from './page';
        widthOf(styleOf('a-b').backgroundImage.slice(5, -2)).then((width) => log(root.textContent, View, fs, width, 'done'));`,
      'src/View.jsx': 'export default <main />;',
      'src/main.scss': '.a { &-b { background: url("./icon.svg?v=2") } }',
      'src/icon.svg': svg(9),
    },
    sameNames: true,
  },
  'several pages with `splitChunks: { chunks: "all" }`': {
    config: `{
      entry: Object.fromEntries(['index', 'about'].map((name) => [name, './src/' + name])),
      output: { filename: '[name]/bundle.js?v=[fullhash:8]', chunkFilename: 'chunks/[id].js' },
      optimization: { splitChunks: { chunks: 'all', minSize: 0 } },
      plugins: [
        new HtmlWebpackPlugin({ chunks: ['index'] }),
        new HtmlWebpackPlugin({ chunks: ['about'], filename: 'about/index.html' }),
      ],
    }`,
    files: {
      'src/index.js': 'import greet from "greet"; import("./lazy").then((m) => log(greet(m.word), "done"));',
      'src/about.js': 'import greet from "greet"; import("./lazy").then((m) => log(greet("about"), m.word, "done"));',
      'src/lazy.js': 'export const word = "lazy";',
    },
    pages: ['', 'about/'],
  },
  'a chunk for each package, and one stylesheet': {
    config: `{
      output: { filename: (data) => (data.chunk.name === 'main' ? 'app.js' : 'lib/[name].js'), chunkFilename: '[name].js' },
      module: { rules: [{ test: /\\.css$/, use: [MiniCssExtractPlugin.loader, 'css-loader'] }] },
      plugins: [new HtmlWebpackPlugin(), new MiniCssExtractPlugin()],
      optimization: {
        runtimeChunk: { name: (entrypoint) => 'runtime-' + entrypoint.name },
        splitChunks: {
          chunks: 'all', maxInitialRequests: Infinity, minSize: 0,
          cacheGroups: {
            default: false,
            styles: { name: 'styles', type: 'css/mini-extract', chunks: 'all', enforce: true },
            vendor: {
              test: /[\\\\/]node_modules[\\\\/]/,
              name: (module) => 'npm.' + module.context.match(/[\\\\/]node_modules[\\\\/](.*?)([\\\\/]|$)/)[1].replace('@', ''),
            },
          },
        },
      },
    }`,
    files: {
      'src/index.js': `import greet from 'greet'; import { next } from '@scope/count'; import './a.css'; import { styleOf } from './page';
        import(/* webpackChunkName: "late" */ './late').then(() => log(greet(next()), styleOf('a').top, styleOf('b').top, 'done'));`,
      'src/late.js': 'import "./b.css"; log("late");',
      'src/a.css': '.a { top: 1px }',
      'src/b.css': '.b { top: 2px }',
    },
    sameNames: true,
  },
  'in the manner of Create React App': {
    args: ['--env', 'production'],
    config: `(env) => ({
      target: ['browserslist'],
      stats: 'errors-warnings',
      mode: env.production ? 'production' : 'development',
      devtool: 'source-map',
      entry: path.resolve('src/index.js'),
      output: {
        pathinfo: false,
        filename: 'static/js/[name].[contenthash:8].js',
        chunkFilename: 'static/js/[name].[contenthash:8].chunk.js',
        assetModuleFilename: 'static/media/[name].[hash][ext]',
        publicPath: '/',
        devtoolModuleFilenameTemplate: (info) => path.relative('src', info.absoluteResourcePath),
      },
      infrastructureLogging: { level: 'none' },
      optimization: { minimizer: [new (require('terser-webpack-plugin'))({ parallel: false, terserOptions: {
        parse: { ecma: 8 },
        compress: { ecma: 5, warnings: false, comparisons: false, inline: 2, drop_console: false },
        mangle: { safari10: true },
        keep_classnames: false,
        output: { ecma: 5, comments: false, ascii_only: true },
      } })] },
      resolve: { modules: ['node_modules', path.resolve('src')], extensions: ['.web.js', '.mjs', '.js', '.json', '.jsx'] },
      module: {
        strictExportPresence: true,
        rules: [
          { test: /\\.m?js$/, resolve: { fullySpecified: false } },
          { oneOf: [
            { test: [/\\.svg$/], type: 'asset', parser: { dataUrlCondition: { maxSize: 10000 } } },
            { test: /\\.(js|mjs|jsx)$/, include: path.resolve('src'), loader: require.resolve('babel-loader'),
              options: { babelrc: false, configFile: false, compact: true, presets: [require.resolve('@babel/preset-react')] } },
            { test: /\\.css$/, exclude: /\\.module\\.css$/, sideEffects: true, use: [
              { loader: MiniCssExtractPlugin.loader, options: {} },
              { loader: require.resolve('css-loader'), options: { importLoaders: 1, modules: { mode: 'icss' } } },
              { loader: require.resolve('postcss-loader'), options: { postcssOptions: { config: false, plugins: ['autoprefixer'] } } },
            ] },
            { test: /\\.module\\.css$/, use: [MiniCssExtractPlugin.loader, { loader: require.resolve('css-loader'), options: {
              modules: { mode: 'local', namedExport: false, getLocalIdent: (context, _, name) => path.basename(context.resourcePath)[0] + '_' + name },
            } }] },
            { exclude: [/^$/, /\\.(js|mjs|jsx|ts|tsx)$/, /\\.html$/, /\\.json$/], type: 'asset/resource' },
          ] },
        ],
      },
      plugins: [
        new HtmlWebpackPlugin({ inject: true, template: 'public/index.html', minify: { removeComments: true, collapseWhitespace: true, minifyJS: true } }),
        new webpack.DefinePlugin({ 'process.env': { NODE_ENV: '"production"', PUBLIC_URL: '""', REACT_APP_KEY: '"key"' } }),
        new MiniCssExtractPlugin({ filename: 'static/css/[name].[contenthash:8].css' }),
        new webpack.IgnorePlugin({ resourceRegExp: /^\\.\\/locale$/, contextRegExp: /moment$/ }),
      ],
      performance: false,
    })`,
    files: {
      '.browserslistrc': '>0.2%\nnot dead\nnot op_mini all',
      'public/index.html': '<!DOCTYPE html><html><head><!-- gone --><title>App</title></head><body></body></html>',
      'src/index.js': `import './index.css'; import styles from './App.module.css'; import logo from './logo.svg'; import notes from './notes.md';
        import { where } from 'platform'; import { styleOf } from 'page';
        log(where, styles.title, styleOf(styles.title).top, styleOf('').left, logo.slice(0, 18), process.env.REACT_APP_KEY, process.env.NONE);
        fetch(notes).then((response) => response.text()).then((text) => log(text, 'done'));`,
      'src/platform.web.js': 'export const where = "web";',
      'src/platform.js': 'export const where = "native";',
      'src/index.css': 'p { left: 3px }',
      'src/App.module.css': '.title { top: 4px }',
      'src/logo.svg': svg(1),
      'src/notes.md': '# Notes',
    },
    sameNames: true,
  },
  'an older site, with globals and the older loaders': {
    config: `{
      context: path.join(__dirname, 'src'),
      target: ['web', 'es5'],
      entry: { site: ['./site.js', './site.less'] },
      output: { path: path.join(__dirname, 'dist'), filename: './js/[name].min.js', publicPath: '/', environment: { arrowFunction: false, const: false } },
      externals: { json: 'JSON' },
      module: {
        noParse: /legacy/,
        rules: [
          { test: /\\.less$/, use: [{ loader: MiniCssExtractPlugin.loader, options: { publicPath: '../' } }, { loader: 'css-loader', options: { esModule: false } }, 'less-loader'] },
          { test: /\\.svg$/, type: 'javascript/auto', loader: 'url-loader', options: { limit: 10, name: 'img/[name].[ext]', esModule: false } },
          { test: /\\.txt$/, use: 'raw-loader' },
        ],
      },
      plugins: [
        new webpack.ProvidePlugin({ $: 'greet', 'window.jQuery': 'greet' }),
        new webpack.optimize.LimitChunkCountPlugin({ maxChunks: 1 }),
        new MiniCssExtractPlugin({ filename: 'css/[name].css' }),
        new (require('copy-webpack-plugin'))({ patterns: [{ from: 'index.html' }, { from: 'gone', noErrorOnMissing: true }] }),
      ],
    }`,
    files: {
      'src/index.html': '<link rel="stylesheet" href="css/site.css"><body><script src="js/site.min.js"></script>',
      'src/site.js': `var page = require('./page');
        log($('a'), window.jQuery('b'), require('json').stringify(1), require('./legacy'), require('./a.txt').default, require('./icon.svg'));
        require.ensure([], function (require) {
          page.widthOf(page.styleOf('a').backgroundImage.slice(5, -2)).then(function (width) { log(require('./late'), width, 'done'); });
        });`,
      'src/late.js': 'module.exports = "late";',
      'src/legacy.js': 'module.exports = "legacy"; if (window.never) require("not-installed");',
      'src/a.txt': 'text',
      'src/site.less': '@icon: "./icon.svg"; .a { background: url(@icon) }',
      'src/icon.svg': svg(5),
    },
    sameNames: true,
  },
  'a development config with hot replacement': {
    config: `{
      mode: 'development',
      devtool: 'cheap-module-source-map',
      entry: () => Promise.resolve('./src/index.ts'),
      resolve: { extensions: ['.ts', '.js'], plugins: [new (require('tsconfig-paths-webpack-plugin'))({ extensions: ['.js'] })] },
      module: { rules: [
        { test: /\\.ts$/, loader: 'ts-loader', options: { transpileOnly: true } },
        { test: /\\.css$/, use: ['style-loader', { loader: 'css-loader', options: { modules: true, sourceMap: true } }] },
      ] },
      plugins: [new HtmlWebpackPlugin(), new webpack.HotModuleReplacementPlugin(), new webpack.NoEmitOnErrorsPlugin()],
      optimization: { removeAvailableModules: false, removeEmptyChunks: false, splitChunks: false },
      watchOptions: { ignored: /node_modules/ },
      ignoreWarnings: [/Failed to parse source map/],
      devServer: { hot: true, compress: true, client: { overlay: false }, proxy: [{ context: ['/api'], target: 'http://127.0.0.1:1' }] },
    }`,
    files: {
      'tsconfig.json': {
        compilerOptions: { target: 'es2020', module: 'esnext', baseUrl: '.', paths: { '~/*': ['src/*'] } },
      },
      'src/index.ts': `import * as styles from './a.css'; import { styleOf } from '~/page';
        class Point { x: number; constructor(public y = 1) {} }
        module.hot?.accept();
        log(styleOf(styles.box).top, Object.keys(new Point()), 'done');`,
      'src/a.css': '.box { top: 6px }',
    },
    sameNames: true,
  },
};

describe('in a browser', { skip: browser.skip }, () => {
  let chromium;
  before(async () => (chromium = await browser.launch()));
  after(() => chromium.close());

  async function visit(t, folder, { scripts, pages = [''] }) {
    const express = require('express');
    const byHand = (_, response) => response.send(scripts?.map((src) => `<script src="${src}"></script>`).join(''));
    const server = express().use(express.static(folder)).get('/', byHand).listen(0, '127.0.0.1');
    await once(server, 'listening');
    t.after(() => server.close().closeAllConnections());
    const lines = [];
    for (const name of pages) {
      const { page, linesUntil } = await browser.open(t, chromium, 'about:blank');
      await page.addInitScript('globalThis.log = (...values) => lines.push(...values);');
      await page.goto(`http://127.0.0.1:${server.address().port}/${name}`);
      lines.push(await linesUntil('done'));
    }
    return lines;
  }

  for (const [title, example] of Object.entries(PAGES)) {
    test(title, async (t) => {
      const { root } = buildBoth(t, example);
      const expected = await visit(t, path.join(root, 'webpack'), example);
      assert.deepEqual(await visit(t, path.join(root, 'dist'), example), expected);
    });
  }
});

/** `use` is a script, in which `out` is the output folder. */
const PROGRAMS = {
  'serverless functions': {
    config: `{
      target: 'node18',
      mode: 'production',
      entry: { 'api/hello': './src/hello.js', 'api/bye': './src/bye.js' },
      output: { libraryTarget: 'commonjs2', filename: '[name].js', sourceMapFilename: '[file].map' },
      devtool: 'nosources-source-map',
      externals: [/^aws-sdk/, { sharp: 'commonjs sharp' }, ({ request }, done) => (request === 'react' ? done(null, 'commonjs react') : done())],
      resolve: { symlinks: false, cacheWithContext: false, mainFields: ['main', 'module'] },
      plugins: [new webpack.IgnorePlugin({ resourceRegExp: /^pg-native$/ })],
      optimization: { minimize: false, nodeEnv: false },
    }`,
    files: {
      'src/hello.js': `import greet from 'greet'; import { version } from 'react'; import { sep } from 'node:path';
        let native; try { native = require('pg-native'); } catch (error) { native = error.code; }
        export const handler = () => [greet(sep), version, native, process.env.NODE_ENV];`,
      'src/bye.js': 'import greet from "greet"; export const handler = () => greet("bye");',
    },
    // Each function is deployed alone.
    use: `for (const name of ['hello', 'bye']) {
      require('fs').copyFileSync(out + '/api/' + name + '.js', name + '.js');
      console.log(require('./' + name + '.js').handler());
    }`,
    sameNames: true,
  },
  'an editor extension': {
    config: `[{
      target: 'node',
      mode: 'none',
      entry: './src/extension.ts',
      output: { filename: 'extension.js', libraryTarget: 'commonjs2', devtoolModuleFilenameTemplate: '../[resource-path]' },
      externals: { vscode: 'commonjs os' },
      resolve: { extensions: ['.ts', '.js'] },
      module: { rules: [{ test: /\\.ts$/, exclude: /node_modules/, use: [{ loader: 'ts-loader', options: { transpileOnly: true } }] }] },
      devtool: 'nosources-source-map',
      infrastructureLogging: { level: 'log' },
      node: { __dirname: true },
    }]`,
    files: {
      'tsconfig.json': { compilerOptions: { module: 'Node16', target: 'ES2022', sourceMap: true } },
      'src/extension.ts':
        'import * as vscode from "vscode"; export function activate(): unknown { return [vscode.EOL, __dirname]; }',
    },
    use: `console.log(require(out + '/extension.js').activate());
      console.log(JSON.parse(require('fs').readFileSync(out + '/extension.js.map')).sources.some((name) => /^\\.\\.\\/(\\.\\/)?src\\/extension\\.ts$/.test(name)));`,
    sameNames: true,
  },
  'a library in several formats': {
    config: `[
      { output: { filename: 'index.cjs', library: { type: 'commonjs2', export: 'default' } }, externalsType: 'commonjs' },
      { output: { filename: 'index.mjs', module: true, library: { type: 'module' }, chunkFormat: 'module', environment: { module: true } },
        experiments: { outputModule: true }, externalsType: 'module' },
      { entry: { widget: './src/index.js' }, externals: {},
        output: { library: ['Kit', '[name]'], libraryTarget: 'umd', globalObject: "typeof self !== 'undefined' ? self : this", auxiliaryComment: 'Kit' } },
    ].map((config) => ({ mode: 'production', externals: ['os'], resolve: { fallback: { os: false } }, ...config }))`,
    files: { 'src/index.js': 'import os from "os"; export const eol = os.EOL; export default (a) => a * 2;' },
    use: `console.log(require(out + '/index.cjs')(2));
      const scope = {};
      require('vm').runInNewContext(require('fs').readFileSync(out + '/widget.js', 'utf8'), scope);
      console.log(scope.Kit.widget.default(3));
      import(require('url').pathToFileURL(out + '/index.mjs')).then((library) => console.log(library.eol, library.default(4)));`,
    sameNames: true,
  },
  'a server, with only `externalsPresets`': {
    config: `{
      externalsPresets: { node: true },
      externals: [require('webpack-node-externals')({ allowlist: [/^lodash-es/] })],
      node: { __dirname: false, __filename: false, global: true },
      resolve: { alias: { [path.resolve('src/settings.js')]: path.resolve('src/settings.prod.js') } },
    }`,
    files: {
      'src/index.js': `import path from 'path'; import express from 'express'; import chunk from 'lodash-es/chunk'; import settings from './settings.js';
        console.log(path.basename(__filename), express === __non_webpack_require__('express'), chunk([1, 2], 1), settings, global === globalThis);`,
      'src/settings.js': 'export default "local";',
      'src/settings.prod.js': 'export default "live";',
    },
    use: `require(out + '/main.js');`,
    sameNames: true,
  },
};

describe('in Node', () => {
  for (const [title, example] of Object.entries(PROGRAMS)) {
    test(title, (t) => {
      const project = buildBoth(t, example);
      project.write({ 'use.js': `const out = require('path').resolve(process.argv[2]);\n${example.use}` });
      assert.equal(project.run('use.js', 'dist'), project.run('use.js', 'webpack'));
    });
  }
});

describe('the migration page', () => {
  const page = fs.readFileSync(path.join(__dirname, '../docs/migrating-from-webpack.md'), 'utf8');
  const { definitions, ...topLevel } = require('webpack/schemas/WebpackOptions.json');
  const SCHEMAS = {
    'Top level': topLevel,
    '`entry.*`': definitions.EntryDescription,
    '`output`': definitions.Output,
    '`output.library`': definitions.LibraryOptions,
    '`resolve`': definitions.ResolveOptions,
    '`module`': definitions.ModuleOptions,
    '`optimization`': definitions.Optimization,
    '`optimization.splitChunks`': definitions.OptimizationSplitChunksOptions,
    '`optimization.splitChunks.cacheGroups.*`': definitions.OptimizationSplitChunksCacheGroup,
    '`externalsPresets`': definitions.ExternalsPresets,
    '`node`': definitions.NodeOptions,
    '`experiments`': definitions.Experiments,
  };
  // For any other key, a wrong value is enough to tell whether it is read.
  const VALUES = { chunkFormat: 'array-push', chunkLoading: 'jsonp', workerChunkLoading: false, scriptType: false };
  const READ_BY_CLI = ['extends', 'performance'];

  async function outcomeOf(owner, key) {
    const config = { virtual: { './a.js': '' }, entry: { '*': { import: './a.js' } }, write: false };
    owner.reduce((object, name) => (object[name] ??= {}), config)[key] = VALUES[key] ?? 'x';
    const [first] = await bundle(config).then(
      ({ warnings }) => warnings,
      ({ errors }) => errors,
    );
    if (first?.code === 'IGNORED_OPTION') return 'Ignored';
    return first?.code === 'UNSUPPORTED_OPTION' || /not a known/.test(first?.message) ? 'Refused' : 'Supported';
  }

  for (const [heading, { properties }] of Object.entries(SCHEMAS)) {
    test(`is right about every key of webpack under ${heading}`, async () => {
      const section = page.split(/^#+ /m).find((text) => text.startsWith(`${heading}\n`));
      const listed = {};
      for (const [, outcome, keys] of section.matchAll(/\*\*(\w+):\*\*([^*]*)/g)) {
        for (const [key] of keys.matchAll(/\w+/g)) listed[key] = outcome;
      }
      const owner = heading === 'Top level' ? [] : heading.slice(1, -1).split('.');
      const actual = {};
      for (const key of Object.keys(properties)) {
        actual[key] = READ_BY_CLI.includes(key) ? 'Supported' : await outcomeOf(owner, key);
      }
      assert.deepEqual(listed, actual);
    });
  }
});
