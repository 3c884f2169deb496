'use strict';

const assert = require('node:assert/strict');
const path = require('node:path');
const { test } = require('node:test');
const { setImmediate: nextTurn } = require('node:timers/promises');
const { BundleError, bundle, bundleSync } = require('..');
const { assertMentions, failure, onlyError, printed } = require('./support/outcome');
const { project, runNode } = require('./support/project');

const app = {
  'src/index.js': `import a from './a.js'; import b from './lib/b.ts'; console.log(a, b);`,
  'src/a.js': `export default 'a';`,
  'src/lib/b.ts': `export default 'b' as string;`,
};
const run = ({ code }) => runNode(['-e', code]);

const timings = {
  sync: (callback) => callback,
  async:
    (callback) =>
    async (...args) => {
      await nextTurn();
      return callback(...args);
    },
};

for (const [timing, wrap] of Object.entries(timings)) {
  test(`${timing} callbacks supply modules that are not on disk, and nullish means the default`, async (t) => {
    const files = { 'entry.js': `import a from 'made:a'; import b from 'made:b'; console.log(a, b);`, ...app };
    const sources = {
      '\0made:a': `import b from 'made:b'; export default 'a' + b;`,
      '\0made:b': { code: `export default 'b';` },
    };
    const resolveId = wrap((specifier) => ({ 'made:a': '\0made:a', 'made:b': { id: '\0made:b' } })[specifier]);
    const load = wrap((id) => sources[id] ?? null);
    assert.equal(await printed(t, files, { resolveId, load }), 'ab b');
  });

  for (const hook of ['resolveId', 'load']) {
    test(`${timing} ${hook} that throws gives a diagnostic with the original as its cause`, async (t) => {
      const thrown = new RangeError('out of biscuits');
      const callback = wrap((name) => {
        if (name.endsWith('a.js')) throw thrown;
      });
      const error = await failure(bundle({ context: project(t, app), [hook]: callback }));
      assert.equal(error.cause, thrown);
      assert.deepEqual(
        error.errors.map(({ code }) => code),
        ['CALLBACK_FAILED'],
      );
      assertMentions(error, hook, 'out of biscuits', 'a.js');
    });
  }
}

test('resolveId is told the importer and the kind of request', async (t) => {
  const dir = project(t, {
    'entry.js': `import './a.cjs'; export * from './b.js'; import('./c.js');`,
    'a.cjs': `require('./d.js'); console.log(require.resolve('./e.js'));`,
    ...Object.fromEntries(['b.js', 'c.js', 'd.js', 'e.js'].map((name) => [name, 'export {};'])),
  });
  const calls = {};
  await bundle({
    context: dir,
    entry: './entry.js',
    resolveId(specifier, importer, { kind }) {
      calls[specifier] = [importer, kind];
    },
  });
  const [entry, a] = [path.join(dir, 'entry.js'), path.join(dir, 'a.cjs')];
  assert.deepEqual(calls, {
    './entry.js': [undefined, 'entry'],
    './a.cjs': [entry, 'import-statement'],
    './b.js': [entry, 'import-statement'],
    './c.js': [entry, 'dynamic-import'],
    './d.js': [a, 'require-call'],
    './e.js': [a, 'require-resolve'],
  });
});

test('resolveId runs before the resolver, and the file it names is one module that resolves its own imports', async (t) => {
  const files = {
    'entry.js': `import a from './old.js'; import b from './new/index.js'; console.log(a.word, a === b);`,
    'old.js': `export default { word: 'old' };`,
    'new/index.js': `import word from './word.js'; export default { word };`,
    'new/word.js': `export default 'new';`,
  };
  const resolveId = (specifier, importer) => (specifier === './old.js' ? path.join(importer, '../new/index.js') : null);
  assert.equal(await printed(t, files, { resolveId }), 'new true');
});

test('resolveId makes a request external with false, or under another name with an object', async (t) => {
  const files = {
    'entry.js': `import kept from 'kept'; import { posix } from 'renamed'; console.log(kept, posix.sep);`,
    'node_modules/kept/index.js': `module.exports = 'bundled';`,
    'dist/node_modules/kept/index.js': `module.exports = 'beside the output';`,
  };
  const resolveId = (specifier) => ({ kept: false, renamed: { id: 'node:path', external: true } })[specifier];
  assert.equal(await printed(t, files, { resolveId }), 'beside the output /');
});

test('moduleSideEffects from resolveId overrides what the package says', async (t) => {
  const files = {
    'entry.js': `import './dropped.js'; import './quiet/kept.js'; console.log('entry');`,
    'dropped.js': `console.log('dropped');`,
    'quiet/package.json': { sideEffects: false },
    'quiet/kept.js': `console.log('kept');`,
  };
  const resolveId = (specifier, importer) =>
    importer && { id: path.join(importer, '..', specifier), moduleSideEffects: specifier.includes('kept') };
  assert.equal(await printed(t, files, { resolveId }), 'kept\nentry');
});

test('load is asked once for each module, and its source is compiled by the extension', async (t) => {
  const dir = project(t, { ...app, 'src/a.js': `export { default } from './lib/b';` });
  const ids = [];
  const load = (id) => {
    ids.push(id);
    return id.endsWith('.ts') ? `enum Word { Loaded = 'loaded' } export default Word.Loaded;` : undefined;
  };
  assert.equal(await run(await bundle({ context: dir, load })), 'loaded loaded\n');
  assert.deepEqual(
    ids.toSorted(),
    Object.keys(app)
      .map((file) => path.join(dir, file))
      .toSorted(),
  );
});

