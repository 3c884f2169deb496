'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { describe, test } = require('node:test');
const { bundleSync } = require('..');
const { skip } = require('./support/browser.js');
const { assertMentions, failure, onlyError, printed } = require('./support/outcome.js');
const { build, buildAndRun, inMode, project } = require('./support/project.js');
const { buildSite, namesOf, useSites } = require('./support/styles.js');
const { assertLikeWebpack } = require('./support/webpack.js');

const bytes = Buffer.from([0x89, 0x50, 0, 0xff, 0xfe]);
const icon = `<svg xmlns="http://www.w3.org/2000/svg" width="7" height="7"><path fill="#f00" d="M0 0h7v7z"/></svg>`;
const files = {
  'main.js': `import a from './img/a.png'; import b from './img/b.svg?v=1'; console.log(a, b, require('./img/a.png'));`,
  'img/a.png': bytes,
  'img/b.svg': icon,
};
const assetsIn = (dir) =>
  fs
    .readdirSync(dir, { recursive: true })
    .filter((name) => /\.(png|svg)$/.test(name))
    .sort();

describe('like webpack', () => {
  function agrees(name, rule, { module, output, sources } = {}) {
    test(name, async (t) => {
      const config = {
        module: { rules: [{ test: /\.(png|svg)$/, ...rule }], ...module },
        output: { publicPath: '/static/', assetModuleFilename: '[name][ext]', ...output },
      };
      const { file } = await assertLikeWebpack(t, { ...files, ...sources }, { config });
      assert.deepEqual(assetsIn(path.dirname(file)), assetsIn(path.join(file, '../../webpack')));
    });
  }
  const resource = (generator) => ({ type: 'asset/resource', generator });

  agrees('asset/resource', resource());
  agrees('asset/inline', { type: 'asset/inline' });
  agrees('asset, at the limit', { type: 'asset', parser: { dataUrlCondition: { maxSize: bytes.length } } });
  agrees(
    'asset, by default',
    { type: 'asset' },
    { sources: { 'img/a.png': Buffer.alloc(8097), 'img/b.svg': Buffer.alloc(8096) } },
  );
  agrees('asset, by a function', {
    type: 'asset',
    parser: { dataUrlCondition: (content, { filename }) => content[0] === 0x89 && filename.endsWith('a.png') },
  });
  agrees('asset/source', { type: 'asset/source' }, { sources: { 'img/a.png': 'é\r\n\u2028"`\\</script>' } });
  agrees('asset/bytes', { type: 'asset/bytes' });
  agrees('placeholders', resource({ filename: 'x/[path][name]-[base][query]' }));
  agrees('[file]', resource({ filename: '[file]' }));
  agrees(
    'a function for filename',
    resource({ filename: ({ filename }) => `${path.dirname(filename)}-x/[name][ext]` }),
  );
  agrees('a function for assetModuleFilename', resource(), {
    output: { assetModuleFilename: ({ filename }) => `${filename[0]}/[base]` },
  });
  agrees('publicPath and outputPath', resource({ publicPath: 'https://cdn.example/', outputPath: 'cdn' }));
  agrees(
    'functions for them',
    resource({ publicPath: ({ filename }) => `/${filename[4]}/`, outputPath: ({ filename }) => filename[4] }),
  );
  agrees('emit: false', resource({ emit: false }));
  agrees('a MIME type', { type: 'asset/inline', generator: { dataUrl: { mimetype: 'image/x-mine' } } });
  agrees('a function for dataUrl', {
    type: 'asset/inline',
    generator: { dataUrl: (content) => `data:,${content.length}` },
  });
  agrees(
    'options by type',
    { type: 'asset' },
    {
      module: {
        parser: { asset: { dataUrlCondition: { maxSize: 9 } } },
        generator: { asset: { filename: 'all/[base]' } },
      },
    },
  );
  agrees('__webpack_public_path__', resource(), {
    sources: { 'main.js': `import './path.js'; ${files['main.js']}`, 'path.js': `__webpack_public_path__ = '/late/';` },
  });
  agrees('require.context and import()', resource(), {
    sources: {
      'main.js': `const all = require.context('./img'); console.log(all.keys().map(all));
        const name = 'a'; import('./img/' + name + '.png').then((image) => console.log(image.default));`,
    },
  });
});

