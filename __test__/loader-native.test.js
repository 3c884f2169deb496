// The loaders that rsbundle stands in for. webpack runs the real ones. The stylesheet loaders are in css-*.test.js.
'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { describe, test } = require('node:test');
const { assertMentions, onlyError, printed } = require('./support/outcome.js');
const { build, buildAndRun, project } = require('./support/project.js');
const { assertLikeWebpack } = require('./support/webpack.js');

const installed = { resolveLoader: { modules: [path.resolve(__dirname, '../node_modules')] } };
const output = { publicPath: '/static/' };
const files = {
  'main.js': `console.log(JSON.stringify([require('./img/small.png'), require('./img/big.png?v=2')].map((m) => m.default ?? ['bare', m])));`,
  'img/small.png': Buffer.from([0x89, 0x50, 0, 0xff]),
  'img/big.png': Buffer.alloc(200, 0xfe),
};
const using = (loader, options) => ({
  entry: './main.js',
  output,
  module: { rules: [{ test: /\.png$/, use: options ? { loader, options } : loader }] },
});

function listFiles(dir) {
  const names = fs.readdirSync(dir, { recursive: true }).filter((name) => name.endsWith('.png'));
  return names.sort().map((name) => [name, fs.readFileSync(path.join(dir, name), 'hex')]);
}

/** The same URLs, and the same files. */
function agrees(loader, options) {
  test(`${loader} ${require('node:util').inspect(options ?? {}, { breakLength: Infinity })}`, async (t) => {
    const { file } = await assertLikeWebpack(t, files, {
      modes: ['cjs'],
      config: { ...using(loader, options), ...installed },
    });
    assert.deepEqual(listFiles(path.dirname(file)), listFiles(path.join(file, '../../webpack')));
  });
}