test('load may return an empty string, or JavaScript for a file of an unknown type', async (t) => {
  const files = {
    'entry.js': `import './emptied.js'; import text from './note.words'; console.log(text);`,
    'emptied.js': `console.log('from disk');`,
    'note.words': 'not { JavaScript',
  };
  const load = (id) => ({ 'emptied.js': '', 'note.words': `export default 'converted';` })[path.basename(id)];
  assert.equal(await printed(t, files, { load }), 'converted');
});

const loadFilters = [
  ['a regex', /\.ts$/, ['b.ts']],
  ['a regex with flags', /\.TS$/i, ['b.ts']],
  ['a global regex', /\.js$/g, ['a.js', 'index.js']],
  ['a regex with look-behind', /(?<!index)\.js$/, ['a.js']],
  ['a glob', '**/lib/*.ts', ['b.ts']],
  ['an array', [/a\.js$/, '**/*.ts'], ['a.js', 'b.ts']],
  ['include and exclude', { include: /\.js$/, exclude: [/index\.js$/] }, ['a.js']],
  ['exclude alone', { exclude: '**/*.js' }, ['b.ts']],
  ['a regex that matches nothing', /\.css$/, []],
];
for (const [title, id, expected] of loadFilters) {
  test(`load filtered by ${title} sees only the matching ids`, async (t) => {
    const seen = [];
    const handler = (file) => void seen.push(path.basename(file));
    await bundle({ context: project(t, app), load: { filter: { id }, handler } });
    assert.deepEqual(seen.toSorted(), expected);
  });
}

test('a resolveId filter is matched against the specifier', async (t) => {
  const seen = [];
  const resolveId = { filter: { id: /^\.\/lib\// }, handler: (specifier) => void seen.push(specifier) };
  assert.equal(await run(await bundle({ context: project(t, app), resolveId })), 'a b\n');
  assert.deepEqual(seen, ['./lib/b.ts']);
});

test('a callback may throw something that is not an Error', async (t) => {
  const context = project(t, app);
  for (const thrown of ['just text', undefined, Symbol('odd'), Object.create(null)]) {
    const error = await failure(bundle({ context, load: () => Promise.reject(thrown) }));
    assert.equal(error.errors[0].code, 'CALLBACK_FAILED');
    assert.equal(error.cause, thrown);
  }
});

const rubbish = {
  resolveId: [42, true, [], {}, { id: 42 }, () => {}, Symbol('id')],
  load: [42, true, [], {}, { code: 42 }, () => {}, { code: '', map: 42 }, { code: '', map: 'not JSON' }],
};
for (const [hook, values] of Object.entries(rubbish)) {
  test(`rubbish from ${hook} gives a diagnostic`, async (t) => {
    const context = project(t, app);
    for (const value of values) {
      assertMentions(
        await onlyError(bundle({ context, devtool: 'source-map', [hook]: () => value }), 'CALLBACK_RESULT'),
        hook,
      );
    }
  });
}

test('an id from resolveId that nothing can load is reported', async (t) => {
  const resolveId = (specifier) => (specifier === './a.js' ? 'made:nowhere' : null);
  assertMentions(await onlyError(bundle({ context: project(t, app), resolveId }), 'READ_FAILED'), 'made:nowhere');
});

test('callbacks wait side by side, so one may depend on another', async (t) => {
  let release;
  const secondWasAsked = new Promise((resolve) => (release = resolve));
  const load = (id) => {
    if (id.endsWith('b.ts')) release(`export default 'released';`);
    return id.endsWith('a.js') ? secondWasAsked : null;
  };
  assert.equal(await run(await bundle({ context: project(t, app), load })), 'released b\n');
});

test('a callback may build again, in any mix of bundle and bundleSync, even with one thread', async (t) => {
  const dir = project(t, {
    'src/index.js': `import a from './a.inner'; import b from './b.inner'; import c from './c.inner'; console.log(a, b, c);`,
    ...Object.fromEntries(['a', 'b', 'c'].map((name) => [`src/${name}.inner`, ''])),
    'build.cjs': `
      const { bundle, bundleSync } = require(${JSON.stringify(require.resolve('..'))});
      const inner = (entry) => ({ entry, load: () => 'console.log("built inside");' });
      const wrap = ({ code }) => 'export default ' + code.includes('built inside');
      const outer = (handler) => ({ load: { filter: { id: /\\.inner$/ }, handler } });
      (async () => {
        eval((await bundle(outer((id) => bundle(inner(id)).then(wrap)))).code);
        eval((await bundle(outer((id) => wrap(bundleSync(inner(id)))))).code);
        eval(bundleSync(outer((id) => wrap(bundleSync(inner(id))))).code);
      })();`,
  });
  const stdout = await runNode(['build.cjs'], { cwd: dir, env: { RSBUNDLE_THREADS: '1' } });
  assert.equal(stdout, 'true true true\n'.repeat(3));
});

test('bundleSync takes sync callbacks, reports their throws and refuses promises', async (t) => {
  const context = project(t, app);
  const resolveId = (specifier) => (specifier === './a.js' ? '\0made' : null);
  const load = (id) => (id === '\0made' ? `export default 'made';` : null);
  assert.equal(await run(bundleSync({ context, resolveId, load })), 'made b\n');

  const thrown = new Error('no');
  const failsWith = (code, cause) => (error) =>
    error instanceof BundleError && error.errors[0].code === code && error.cause === cause;
  const throwing = () => {
    throw thrown;
  };
  assert.throws(() => bundleSync({ context, load: throwing }), failsWith('CALLBACK_FAILED', thrown));
  assert.throws(() => bundleSync({ context, load: async () => null }), failsWith('CALLBACK_RESULT'));
  assert.throws(() => bundleSync({ context, resolveId: async () => null }), failsWith('CALLBACK_RESULT'));
});
