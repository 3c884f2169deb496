'use strict';

const assert = require('node:assert/strict');
const path = require('node:path');
const { describe, test } = require('node:test');
const { bundle } = require('..');
const { assertMentions, onlyError, printed } = require('./support/outcome.js');
const { build, buildAndRun, inMode, project } = require('./support/project.js');
const { assertLikeWebpack } = require('./support/webpack.js');

/** `tag.js?name=a` appends ` a` to the text, or to the string that a module exports. */
const loaders = {
  'tag.js': `module.exports = function (source) {
    const { name } = this.getOptions();
    return source.startsWith('module.exports') ? source + ' + " ' + name + '"' : 'module.exports = ' + JSON.stringify(source + ' ' + name);
  };`,
};
const tag = (name) => ({ loader: './tag.js', options: { name } });
const show = (...requests) => requests.map((request) => `console.log(require(${JSON.stringify(request)}));`).join('\n');

async function likeWebpack(t, files, rules, config) {
  const options = { modes: ['cjs', 'dev'], config: { module: { rules }, ...config } };
  return (await assertLikeWebpack(t, { ...files, ...loaders }, options)).stdout.trimEnd().split('\n');
}

describe('conditions', () => {
  const texts = { 'a.txt': 'a', 'b.txt': 'b', 'lib/c.txt': 'c', 'lib/deep/d.txt': 'd' };
  const files = { 'main.js': show('./a.txt', './b.txt', './lib/c.txt', './lib/deep/d.txt'), ...texts };
  const all = { test: /\.txt$/, ...tag('all') };

  test('regular expressions, functions, arrays, and, or and not', async (t) => {
    const lines = await likeWebpack(t, files, [
      { test: /A\.TXT$/i, ...tag('flags') },
      { test: (file) => file.endsWith('b.txt') && 1, ...tag('function') },
      { test: [/a\.txt$/, /c\.txt$/], ...tag('array') },
      { include: /lib/, exclude: /deep/, ...tag('exclude') },
      { resource: { and: [/\.txt$/, { not: [/lib/] }], or: [/b\.txt/, /c\.txt/] }, ...tag('logic') },
      { test: /(?<!lib[\\/])(?!a)\w\.txt$/, ...tag('lookaround') },
      all,
    ]);
    assert.deepEqual(lines, [
      'a all array flags',
      'b all lookaround logic function',
      'c all exclude array',
      'd all lookaround',
    ]);
  });

  test('a string is the start of the path', async (t) => {
    const dir = project(t, { ...files, ...loaders });
    const rules = [{ include: path.join(dir, 'lib'), exclude: [path.join(dir, 'lib', 'deep')], ...tag('lib') }, all];
    const { stdout } = await buildAndRun(dir, { entry: './main.js', module: { rules } });
    assert.equal(stdout, 'a all\nb all\nc all lib\nd all\n');
  });

  test('resourceQuery and resourceFragment make several modules of one file', async (t) => {
    await likeWebpack(t, { 'main.js': show('./a.txt', './a.txt?raw', './a.txt?x&raw#top', './a.txt#top'), ...texts }, [
      { resourceQuery: /raw/, ...tag('raw') },
      { resourceQuery: '?x', ...tag('prefix') },
      { test: /\.txt$/, resourceQuery: { not: [/raw/] }, ...tag('not-raw') },
      { resourceFragment: '#top', ...tag('fragment') },
    ]);
  });

  test('issuer and dependency', async (t) => {
    const sources = {
      'main.js': `import a from './a.txt'; console.log(a); ${show('./a.txt', './other.js')}`,
      'other.js': `module.exports = require('./a.txt');`,
    };
    const lines = await likeWebpack(t, { ...sources, ...texts }, [
      { test: /\.txt$/, issuer: /other\.js$/, ...tag('other') },
      { test: /\.txt$/, dependency: 'esm', ...tag('esm') },
      all,
    ]);
    assert.deepEqual(lines, ['a all esm', 'a all', 'a all other']);
  });

  test('oneOf takes the first match, and nested rules follow their parent', async (t) => {
    await likeWebpack(t, files, [
      {
        test: /\.txt$/,
        ...tag('parent'),
        oneOf: [
          { test: /a\.txt/, ...tag('first') },
          false,
          { test: /lib/, oneOf: [{ test: /deep/, ...tag('deep') }] },
          tag('rest'),
        ],
        rules: [{ test: /[ac]\.txt/, ...tag('nested') }],
      },
    ]);
  });

  test("compiler is the config's name", async (t) => {
    const rules = [
      { compiler: 'client', ...tag('client') },
      { compiler: /server/, ...tag('server') },
    ];
    const config = { name: 'server', module: { rules: [{ test: /\.txt$/, rules }] } };
    assert.equal(await printed(t, { 'main.js': show('./a.txt'), ...texts, ...loaders }, config), 'a server');
  });

  test('a file that two rules treat alike is one module', async (t) => {
    const sources = {
      'main.js': `import a from './state.js'; console.log(a === require('./state.js'), a === require('./other.js'));`,
      'other.js': `module.exports = require('./state.js');`,
      'state.js': `module.exports = {};`,
      'same.js': `module.exports = (source) => source;`,
    };
    const rules = [
      { test: /state/, use: () => [{ loader: './same.js', options: { filter: () => true } }] },
      { test: /state/, issuer: /other/, resolve: { fullySpecified: false }, parser: {} },
    ];
    const config = { module: { rules, generator: { asset: { filename: () => '[name][ext]' } } } };
    assert.equal(await printed(t, sources, config), 'true true');
  });
});

