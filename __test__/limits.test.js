'use strict';

// THOROUGH=1 adds a 50 MB file and a chain of 100,000 modules. FULL_SIZE=1, which wants an optimised build, gives
// every case its full size.

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const vm = require('node:vm');
const { chains } = require('./support/chains');
const { isolatedBundler } = require('./support/isolated');
const { constructs } = require('./support/nesting');
const { project, runNode } = require('./support/project');

const { FULL_SIZE, THOROUGH = FULL_SIZE } = process.env;
const ORDINARY_DEPTH = 100;
const ABSURD_DEPTH = FULL_SIZE ? 2_000_000 : 300_000;

const treatments = {
  plain: { optimization: { minimize: false } },
  'minified with maps': { devtool: 'source-map' },
  lowered: { target: ['web', 'es5'], devtool: 'source-map' },
  ...(THOROUGH && { development: { mode: 'development' } }),
  // In a debug build, swc's own checks take minutes on these.
  ...(FULL_SIZE && { 'minified to the full': { optimization: { minimize: 'max' } } }),
};

/** Gives a function that builds in another process, in an empty folder. */
function builder(t) {
  const [build, context] = [isolatedBundler(t, THOROUGH && { patience: 300_000 }), project(t)];
  return (config) => build({ context, externals: /^react\//, ...config });
}
const oneFile = (name, text) => ({ entry: `./${name}`, virtual: { [name]: text } });

function resultOf({ files, errors }) {
  assert.equal(errors, undefined);
  const globals = {};
  vm.runInNewContext(files[0].code, globals);
  return globals.result;
}

for (const [name, kinds] of Object.entries(constructs)) {
  test(`in ${name}, deep nesting builds, and absurd nesting builds or is refused by name`, async (t) => {
    const build = builder(t);
    for (const [kind, nested] of Object.entries(kinds)) {
      await t.test(kind, async () => {
        assert.equal((await build(oneFile(name, nested(ORDINARY_DEPTH)))).errors, undefined);
        const { errors = [] } = await build(oneFile(name, nested(ABSURD_DEPTH)));
        for (const { code, file, line, hint } of errors) {
          assert.deepEqual([code, path.basename(file), line > 0], ['LIMIT_EXCEEDED', name, true]);
          assert.match(hint, /limit is/);
        }
      });
    }
  });
}

test('CSS whose cost doubles with each level is built or refused', async (t) => {
  const build = builder(t);
  const sheets = [
    `a { width: ${'calc('.repeat(60)}var(--a)${')'.repeat(60)} }`,
    `${'a, b {'.repeat(60)} color: red ${'}'.repeat(60)}`,
    `a { ${'& & {'.repeat(60)} color: red ${'}'.repeat(60)} }`,
  ];
  for (const sheet of sheets) {
    const { errors = [] } = await build({ ...oneFile('a.css', sheet), target: 'browserslist:ie 11' });
    for (const { code } of errors) assert.equal(code, 'LIMIT_EXCEEDED');
  }
});

test('deep JSON is a module like any other', async (t) => {
  const virtual = {
    'deep.json': `${'['.repeat(5000)}${']'.repeat(5000)}`,
    'entry.js': `import list from './deep.json'; globalThis.result = 0; for (let at = list; at; at = at[0]) result++;`,
  };
  assert.equal(resultOf(await builder(t)({ entry: './entry.js', virtual })), 5000);
});

test('deep JSON in settings is passed over or refused by name', async (t) => {
  const build = builder(t);
  const nested = (open, close) => `${open.repeat(ABSURD_DEPTH)}"./index.js"${close.repeat(ABSURD_DEPTH)}`;
  const [list, conditions] = [nested('[', ']'), nested('{"default":', '}')];
  const cases = [
    ...['unread', 'exports', 'browser', 'sideEffects', 'name'].map((key) => ['node_modules/pkg/package.json', key]),
    ...['unread', 'extends', 'compilerOptions', 'references'].map((key) => ['tsconfig.json', key]),
  ];
  for (const [name, key] of cases) {
    for (const value of [list, conditions]) {
      const virtual = { 'a.ts': `import 'pkg';`, 'node_modules/pkg/index.js': '', [name]: `{"${key}":${value}}` };
      await t.test(`${key} in ${name}, as ${value[0]}`, async () => {
        const { errors = [] } = await build({ entry: './a.ts', virtual });
        for (const { message, file } of errors) assert.ok(`${file} ${message}`.includes(path.basename(name)), message);
      });
    }
  }
});

test('deep input maps, configs and regular expressions are passed over or refused', async (t) => {
  const dir = project(t, {
    'src/index.js': 'f();',
    'deep.cjs': `
      const { bundle } = require(${JSON.stringify(path.resolve(__dirname, '..'))});
      const nest = (open, middle, close) => open.repeat(${ABSURD_DEPTH}) + middle + close.repeat(${ABSURD_DEPTH});
      const flat = '{"version":3,"sources":["a.js"],"names":[],"mappings":"AAAA"}';
      const withMap = (map) => ({ devtool: 'source-map', load: () => ({ code: 'f()', map }) });
      const circle = [];
      circle.push(circle);
      const configs = {
        'unread field': withMap(flat.replace('}', ',"x":' + nest('[', '', ']') + '}')),
        sections: withMap(nest('{"version":3,"sections":[{"offset":{"line":0,"column":0},"map":', flat, '}]}')),
        define: { define: { f: nest('[', '', ']') } },
        externals: { externals: JSON.parse(nest('[', '', ']')) },
        'circular externals': { externals: circle },
        context: { virtual: { 'src/index.js': 'require.context(".", true, /' + nest('(', 'a', ')') + '/)' } },
        glob: { load: { filter: { id: nest('{a,', 'b', '}') }, handler() {} } },
      };
      bundle(configs[process.argv[2]]).then(() => console.log('built'), (error) => console.log(error.errors[0].code));`,
  });
  for (const name of ['unread field', 'sections', 'define', 'externals', 'circular externals', 'context', 'glob']) {
    await t.test(name, async () => {
      const outcome = await runNode(['deep.cjs', name], { cwd: dir });
      assert.match(outcome, /^(built|LIMIT_EXCEEDED|INVALID_CONFIG|CALLBACK_RESULT|SYNTAX_ERROR)\n$/);
    });
  }
});

test('a source that is too large is refused without being read', async (t) => {
  for (const name of ['huge.js', 'huge.json', 'huge.css']) {
    const context = project(t, { [name]: '' });
    // A hole takes no room on disk.
    fs.truncateSync(path.join(context, name), 5 * 2 ** 30);
    const { errors } = await builder(t)({ context, entry: `./${name}` });
    assert.deepEqual([errors[0].code, errors[0].file], ['LIMIT_EXCEEDED', path.join(context, name)]);
  }
});

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const STATEMENT = `result += (function (a, b) { return a ? \`\${a}\`.length : [...b].length; })(7, '${'text '.repeat(40)}'); // note\n`;

function fileOf(bytes) {
  const count = Math.ceil(bytes / STATEMENT.length);
  return [`globalThis.result = 0;\n${STATEMENT.repeat(count)}`, count];
}

const large = {
  '5,000 else if arms': [
    `function pick(n) { ${times(5000, (arm) => `if (n === ${arm}) { result = ${arm}; }`).join(' else ')} }
     pick(globalThis.result ?? 4999);`,
    4999,
  ],
  '50,000 + terms': [`const one = Number(1); globalThis.result = ${times(50_000, () => 'one').join(' + ')};`, 50_000],
  '5,000 joined strings': [`globalThis.result = (${times(5000, () => `'a'`).join(' + ')}).length;`, 5000],
  'a large file': fileOf(FULL_SIZE ? 50_000_000 : 300_000),
};

for (const [title, [source, expected]] of Object.entries(large)) {
  test(`${title} can be built and run`, async (t) => {
    const build = builder(t);
    for (const [treatment, config] of Object.entries(treatments)) {
      await t.test(treatment, async () => {
        const { files, errors } = await build({ ...oneFile('a.js', source), ...config });
        assert.equal(errors, undefined);
        // Node's own parser recurses on each `else`.
        const dir = project(t, { 'a.cjs': `${files[0].code}\nconsole.log(result);` });
        assert.equal(await runNode(['--stack-size=4000', 'a.cjs'], { cwd: dir }), `${expected}\n`);
      });
    }
  });
}

test('a file of many megabytes can be built and run', async (t) => {
  const [source, expected] = fileOf(THOROUGH ? 50_000_000 : 2_000_000);
  assert.equal(resultOf(await builder(t)({ ...oneFile('a.js', source), ...treatments.plain })), expected);
});

for (const [title, chain] of Object.entries(chains)) {
  const length = FULL_SIZE || (THOROUGH && title === 'imports') ? 100_000 : 2000;
  test(`${length} modules of ${title} can be built and run`, async (t) => {
    assert.equal(resultOf(await builder(t)(chain(length))), length);
  });
}
