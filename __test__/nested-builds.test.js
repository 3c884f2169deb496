'use strict';

const assert = require('node:assert/strict');
const path = require('node:path');
const { test } = require('node:test');
const { rollup } = require('rollup');
const { bundle, bundleSync } = require('..');
const { runScript } = require('./support/chunks.js');
const { alias, originOf, virtualModules } = require('./support/hosts.js');
const { project, runNode } = require('./support/project.js');

/** What a plugin author would write: `*.ts` files are bundled in `hook`, with the host resolving. */
function nesting(hook, context) {
  return {
    name: 'nesting',
    async [hook](...args) {
      const id = hook === 'load' ? args[0] : args[1];
      if (!id.endsWith('lib.ts')) return null;
      const { code, map, watchFiles } = await bundle({
        context,
        entry: id,
        devtool: 'hidden-source-map',
        output: { format: 'esm' },
        resolveId: (specifier, importer) => this.resolve(specifier, importer),
        load: async (other) => (other.startsWith('\0') ? (await this.load({ id: other })).code : null),
      });
      for (const file of watchFiles) this.addWatchFile(file);
      return { code, map };
    },
  };
}

const library = {
  'main.js': `import { text } from './src/lib.ts'; console.log(text);`,
  'src/lib.ts': `
import { word } from '~/word.ts';
import { n } from 'virtual:n?size=2';
import { outer } from 'outside';
export const text: string = [word(), n, outer].join();`,
  'src/word.ts': `\nexport const word = (): string => String('WORD');`,
};

const hosts = {
  rollup: (options) => rollup(options),
  vite: async (options) => {
    const { build } = await import('vite');
    const { input, external, plugins } = options;
    const generate = async ({ dir, ...output }) => {
      const settings = { write: false, minify: false, sourcemap: true, outDir: dir };
      const rolldownOptions = { input, external, output };
      const config = { root: path.dirname(input), configFile: false, logLevel: 'silent', plugins };
      return build({ ...config, build: { ...settings, rolldownOptions } });
    };
    return { generate };
  },
};

for (const [host, hook] of [
  ['rollup', 'load'],
  ['rollup', 'transform'],
  ['vite', 'load'],
]) {
  test(`${host}'s ${hook} hook hands resolution to the host, and returns { code, map }`, async (t) => {
    const dir = project(t, library);
    const plugins = [
      await alias({ entries: { '~': path.join(dir, 'src') } }),
      virtualModules({ 'virtual:n?size=2': 'export const n = 2;' }),
      nesting(hook, path.join(dir, 'src')),
    ];
    const build = await hosts[host]({ input: path.join(dir, 'main.js'), external: ['outside'], plugins });
    const output = { dir: path.join(dir, 'dist'), format: 'iife', globals: { outside: 'outside' }, sourcemap: true };
    const [{ code, map }] = (await build.generate(output)).output;
    assert.deepEqual(runScript(code, { outside: { outer: 'outer' } }).lines, ['WORD,2,outer']);
    if (hook === 'load') assert.equal(originOf('"WORD"', code, map), 'src/word.ts:2:41');
    if (host === 'rollup') assert.ok(build.watchFiles.includes(path.join(dir, 'src/word.ts')));
  });
}

test('ids with \\0 or a query reach the callbacks unchanged', async (t) => {
  const dir = project(t, { 'a.js': 'export default {};' });
  const ids = [
    '\0one',
    '\0one?x=1&y=%20#z',
    `\0${path.join(dir, 'a.js')}?proxy`,
    `${path.join(dir, 'a.js')}?raw=no&lang.ts`,
  ];
  const importers = [];
  const { code, watchFiles } = await bundle({
    context: dir,
    entry: './main.js',
    virtual: { './main.js': ids.map((_, index) => `import 'id-${index}';`).join('') },
    resolveId(specifier, importer) {
      if (specifier !== 'leaf') return ids[specifier.slice('id-'.length)];
      importers.push(importer);
      return path.join(dir, 'a.js');
    },
    load: (id) => (ids.includes(id) ? `import 'leaf'; console.log(${ids.indexOf(id)});` : null),
  });
  assert.deepEqual(runScript(code).lines, ['0', '1', '2', '3']);
  assert.deepEqual(importers.sort(), ids.toSorted());
  assert.ok(watchFiles.every((file) => !/[\0?]/.test(file)));
});

test('bundleSync works inside a callback of bundle', async () => {
  const inner = () => bundleSync({ entry: './a.ts', virtual: { './a.ts': 'console.log(1 as number)' } }).code;
  const { code } = await bundle({ entry: 'outer', resolveId: (id) => `\0${id}`, load: inner });
  assert.deepEqual(runScript(code).lines, ['1']);
});

test('hundreds of nested builds share one thread, free what they hold, and let Node exit', async (t) => {
  const dir = project(t, {
    'run.js': `
      const { rollup } = require(${JSON.stringify(require.resolve('rollup'))});
      const { bundle } = require(${JSON.stringify(require.resolve('..'))});
      const held = [];

      async function nested(value, depth) {
        const load = async () => (depth > 0 ? (await nested(value, depth - 1)) + 'export {}' : value % 10 ? 'sum += ' + value + '; export {}' : 'let let');
        held.push(new WeakRef(load));
        const { code } = await bundle({ entry: 'a', resolveId: async (id) => '\\0' + id, load });
        return code;
      }

      const imports = Array.from({ length: 200 }, (_, index) => 'import "' + (index + 1) + '";').join('');
      const load = (id) => (id === 'main' ? imports : nested(Number(id), 2).catch(() => 'failed++'));
      rollup({ input: 'main', plugins: [{ resolveId: (id) => id, load }] }).then(async (build) => {
        Object.assign(globalThis, { sum: 0, failed: 0 });
        (0, eval)((await build.generate({})).output[0].code);
        let alive = held.length;
        for (let tries = 0; tries < 50 && alive > 0; tries++) {
          await new Promise((resolve) => setTimeout(resolve, 20));
          gc();
          alive = held.filter((reference) => reference.deref()).length;
        }
        console.log(sum, failed, held.length, alive);
      });`,
  });
  const printed = await runNode(['--expose-gc', 'run.js'], { cwd: dir, env: { RSBUNDLE_THREADS: '1' } });
  assert.equal(printed, '18000 20 600 0\n');
});
