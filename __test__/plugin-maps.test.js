'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { TraceMap, originalPositionFor } = require('@jridgewell/trace-mapping');
const { babel } = require('@rollup/plugin-babel');
const replace = require('@rollup/plugin-replace');
const terser = require('@rollup/plugin-terser');
const { default: MagicString } = require('magic-string');
const { assertMentions } = require('./support/outcome');
const { buildWith } = require('./support/plugins');
const { project } = require('./support/project');

const FILES = {
  'main.js': 'import { f } from "./lib.js";\n\nsink.probe1(VERSION, f).probe2(import("./lazy.js")).probe3();\n',
  'lib.js': '// é😀\nexport const f = (a) =>\n    a?.b ?? sink.probe4(`${VERSION}`).probe5;\n',
  'lazy.js': '\n\n  sink.probe6(VERSION).probe7();\n',
};
const MAPPED = { devtool: 'source-map', output: { chunkFilename: '[contenthash:4].cjs' } };

function* probes(text) {
  for (const { 0: probe, index } of text.matchAll(/probe\d/g)) {
    const lines = text.slice(0, index).split('\n');
    yield [probe, { line: lines.length, column: lines.at(-1).length }];
  }
}

/** Each `probeN` in the output must map back to exactly where it was written. */
function assertMapsBack({ files }, sources = FILES) {
  const expected = Object.entries(sources).flatMap(([name, text]) =>
    [...probes(text)].map(([probe, at]) => [probe, { source: `../${name}`, ...at }]),
  );
  const actual = files.flatMap(({ code, map }) =>
    [...probes(code)].map(([probe, at]) => {
      const { source, line, column } = originalPositionFor(new TraceMap(map), at);
      return [probe, { source, line, column }];
    }),
  );
  assert.deepEqual(Object.fromEntries(actual), Object.fromEntries(expected));
}

/** Moves every line, and every probe within its line. */
function shuffle(code, form = (text) => text.generateMap({ hires: true })) {
  const text = new MagicString(code).prepend('/* one\ntwo */ ');
  for (const { index } of code.matchAll(/\.probe/g)) text.appendLeft(index, '/* pad */');
  return { code: text.toString(), map: form(text) };
}

test('maps compose through load, transform, addons, renderChunk and hashes', async (t) => {
  const dir = project(t, FILES);
  const forms = [
    undefined,
    (text) => text.generateMap({ hires: true }).toString(),
    (text) => ({ ...text.generateDecodedMap({ hires: true }), version: 3 }),
    (text) => ({ mappings: text.generateMap({ hires: true }).mappings }),
    (text) => ({
      version: 3,
      sections: [{ offset: { line: 0, column: 0 }, map: text.generateMap({ hires: true, source: 'a' }) }],
    }),
  ];
  const plugins = [
    {
      load: (id) =>
        shuffle(fs.readFileSync(id, 'utf8'), (text) =>
          text.generateMap({ hires: true, source: id, includeContent: true }),
        ),
    },
    ...forms.map((form) => ({ transform: (code) => shuffle(code, form), renderChunk: (code) => shuffle(code, form) })),
    {
      transform: (code) => ({ code: `${code}// still`, map: null }),
      renderChunk: (code) => ({ code: `${code}// still`, map: null }),
    },
    { banner: '/* a\nbanner */', intro: 'var intro;', outro: 'var outro;', footer: '// footer' },
  ];
  for (const minimize of [false, true]) {
    for (const format of ['cjs', 'iife']) {
      const { result } = await buildWith(dir, plugins, {
        ...MAPPED,
        output: { ...MAPPED.output, format },
        optimization: { minimize },
      });
      assertMapsBack(result);
      assert.deepEqual(result.warnings, []);
      for (const { fileName, code, map } of result.files) {
        assert.ok(code.endsWith(`// still\n//# sourceMappingURL=${fileName}.map\n`));
        assert.equal(fs.readFileSync(path.join(dir, 'dist', `${fileName}.map`), 'utf8'), map);
        const { file, sources, sourcesContent } = JSON.parse(map);
        assert.equal(file, fileName);
        assert.deepEqual(
          sourcesContent,
          sources.map((source) => FILES[path.basename(source)]),
        );
      }
    }
  }
});

