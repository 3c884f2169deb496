// Real loaders from npm.
'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { describe, test } = require('node:test');
const { TraceMap, originalPositionFor, sourceContentFor } = require('@jridgewell/trace-mapping');
const { assertMentions, onlyError, printed } = require('./support/outcome.js');
const { build, buildAndRun, inMode, project } = require('./support/project.js');
const { assertLikeWebpack } = require('./support/webpack.js');

const modules = ['node_modules', path.resolve(__dirname, '../node_modules')];
const withRules = (rules, more) => ({
  module: { rules },
  resolveLoader: { modules },
  ...more,
  resolve: { modules, ...more?.resolve },
});
const likeWebpack = (t, files, rules, more) =>
  assertLikeWebpack(t, files, { modes: ['min'], config: withRules(rules, more) });

async function buildFiles(t, files, rules, more) {
  const entry = `./${Object.keys(files)[0]}`;
  return (await build(project(t, files), inMode('cjs', { entry, ...withRules(rules, more) }))).result;
}

/** The file and the text from which the first `needle` in `code` came. */
function originOf(needle, code, map) {
  assert.ok(code.includes(needle), `${needle} is not in:\n${code}`);
  const lines = code.slice(0, code.indexOf(needle)).split('\n');
  const trace = new TraceMap(map);
  const { source, line, column } = originalPositionFor(trace, { line: lines.length, column: lines.at(-1).length });
  assert.ok(source, `${needle} maps to nothing`);
  return `${source}: ${sourceContentFor(trace, source).split('\n')[line - 1].slice(column)}`;
}

const textOf = (result, name) => String(result.files.find((file) => file.fileName === name).source);
const placeOf = ({ file, line, column }) => `${path.basename(file)}:${line}:${column}`;