describe('use', () => {
  const files = { 'main.js': show('./a.txt', './b.txt?q'), 'a.txt': 'a', 'b.txt': 'b' };

  test('in all its forms', async (t) => {
    const named = (info) => tag(`${path.basename(info.resource)}|${info.resourceQuery}|${path.basename(info.issuer)}`);
    await likeWebpack(
      t,
      files,
      [
        { use: './tag.js?name=string' },
        { use: { loader: './tag.js', options: 'name=query' } },
        { use: ['./tag.js?{"name":"json"}', false, null, '', tag('object')] },
        { loader: './tag.js', options: 'name=loader' },
        { use: (info) => [named(info), undefined] },
        { use: [() => tag('item'), { ...tag('ident'), ident: 'mine' }] },
      ].map((rule) => ({ test: /\.txt$/, ...rule })),
    );
  });

  test('pre, normal, inline and post, and the prefixes that turn them off', async (t) => {
    const requests = ['', '!', '-!', '!!'].map((prefix) => `${prefix}./tag.js?name=i1!./tag.js?name=i2!./a.txt`);
    const lines = await likeWebpack(t, { ...files, 'main.js': show(...requests, '!./a.txt', '-!./a.txt') }, [
      { test: /\.txt$/, enforce: 'pre', ...tag('pre') },
      { test: /\.txt$/, ...tag('normal') },
      { test: /\.txt$/, enforce: 'post', ...tag('post') },
    ]);
    assert.deepEqual(lines.slice(0, 4), ['a pre normal i2 i1 post', 'a pre i2 i1 post', 'a i2 i1 post', 'a i2 i1']);
  });

  test("an inline loader needs no rule, and is found from the importer's folder", async (t) => {
    const sources = {
      'main.js': show('./sub/x.js'),
      'sub/x.js': `module.exports = require('../tag?name=up!../a.txt');`,
    };
    assert.equal(await printed(t, { ...sources, 'a.txt': 'a', ...loaders }), 'a up');
  });

  test('an entry, import() and require.context take inline loaders', async (t) => {
    const sources = {
      'main.js': `import('./tag.js?name=lazy!./d/a.txt').then((a) => console.log(a.default));
        const all = require.context('./tag.js?name=all!./d', false, /txt$/);
        console.log(all.keys().map(all));`,
      'd/a.txt': 'a',
      'prefix.js': `module.exports = (source) => 'console.log("entry");' + source;`,
    };
    await likeWebpack(t, sources, [], { entry: './prefix.js!./main.js' });
  });

  test('resolveLoader', async (t) => {
    const sources = { ...files, 'tools/shout.cjs': `module.exports = (source) => source.toUpperCase();` };
    const resolveLoader = { modules: ['tools', '...'], extensions: ['.cjs', '...'], alias: { label: './tag.js' } };
    await likeWebpack(t, sources, [{ test: /\.txt$/, use: ['label?name=x', 'shout'] }], { resolveLoader });
  });
});