test('a banner alone moves the map, and so does a hash that is shorter than its placeholder', async (t) => {
  const dir = project(t, FILES);
  for (const minimize of [false, true]) {
    assertMapsBack(
      (await buildWith(dir, [{ banner: '/* a\nb */' }], { ...MAPPED, optimization: { minimize } })).result,
    );
  }
});

test('maps compose through replace, babel and terser', async (t) => {
  const plugins = [
    replace({ preventAssignment: true, VERSION: '"a version that is\\\n long"' }),
    babel({ babelHelpers: 'bundled', presets: [[require.resolve('@babel/preset-env'), { targets: 'ie 11' }]] }),
    terser({ maxWorkers: 1 }),
  ];
  assertMapsBack((await buildWith(project(t, FILES), plugins, MAPPED)).result);
});

test('an inline map holds the composed one', async (t) => {
  const dir = project(t, FILES);
  const { result } = await buildWith(dir, [{ renderChunk: (code) => shuffle(code) }], { devtool: 'inline-source-map' });
  const inlined = ({ code }) => ({
    code: code.split('//#')[0],
    map: Buffer.from(code.split('base64,')[1], 'base64').toString(),
  });
  assertMapsBack({ files: result.files.map(inlined) });
  assert.ok(fs.readdirSync(path.join(dir, 'dist')).every((name) => !name.endsWith('.map')));
});

test('getCombinedSourcemap leads from the code at hand to the source', async (t) => {
  const sources = { 'main.js': FILES['lazy.js'] };
  const files = [];
  const moving = { transform: (code) => shuffle(code) };
  const checking = {
    transform(code) {
      files.push({ code, map: { ...this.getCombinedSourcemap(), sources: ['../main.js'] } });
    },
  };
  await buildWith(project(t, sources), [checking, moving, moving, checking]);
  assert.equal(files.length, 2);
  for (const file of files) assertMapsBack({ files: [file] }, sources);
});

test('a change without a map gets one warning if maps are on, and no wrong mapping', async (t) => {
  const dir = project(t, FILES);
  for (const hook of ['transform', 'renderChunk']) {
    const plugins = [{ name: 'careless', [hook]: (code) => `\n${code}` }];
    const { result } = await buildWith(dir, plugins, MAPPED);
    assert.equal(result.warnings.length, 1);
    assertMentions(result.warnings[0], 'careless', hook, 'map');
    const changed = Object.entries(FILES).map(([name, text]) => [
      name,
      `
${text}`,
    ]);
    if (hook === 'transform') assertMapsBack(result, Object.fromEntries(changed));
    else assert.equal(JSON.parse(result.map).mappings, '');
    assert.deepEqual((await buildWith(dir, plugins)).result.warnings, []);
  }
});

test('generateBundle can change a map in either form, or delete it', async (t) => {
  const edits = {
    chunk: (files) => (files['main.cjs'].map.sourceRoot = 'edited'),
    asset: (files) => (files['main.cjs.map'].source = '{"sourceRoot":"edited"}'),
    deleted: (files) => delete files['main.cjs.map'],
  };
  for (const [name, edit] of Object.entries(edits)) {
    for (const others of [[], [{ banner: '// top' }]]) {
      const dir = project(t, FILES);
      const { result } = await buildWith(dir, [...others, { generateBundle: (_, files) => void edit(files) }], MAPPED);
      const file = path.join(dir, 'dist/main.cjs.map');
      assert.equal(fs.existsSync(file) ? fs.readFileSync(file, 'utf8') : null, result.map);
      assert.equal(JSON.parse(result.map)?.sourceRoot, name === 'deleted' ? undefined : 'edited');
    }
  }
});