describe('babel-loader', () => {
  const shout = () => ({
    visitor: {
      StringLiteral({ node }) {
        if (node.value === 'quiet') Object.assign(node, { value: 'LOUD', extra: undefined });
      },
    },
  });
  const presets = [
    [require.resolve('@babel/preset-env'), { targets: 'ie 11' }],
    require.resolve('@babel/preset-react'),
  ];
  const babel = {
    test: /\.jsx?$/,
    exclude: /node_modules/,
    loader: 'babel-loader',
    options: { presets, plugins: [shout] },
  };
  const app = {
    'main.js': `import { Label } from './label.jsx';
      const React = { createElement: (type, props, ...children) => ({ type, props, children }) };
      console.log(JSON.stringify(<b {...{ id: 1 }}>{new Label().text ?? 'none'}</b>));
      import('./label.jsx').then((lazy) => console.log(lazy.Label === Label));`,
    'label.jsx': `export class Label {\n  text = 'quiet';\n  marked = () => 'here';\n}`,
  };

  test('preset-env, preset-react and a custom plugin', async (t) => {
    const { stdout } = await likeWebpack(t, app, [babel]);
    assert.match(stdout, /LOUD/);
  });

  test('its map is composed into the bundle’s', async (t) => {
    for (const minimize of [false, true]) {
      const { code, map } = await buildFiles(t, app, [babel], { devtool: 'source-map', optimization: { minimize } });
      assert.equal(originOf(/["'`]here/.exec(code)[0], code, map), `../label.jsx: 'here';`);
    }
  });

  test('a config file is watched, and cacheDirectory works', async (t) => {
    const dir = project(t, { ...app, 'babel.config.json': { presets } });
    const options = { cwd: dir, cacheDirectory: path.join(dir, 'cache') };
    const config = { entry: './main.js', ...withRules([{ ...babel, options }]) };
    const [first, second] = [await buildAndRun(dir, config), await buildAndRun(dir, config)];
    assert.equal(first.stdout, second.stdout);
    assert.equal(fs.readdirSync(options.cacheDirectory).length, 2);
    assert.ok(second.result.watchFiles.includes(path.join(dir, 'babel.config.json')));
  });

  test('a syntax error has its position', async (t) => {
    const error = await onlyError(buildFiles(t, { 'main.js': 'let a;\nlet b = ;' }, [babel]), 'LOADER_ERROR');
    assert.equal(placeOf(error), 'main.js:2:8');
    assertMentions(error, 'babel-loader', 'Unexpected token');
  });

  test('the real ts-loader runs when babel-loader takes its result', async (t) => {
    const files = {
      'main.ts': `import { Kind } from './kind';\nconst text: string = 'quiet';\nconsole.log(text, Kind.B, 'here');`,
      'kind.ts': `export const enum Kind { A, B }`,
      'tsconfig.json': {
        compilerOptions: { module: 'esnext', target: 'es2020', sourceMap: true, lib: ['es5'], types: [] },
      },
    };
    const rules = [{ test: /\.ts$/, use: [{ loader: 'babel-loader', options: { plugins: [shout] } }, 'ts-loader'] }];
    const config = { entry: './main.ts', devtool: 'source-map', ...withRules(rules) };
    const { stdout, result } = await buildAndRun(project(t, files), inMode('cjs', config));
    assert.equal(stdout, 'LOUD 1 here\n');
    assert.equal(originOf(/["']here/.exec(result.code)[0], result.code, result.map), `../main.ts: 'here');`);
    assert.deepEqual(
      result.warnings.map(({ code }) => code),
      ['TYPES_NOT_CHECKED'],
    );
  });
});

describe('stylesheet compilers', () => {
  const sass = { test: /\.scss$/, use: ['css-loader', 'sass-loader'] };
  const extracted = (rule) => ({ ...rule, use: ['mini-css-extract-plugin/loader', ...rule.use] });

  test('sass-loader resolves partials, packages and aliases', async (t) => {
    const files = {
      'main.js': `import css from './a.scss'; console.log(css.replace(/\\s+/g, ' ').trim());`,
      'a.scss': `@use 'parts/size'; @use 'theme'; @use 'skin/extra'; a { width: size.$wide * $scale; color: theme.$ink; }`,
      'parts/_size.scss': '$wide: 10px;',
      'node_modules/theme/package.json': { sass: 'main.scss' },
      'node_modules/theme/main.scss': '$ink: red;',
      'node_modules/theme/_extra.scss': 'b { top: 0 }',
    };
    const options = { additionalData: '@use "sass:math"; $scale: 2;', api: 'modern-compiler' };
    const rules = [{ test: /\.scss$/, type: 'asset/source', loader: 'sass-loader', options }];
    const { result } = await likeWebpack(t, files, rules, {
      mode: 'development',
      resolve: { alias: { skin: 'theme' } },
    });
    assert.ok(result.watchFiles.some((file) => file.endsWith('_size.scss')));
  });

  test('a chain that ends in sass-loader is CSS', async (t) => {
    const files = { 'main.js': `import './a.scss';`, 'a.scss': 'a { b { color: red } }' };
    const result = await buildFiles(t, files, [{ test: /\.scss$/, loader: 'sass-loader' }]);
    assert.match(textOf(result, 'main.css'), /a b\s*\{/);
  });

  test('maps lead through postcss-loader and sass-loader to the partial', async (t) => {
    const files = {
      'main.js': `import './a.scss';`,
      'a.scss': `@use 'part';\n\n.own { top: 0 }`,
      '_part.scss': `$ink: red;\n\n.part { color: $ink; user-select: none }`,
    };
    const postcssOptions = { plugins: [require('autoprefixer')({ overrideBrowserslist: 'safari 12' })] };
    const use = ['css-loader', { loader: 'postcss-loader', options: { postcssOptions } }, 'sass-loader'];
    const result = await buildFiles(t, files, [extracted({ ...sass, use })], {
      mode: 'development',
      devtool: 'source-map',
    });
    const [css, map] = [textOf(result, 'main.css'), textOf(result, 'main.css.map')];
    assert.match(css, /-webkit-user-select/);
    assert.match(originOf('.part', css, map), /^\.\.\/_part\.scss: \.part/);
    assert.match(originOf('.own', css, map), /^\.\.\/a\.scss: \.own/);
  });

  test("Sass's errors and warnings point into the partial", async (t) => {
    const files = {
      'main.js': `import './a.scss';`,
      'a.scss': `@use 'part';`,
      '_part.scss': `a {\n  top: $absent;\n}`,
    };
    const error = await onlyError(buildFiles(t, files, [sass]), 'LOADER_ERROR');
    assert.deepEqual([placeOf(error), error.message], ['_part.scss:2:7', 'sass-loader: Undefined variable.']);
    const { warnings } = await buildFiles(t, { ...files, '_part.scss': `@warn 'careful';` }, [sass]);
    assert.deepEqual(
      warnings.map(({ code }) => code),
      ['LOADER_WARNING'],
    );
    assertMentions(warnings[0], 'sass-loader', 'careful');
  });

  test('less-loader, with imports, options and an error', async (t) => {
    const files = {
      'main.js': `import './a.less';`,
      'a.less': `@import 'theme/vars'; @ink: red; a { color: @ink; .wide() }`,
      'node_modules/theme/vars.less': `.wide() { width: (2px * 3) }`,
    };
    const less = { loader: 'less-loader', options: { lessOptions: { modifyVars: { ink: 'green' } } } };
    const rules = [extracted({ test: /\.less$/, use: ['css-loader', less] })];
    assert.match(textOf(await buildFiles(t, files, rules), 'main.css'), /color: green;\s*width: 6px/);
    const error = await onlyError(
      buildFiles(t, { ...files, 'a.less': 'a {\n  top: @absent;\n}' }, rules),
      'LOADER_ERROR',
    );
    assert.equal(placeOf(error), 'a.less:2:7');
    assertMentions(error, 'less-loader', '@absent');
  });

  test('postcss-loader reads its config file, and reaches imports as importLoaders says', async (t) => {
    const files = {
      'main.js': `import './a.css';`,
      'a.css': `@import './b.css'; a { color: brand }`,
      'b.css': `b { color: brand }`,
      'postcss.config.js': `module.exports = { plugins: [{ postcssPlugin: 'brand', Declaration(d) { d.value = d.value.replace('brand', 'red'); } }] };`,
    };
    const rules = (importLoaders) => [
      extracted({ test: /\.css$/, use: [{ loader: 'css-loader', options: { importLoaders } }, 'postcss-loader'] }),
    ];
    const colours = async (count) => textOf(await buildFiles(t, files, rules(count)), 'main.css').match(/red|brand/g);
    assert.deepEqual(await colours(1), ['red', 'red']);
    assert.deepEqual(await colours(0), ['brand', 'red']);
    const error = await onlyError(buildFiles(t, { ...files, 'a.css': 'a {}\n  b { top' }, rules(0)), 'LOADER_ERROR');
    assert.match(placeOf(error), /^a\.css:2:/);
  });
});

describe('other formats', () => {
  test('yaml-loader', async (t) => {
    const files = {
      'main.js': `import all from './a.yml'; import part from './a.yml?namespace=list'; console.log(all, part);`,
      'a.yml': 'name: é\nlist: [1, 2]',
    };
    const rules = [{ test: /\.ya?ml$/, use: 'yaml-loader' }];
    await likeWebpack(t, files, rules);
    const error = await onlyError(
      buildFiles(t, { ...files, 'main.js': `import './a.yml';`, 'a.yml': 'a: 1\na: 2' }, rules),
      'LOADER_ERROR',
    );
    assert.equal(placeOf(error), 'a.yml:2:0');
  });

  const icon = { 'icon.svg': `<svg xmlns="http://www.w3.org/2000/svg"><path d="M0 0h9v9z" fill="red"/></svg>` };

  test('@svgr/webpack, beside ?url', async (t) => {
    const main = `import Icon from './icon.svg'; import url from './icon.svg?url';
      console.log(Icon({ width: 9 }).props.width, Icon({}).type, url);`;
    const rules = [
      { test: /\.svg$/, resourceQuery: /url/, type: 'asset/resource', generator: { filename: '[name][ext]' } },
      { test: /\.svg$/, issuer: /\.js$/, resourceQuery: { not: [/url/] }, use: ['@svgr/webpack'] },
    ];
    await likeWebpack(t, { 'main.js': main, ...icon }, rules, { output: { publicPath: '/' } });
  });

  test('@svgr/webpack after the real file-loader, and left out for a URL', async (t) => {
    const main = `import url, { ReactComponent } from './icon.svg';
      console.log(url, ReactComponent({}).type, require('fs').readFileSync(new URL('./icon.svg', import.meta.url), 'utf8'));`;
    const rules = [{ test: /\.svg$/, use: ['@svgr/webpack', 'file-loader?name=[name].[ext]'] }];
    assert.match(await printed(t, { 'main.js': main, ...icon }, withRules(rules)), /icon\.svg svg <svg xmlns/);
  });

  test('html-loader', async (t) => {
    const files = {
      'main.js': `import html from './a.html'; console.log(html.replace(/"[^"]*\\//, '"'));`,
      'a.html': '<img src="./icon.svg">',
      ...icon,
    };
    const output = { publicPath: '/static/', assetModuleFilename: '[name][ext]' };
    await likeWebpack(t, files, [{ test: /\.html$/, loader: 'html-loader', options: { minimize: false } }], { output });
  });

  test('source-map-loader', async (t) => {
    const original = `const text: string =\n  'here';\nconsole.log(text);`;
    const options = { fileName: 'lib.ts', compilerOptions: { sourceMap: true, inlineSources: true } };
    const { outputText, sourceMapText } = require('typescript').transpileModule(original, options);
    const files = { 'lib.js': outputText, 'lib.js.map': sourceMapText };
    const rules = [{ test: /\.js$/, enforce: 'pre', loader: 'source-map-loader' }];
    const { code, map } = await buildFiles(t, files, rules, { devtool: 'source-map' });
    assert.equal(originOf(/["']here/.exec(code)[0], code, map), `../lib.ts: 'here';`);
  });
});