describe('effects', () => {
  test('the last type wins, and !! ignores it', async (t) => {
    const files = {
      'main.js': show('./a.data', './a.data?text', '!!./tag.js?name=x!./a.data', '!!./tag.js?name=x!./b.json'),
    };
    await likeWebpack(t, { ...files, 'a.data': '{"a":1}', 'b.json': '[]' }, [
      { test: /\.data$/, type: 'json' },
      { resourceQuery: /text/, type: 'asset/source' },
    ]);
  });

  test('JSON stays JSON after a loader, unless the rule says otherwise', async (t) => {
    const files = {
      'main.js': show('./a.json', './a.json?js'),
      'a.json': '{"a":1}',
      'more.js': `module.exports = (source) => JSON.stringify({ ...JSON.parse(source), b: 2 });`,
    };
    await likeWebpack(t, files, [
      { resourceQuery: /js/, type: 'javascript/auto', ...tag('js') },
      { test: /\.json$/, loader: './more.js' },
    ]);
  });

  test('parser.parse reads other formats as JSON', async (t) => {
    const files = { 'main.js': `import data from './a.ini'; console.log(data);`, 'a.ini': 'a=1\nb=2' };
    const parse = (source) => Object.fromEntries(source.split('\n').map((line) => line.split('=')));
    await likeWebpack(t, files, [{ test: /\.ini$/, type: 'json', parser: { parse } }]);
  });

  test('a loader makes JavaScript of a stylesheet or an image', async (t) => {
    const files = { 'main.js': show('./a.css', './a.png'), 'a.css': 'a {}', 'a.png': 'png' };
    await likeWebpack(t, files, [{ test: /\.(css|png)$/, ...tag('js') }], { experiments: { css: undefined } });
  });

  test('module.generator goes by the type that a module ends up with', async (t) => {
    const files = {
      'main.js': `import names from './a.module.scss';
        console.log(names.a, new URL('./b.txt', import.meta.url).pathname.split('/').slice(-2).join('/'));`,
      'a.module.scss': '.a { top: 0 }',
      'b.txt': '',
    };
    const generator = { 'css/auto': { localIdentName: 'x-[local]' }, 'asset/resource': { filename: 'm/[base]' } };
    const rules = [
      { test: /\.scss$/, loader: require.resolve('sass-loader') },
      { test: /\.txt$/, type: 'asset/source' },
    ];
    assert.equal(await printed(t, files, { module: { generator, rules } }), 'x-a m/b.txt');
  });

  test('sideEffects overrides package.json both ways', async (t) => {
    const files = {
      'main.js': `import './pure.js'; import 'pkg'; console.log('main');`,
      'pure.js': `console.log('pure');`,
      'node_modules/pkg/package.json': { sideEffects: false },
      'node_modules/pkg/index.js': `console.log('pkg'); export {};`,
    };
    const rules = [
      { test: /pure/, sideEffects: false },
      { test: /pkg/, sideEffects: true },
    ];
    assert.equal(await printed(t, files, { module: { rules } }), 'pkg\nmain');
  });

  test('javascript/auto lets a .mjs file use require, and javascript/esm is strict', async (t) => {
    const files = {
      'main.js': `import './a.mjs'; import './strict.js';`,
      'a.mjs': `console.log(require('./b.js'));`,
      'b.js': `module.exports = 'b';`,
      'strict.js': `console.log((function () { return this; })() === undefined);`,
    };
    await likeWebpack(t, files, [
      { test: /\.mjs$/, type: 'javascript/auto' },
      { test: /strict/, type: 'javascript/esm' },
    ]);
  });

  test("a rule's resolve.extensions are tried", async (t) => {
    const files = { 'main.js': show('./a'), 'a.es6': `module.exports = 'es6';` };
    await likeWebpack(t, files, [{ test: /\.js$/, resolve: { extensions: ['.js', '.es6'] } }]);
  });

  test('noParse leaves requests as written', async (t) => {
    const files = {
      'main.js': `${show('./built.js', './built.json')}`,
      'built.js': `module.exports = 'built'; if (module.exports === '') require('./absent.js');`,
      'built.json': '[1]',
    };
    for (const noParse of [/built\.js$/, [/other/, (file) => file.endsWith('built.js')]]) {
      await assertLikeWebpack(t, files, { config: { module: { noParse } } });
    }
    assert.equal(await printed(t, files, { module: { noParse: /built/ } }), 'built\n[ 1 ]');
  });

  test('exportsPresence makes a missing export a warning, or nothing', async (t) => {
    const dir = project(t, { 'main.js': `import { b } from './a.js'; console.log(b);`, 'a.js': `export const a = 1;` });
    const outcome = async (javascript, more) => {
      const { stdout, result } = await buildAndRun(dir, {
        entry: './main.js',
        module: { parser: { javascript }, ...more },
      });
      return [stdout.trim(), ...result.warnings.map(({ code }) => code)].join(' ');
    };
    assert.equal(await outcome({ exportsPresence: 'warn' }), 'undefined MISSING_EXPORT');
    assert.equal(await outcome({}, { strictExportPresence: false }), 'undefined MISSING_EXPORT');
    assert.equal(await outcome({ reexportExportsPresence: false }), 'undefined MISSING_EXPORT');
    assert.equal(await outcome({ exportsPresence: false }), 'undefined');
    await onlyError(outcome({ exportsPresence: 'error' }, { strictExportPresence: false }), 'MISSING_EXPORT');
  });

  test("module.parser.javascript.dynamicImportMode 'eager' makes one file", async (t) => {
    const dir = project(t, { 'main.js': `import('./a.js');`, 'a.js': `console.log('a');` });
    const module = { parser: { javascript: { dynamicImportMode: 'eager' } } };
    const { stdout, result } = await buildAndRun(dir, { entry: './main.js', module });
    assert.deepEqual([stdout, result.files.length], ['a\n', 1]);
  });
});