describe('file-loader', () => {
  const name = '[name].[ext]';
  agrees('file-loader', { name: '[path][name].[ext][query]' });
  agrees('file-loader', { name: '[ext]/[folder]-[name].[ext]', esModule: false });
  agrees('file-loader', { name, outputPath: 'media' });
  agrees('file-loader', { name, outputPath: 'media/', publicPath: 'https://cdn.example/x' });
  agrees('file-loader', { name, emitFile: false });
  agrees('file-loader', { name: (file, query) => (query ? 'q/[name].[ext]' : `${path.basename(file)}.png`) });
  agrees('file-loader?name=[name].[ext]&esModule=false');
  // Only the real loader can do these.
  agrees('file-loader', { name, outputPath: (url) => `by/${url}`, publicPath: (url) => `/at/${url}` });
  agrees('file-loader', { name: '[1]-[name].[ext]', regExp: /(im)g/ });

  test('need not be installed, and hashes as told', async (t) => {
    assert.match(await printed(t, files, using('file-loader')), /^\["\/static\/[\da-f]{32}\.png","/);
    assert.match(
      await printed(t, files, using('file-loader', { name: '[sha1:hash:hex:7].[ext]' })),
      /\/[\da-f]{7}\.png/,
    );
  });

  test('is known by its path, and by an alias', async (t) => {
    const byPath = using('/elsewhere/node_modules/file-loader/dist/cjs.js', { name });
    const byAlias = { ...using('file', { name }), resolveLoader: { alias: { file: 'file-loader' } } };
    for (const config of [byPath, byAlias])
      assert.equal(await printed(t, files, config), '["/static/small.png","/static/big.png"]');
  });

  test('an option that needs the real one says so when that is missing', async (t) => {
    const building = build(
      project(t, { ...files, 'main.js': `import './img/big.png';` }),
      using('file-loader', { regExp: /a/ }),
    );
    assertMentions(
      await onlyError(building, 'UNSUPPORTED_OPTION'),
      'rules[0].use.options.regExp',
      'Install file-loader',
    );
  });

  test('takes the bytes that the loaders to its right give', async (t) => {
    const reverse = `module.exports = (bytes) => bytes.reverse(); module.exports.raw = true;`;
    const dir = project(t, { ...files, 'reverse.js': reverse });
    const rules = [{ test: /\.png$/, type: 'javascript/auto', use: [`file-loader?name=${name}`, './reverse.js'] }];
    await build(dir, { entry: './main.js', module: { rules } });
    assert.equal(fs.readFileSync(path.join(dir, 'dist/small.png'), 'hex'), 'ff005089');
  });
});

describe('url-loader', () => {
  const name = '[name].[ext]';
  agrees('url-loader', {});
  agrees('url-loader', { limit: 4, name, outputPath: 'media' });
  agrees('url-loader', { limit: '3', name, esModule: false });
  agrees('url-loader', { limit: false, name });
  agrees('url-loader', { mimetype: 'image/x-mine' });
  agrees('url-loader', { generator: (content) => `data:,${content.length}` });
  agrees('url-loader', { limit: 100, fallback: { loader: 'file-loader', options: { name: 'f/[name].[ext]' } } });
  agrees('url-loader?limit=100&name=[name].[ext]');
  agrees('url-loader', { encoding: 'hex' });
});

describe('raw-loader', () => {
  test('by rule and inline', async (t) => {
    const sources = {
      'main.js': `import a from './a.glsl'; import self from '!!raw-loader!./b.js'; import b from './b.js';
        console.log(JSON.stringify([a, self, b, require('./a.glsl').default, require('!raw-loader?esModule=false!./a.glsl')]));`,
      'a.glsl': '\ufeff"é"\r\n\u2028`${a}`\\',
      'b.js': `export default 1;`,
    };
    await assertLikeWebpack(t, sources, {
      config: { module: { rules: [{ test: /\.glsl$/, use: 'raw-loader' }] }, ...installed },
    });
  });

  test('a misspelt option is an error', async (t) => {
    const building = build(
      project(t, { 'main.js': `import './a.png';`, 'a.png': '' }),
      using('raw-loader', { esmodule: false }),
    );
    assertMentions(await onlyError(building, 'INVALID_CONFIG'), 'Did you mean "esModule"?');
  });
});

describe('ts-loader', () => {
  const sources = {
    'main.ts': `import { view } from './view'; const wrong: number = 'text'; console.log(wrong, view, require('./old').old);`,
    'view.tsx': `const h = (tag: string) => 'h ' + tag, g = (tag: string) => 'g ' + tag; export const view = <b />;`,
    'old.ts': `export const old: boolean = true;`,
    'tsconfig.json': { compilerOptions: { jsx: 'react', jsxFactory: 'h', module: 'esnext', target: 'es2020' } },
    'tsconfig.build.json': { extends: './tsconfig.json', compilerOptions: { jsxFactory: 'g' } },
  };
  const run = (t, options, more) =>
    buildAndRun(project(t, sources), {
      entry: './main.ts',
      module: { rules: [{ test: /\.tsx?$/, loader: 'ts-loader', options }] },
      ...more,
    });

  test('need not be installed, and says once that types are not checked', async (t) => {
    const { stdout, result } = await run(t, { compilerOptions: { declaration: false } });
    assert.equal(stdout, 'text h b true\n');
    assert.deepEqual(
      result.warnings.map(({ code }) => code),
      ['TYPES_NOT_CHECKED'],
    );
  });

  test('configFile', async (t) => {
    assert.equal((await run(t, { configFile: 'tsconfig.build.json' })).stdout, 'text g b true\n');
  });

  test('compilerOptions that change the code go to the real one', async (t) => {
    const options = { transpileOnly: true, compilerOptions: { jsxFactory: 'g' } };
    assert.equal((await run(t, options, installed)).stdout, 'text g b true\n');
    assertMentions(await onlyError(run(t, options), 'UNSUPPORTED_OPTION'), 'compilerOptions.jsxFactory');
  });
});