describe('with no rule', () => {
  const output = { publicPath: '/' };

  test('images, fonts and media become files named by their content', async (t) => {
    const names = 'png jpg JPEG gif svg webp avif ico woff woff2 ttf otf eot mp4 webm mp3 wav'
      .split(' ')
      .map((ext) => `a.${ext}`);
    const main = names.map((name) => `console.log(require('./${name}'));`).join('');
    const dir = project(t, {
      'main.js': main,
      ...Object.fromEntries(names.map((name) => [name, Buffer.concat([bytes, Buffer.from(name)])])),
    });
    const { stdout, result } = await buildAndRun(dir, { entry: './main.js', output });
    stdout
      .trim()
      .split('\n')
      .forEach((url, index) => {
        assert.match(url, /^\/[\da-f]{20}\.\w+$/);
        assert.deepEqual(
          fs.readFileSync(path.join(dir, 'dist', url)),
          Buffer.concat([bytes, Buffer.from(names[index])]),
        );
      });
    assert.ok(result.watchFiles.includes(path.join(dir, 'a.png')));
    assert.ok(result.files.at(-1).source instanceof Uint8Array);
  });

  test('module.generator reaches them', async (t) => {
    const module = { generator: { 'asset/resource': { filename: 'm/[base]' } } };
    assert.equal(await printed(t, files, { output, module }), '/m/a.png /m/b.svg /m/a.png');
  });

  test('equal files are written once, and different ones may not share a name', async (t) => {
    const sources = {
      'main.js': `console.log(require('./a/x.png'), require('./b/x.png'));`,
      'a/x.png': 'same',
      'b/x.png': 'same',
    };
    assert.equal(namesOf((await buildSite(t, sources)).result, /png$/).length, 1);
    const clash = buildSite(t, { ...sources, 'b/x.png': 'other' }, { output: { assetModuleFilename: '[name][ext]' } });
    assertMentions(await onlyError(clash, 'OUTPUT_CONFLICT'), 'x.png');
  });

  test('[path] stays inside the output folder', async (t) => {
    const dir = project(t, { 'app/main.js': `console.log(require('../a.png'));`, 'a.png': bytes });
    const { result } = await build(path.join(dir, 'app'), {
      entry: './main.js',
      output: { assetModuleFilename: '[path][name][ext]' },
    });
    assert.deepEqual(namesOf(result, /png$/), ['_/a.png']);
  });

  test('an image that nothing uses is dropped with its module', async (t) => {
    const sources = {
      'main.js': `import { a } from 'kit'; console.log(a);`,
      'node_modules/kit/package.json': { sideEffects: false },
      'node_modules/kit/index.js': `export { default as a } from './a.png'; export { default as b } from './b.png';`,
      'node_modules/kit/a.png': 'a',
      'node_modules/kit/b.png': 'b',
    };
    assert.deepEqual(
      namesOf((await buildSite(t, sources, { output: { assetModuleFilename: '[base]' } })).result, /png$/),
      ['a.png'],
    );
  });

  test('an unknown binary file asks for a rule', async (t) => {
    const { message } = await failure(buildSite(t, { 'main.js': `import './a.xyz';`, 'a.xyz': bytes }));
    assert.match(message, /loader/);
  });

  test('import attributes ask for text or bytes', async (t) => {
    const main = `import text from './a.js' with { type: 'text' }; import data from './a.js' with { type: 'bytes' };
      console.log(text, data);`;
    assert.equal(await printed(t, { 'main.js': main, 'a.js': 'é' }), 'é Uint8Array(2) [ 195, 169 ]');
  });

  test('bundleSync, with a virtual image', () => {
    const virtual = { './main.js': `console.log(require('./a.svg'));`, './a.svg': icon };
    assert.equal(Buffer.from(bundleSync({ entry: './main.js', virtual }).files[1].source).toString(), icon);
  });
});