describe('checking', () => {
  const building = (config) => bundle({ entry: './a.js', virtual: { './a.js': 'console.log(1);' }, ...config });
  const withRule = (rule) => building({ module: { rules: [{}, { oneOf: [rule] }] } });
  const at = 'config.module.rules[1].oneOf[0]';

  const invalidRules = [
    [{ tset: /a/ }, `${at}.tset`, 'Did you mean "test"?'],
    [{ loaders: ['a'] }, 'Did you mean "loader"?'],
    [{ use: { loader: 'a', option: {} } }, `${at}.use.option`, 'Did you mean "options"?'],
    [{ use: [{ options: {} }] }, `${at}.use[0].loader`],
    [{ use: 1 }, `${at}.use`],
    [{ use: 'a', loader: 'b' }, `${at}.use`],
    [{ use: 'a', options: {} }, `${at}.options`],
    [{ loader: 'style-loader!css-loader' }, '"use"'],
    [{ loader: 'a?b', options: {} }, `${at}.options`],
    [{ test: '.js' }, `${at}.test`, 'absolute path'],
    [{ include: [/a/, 3] }, `${at}.include[1]`],
    [{ test: { nor: [] } }, `${at}.test.nor`],
    [{ enforce: 'first', loader: 'a' }, '"pre" or "post"'],
    [{ type: 'assets' }, '"asset/resource"'],
    [{ parser: { dataUrlCondition: { maxSize: '8kb' } } }, `${at}.parser.dataUrlCondition.maxSize`],
    [{ generator: { fileName: 'a' } }, 'Did you mean "filename"?'],
    ['babel-loader', at, 'an object'],
  ];
  for (const [rule, ...mentions] of invalidRules) {
    test(`refuses ${require('node:util').inspect(rule, { breakLength: Infinity })}`, async () => {
      assertMentions(await onlyError(withRule(rule), 'INVALID_CONFIG'), ...mentions);
    });
  }

  test('misspelt keys of module and resolveLoader', async () => {
    assertMentions(await onlyError(building({ module: { rule: [] } }), 'INVALID_CONFIG'), 'Did you mean "rules"?');
    assertMentions(await onlyError(building({ module: { rules: {} } }), 'INVALID_CONFIG'), 'an array');
    assertMentions(await onlyError(building({ resolveLoader: { module: [] } }), 'INVALID_CONFIG'), '"modules"');
  });

  test('what could change the output is refused', async () => {
    const rules = [
      { type: 'webassembly/async' },
      { layer: 'a' },
      { resolve: { alias: { a: 'b' } } },
      { parser: { commonjs: false } },
    ];
    for (const rule of rules) assertMentions(await onlyError(withRule(rule), 'UNSUPPORTED_OPTION'), at);
  });

  test('what is harmless warns, and what real configs say anyway does not', async () => {
    const rules = [
      '...',
      false,
      { parser: { requireEnsure: false } },
      { test: /\.m?js$/, resolve: { fullySpecified: false } },
    ];
    const module = { rules, strictExportPresence: true, parser: { javascript: { exportsPresence: 'error' } } };
    assert.deepEqual((await building({ module })).warnings, []);
    const { warnings } = await building({ module: { ...module, unsafeCache: true } });
    assert.deepEqual(
      warnings.map(({ code }) => code),
      ['IGNORED_OPTION'],
    );
    assertMentions(warnings[0], 'config.module.unsafeCache');
  });

  test('a use function or a condition that throws', async () => {
    const fail = () => {
      throw new Error('no luck');
    };
    assertMentions(await onlyError(withRule({ use: fail }), 'CALLBACK_FAILED'), `${at}.use`, 'no luck');
    assertMentions(await onlyError(withRule({ test: fail, type: 'json' }), 'CALLBACK_FAILED'), 'no luck');
  });

  test('the config is left as it was', async (t) => {
    const freeze = (value) => {
      if (typeof value === 'object' && !(value instanceof RegExp)) Object.values(Object.freeze(value)).forEach(freeze);
      return value;
    };
    const dir = project(t, { 'main.js': show('./a.txt'), 'a.txt': 'a', ...loaders });
    const rules = [{ test: /\.txt$/g, use: [tag('x')], resolve: { extensions: ['.txt'] } }];
    const config = freeze(inMode('cjs', { entry: './main.js', module: { rules }, resolve: { extensions: ['.js'] } }));
    assert.equal((await build(dir, config)).result.code, (await build(dir, config)).result.code);
  });
});