describe('new URL()', () => {
  const read = (request) => `require('fs').readFileSync(new URL(${request}, import.meta.url), 'utf8')`;

  for (const mode of ['cjs', 'esm', 'iife', 'dev', 'max']) {
    test(`finds any file beside a bundle for Node, in ${mode}`, async (t) => {
      const sources = {
        'main.js': `console.log(${['"./a.txt"', '`data/b c.json`', '"./code.js"', '"./a.css"', '"kit/k.bin"'].map(read)}); import('./lazy.js');`,
        'lazy.js': `console.log(${read('"./a.txt"')}, new URL('./a.txt', import.meta.url) instanceof URL);`,
        'a.txt': 'text',
        'data/b c.json': '{ }',
        'code.js': 'import "x"',
        'a.css': 'a { }',
        'node_modules/kit/k.bin': 'kit',
      };
      const extension = /esm|max/.test(mode) ? 'mjs' : 'cjs';
      const output = { filename: `js/[name].${extension}`, chunkFilename: `js/lazy/[id].${extension}` };
      const { stdout } = await buildAndRun(project(t, sources), inMode(mode, { entry: './main.js', output }));
      assert.equal(stdout, 'text { } import "x" a { } kit\ntext true\n');
    });
  }

  test('what is not a file of the project is left alone', async (t) => {
    const main = `const name = './none.png';
      console.log(new URL('https://x.example/a.png', import.meta.url).href, new URL('./none.png', 'https://x.example').href);
      console.log(new URL(name, import.meta.url).protocol, new URL('.', import.meta.url).protocol, new URL('./', import.meta.url).protocol);
      console.log(new URL(/* webpackIgnore: true */ './none.png', import.meta.url).protocol);
      { class URL { constructor(text) { console.log(text); } } new URL('./none.png', import.meta.url); }`;
    const { result } = await buildAndRun(
      project(t, { 'main.js': main, 'index.js': '' }),
      inMode('esm', { entry: './main.js' }),
    );
    assert.deepEqual(namesOf(result), ['main.mjs']);
  });

  test('follows rules, which can tell it from an import', async (t) => {
    const main = `import text from './a.txt'; console.log(text, new URL('./a.txt', import.meta.url).href);`;
    const rules = [{ test: /\.txt$/, oneOf: [{ dependency: 'url', type: 'asset/inline' }, { type: 'asset/source' }] }];
    await assertLikeWebpack(t, { 'main.js': main, 'a.txt': 'text' }, { config: { module: { rules } } });
  });

  test('a missing file is an error at the request', async (t) => {
    const error = await onlyError(
      buildSite(t, { 'main.js': `\nconsole.log(new URL('./none.png', import.meta.url));` }),
      'UNRESOLVED_IMPORT',
    );
    assert.equal(error.line, 2);
  });
});

describe('in Chromium', { skip }, () => {
  const visit = useSites();

  for (const format of ['iife', 'esm']) {
    test(`images load from ${format} with an automatic publicPath, whatever their names`, async (t) => {
      const main = `import a from './a é 5%.svg'; import b from './b.svg?inline'; import c from './b.svg?text';
        const urls = [a, b, c, new URL('./b.svg', import.meta.url), new URL('./b.svg?inline', import.meta.url)];
        const widthOf = async (src) => { const image = Object.assign(new Image(), { src }); await image.decode(); return image.width; };
        globalThis.widths = import('./lazy.js').then(({ url }) => Promise.all([...urls, url].map(widthOf)));`;
      const rules = [
        { resourceQuery: /inline/, type: 'asset/inline' },
        { resourceQuery: /text/, type: 'asset/inline', generator: { dataUrl: { encoding: false } } },
      ];
      const sources = {
        'main.js': main,
        'lazy.js': `export { default as url } from './c.svg';`,
        'a é 5%.svg': icon,
        'b.svg': icon,
        'c.svg': icon,
      };
      const output = {
        format,
        filename: 'js/[name].js',
        chunkFilename: 'js/lazy/[id].js',
        assetModuleFilename: 'media/[name][ext]',
      };
      const { page } = await visit(t, sources, { module: { rules }, output });
      assert.deepEqual(await page.evaluate('widths'), Array(6).fill(7));
    });
  }
});
