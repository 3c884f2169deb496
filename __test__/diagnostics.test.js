'use strict';

const assert = require('node:assert/strict');
const path = require('node:path');
const { test } = require('node:test');
const { bundle } = require('..');
const { assertMentions, failure, onlyError } = require('./support/outcome');
const { buildAndRun, project } = require('./support/project');

/** Starts a build of the files, with the first as the entry. */
const building = (t, files, config) =>
  bundle({ context: project(t, files), entry: `./${Object.keys(files)[0]}`, ...config });
const place = ({ file, line, column }) => `${path.basename(file)}:${line}:${column}`;

test('a syntax error has its file, position and frame', async (t) => {
  const dir = project(t, {
    'src/index.js': `import './bad.js';`,
    'src/bad.js': 'const fine = 1;\nconst broken = );\n',
  });
  const error = await onlyError(bundle({ context: dir }), 'SYNTAX_ERROR');
  assert.deepEqual([error.file, error.line, error.column], [path.join(dir, 'src/bad.js'), 2, 15]);
  assert.match(error.frame, /const broken = \);/);
});

const syntaxErrors = [
  ['TypeScript', 'bad.ts', 'let a: string;\nlet b: = 1;', 'bad.ts:2:7'],
  ['JSX', 'bad.jsx', 'const a = 1;\nconst b = <p a=>;', 'bad.jsx:2:14'],
  ['JSON', 'bad.json', '{\n  "a": oops\n}', 'bad.json:2:7'],
  ['a line with astral characters', 'bad.js', `const a = '😀é', b = );`, 'bad.js:1:21'],
  ['a file with CRLF', 'bad.js', '1;\r\n\r\n  );', 'bad.js:3:2'],
];
for (const [title, name, text, expected] of syntaxErrors) {
  test(`a syntax error in ${title} is placed exactly`, async (t) => {
    const { errors } = await failure(building(t, { [name]: text }));
    assert.deepEqual([errors[0].code, place(errors[0])], ['SYNTAX_ERROR', expected]);
  });
}

test('code that parses but that no engine would load is refused', async (t) => {
  const invalid = {
    'twice.mjs': 'let a; let a;',
    'exported-twice.mjs': 'const a = 1; export { a, a };',
    'undeclared.mjs': 'export { nothing };',
    'strict.mjs': 'with (Math) {}',
    'comment.json': '{ /* no comments */ }',
    'comma.json': '[1,]',
    'empty.json': '',
  };
  for (const [name, text] of Object.entries(invalid)) {
    const { errors } = await failure(building(t, { [name]: text }));
    assert.deepEqual([errors[0].code, path.basename(errors[0].file)], ['SYNTAX_ERROR', name]);
  }
});

test('the frame of an error in a huge line is short', async (t) => {
  const error = await onlyError(
    building(t, { 'min.js': `${'a();'.repeat(20_000)}oops(;${'b();'.repeat(20_000)}` }),
    'SYNTAX_ERROR',
  );
  assert.match(error.frame, /oops\(;/);
  assert.ok(error.frame.length < 2000, `${error.frame.length} characters`);
});

test('nesting too deep to compile is an error, not a crash', async (t) => {
  const { errors } = await failure(
    building(t, { 'deep.js': `console.log(${'['.repeat(300_000)}${']'.repeat(300_000)});` }),
  );
  assert.equal(path.basename(errors[0].file), 'deep.js');
});

test('a file that is not text is reported by name', async (t) => {
  const files = { 'entry.js': `import './binary.js';`, 'binary.js': Buffer.from([0x89, 0xff, 0xfe, 0xc3, 0x28]) };
  assert.match((await failure(building(t, files))).message, /binary\.js/);
  await onlyError(building(t, files), 'INVALID_ENCODING');
});

test('sloppy-only syntax cannot go into an ES module', async (t) => {
  const files = { 'old.cjs': '\nwith (Math) console.log(PI);' };
  assert.equal(
    place(await onlyError(building(t, files, { output: { format: 'esm' } }), 'UNSUPPORTED_SYNTAX')),
    'old.cjs:2:0',
  );
});

test('an unresolved import shows its place, its import chain and the nearest file', async (t) => {
  const files = {
    'start.js': `import './middle.js';`,
    'middle.js': `require('./last.js');`,
    'last.js': `\nimport { a } from './helprs.js'; a();`,
    'helpers.js': '',
    'unlike.js': '',
  };
  const error = await failure(building(t, files));
  const [diagnostic] = error.errors;
  assert.deepEqual([error.errors.length, diagnostic.code, place(diagnostic)], [1, 'UNRESOLVED_IMPORT', 'last.js:2:18']);
  assert.match(diagnostic.frame, /from '\.\/helprs\.js'/);
  assert.match(diagnostic.hint, /helpers/);
  assertMentions(diagnostic, './helprs.js');
  assertMentions(error, 'start.js', 'middle.js', 'last.js', 'helpers');
});

test('a misspelt package gets the nearest installed name, and an unlike one gets none', async (t) => {
  const installed = { 'node_modules/lodash/index.js': '' };
  const near = await onlyError(building(t, { 'entry.js': `import 'lodahs';`, ...installed }), 'UNRESOLVED_IMPORT');
  assert.match(near.hint, /lodash/);
  const far = await onlyError(building(t, { 'entry.js': `import 'typewriter';`, ...installed }), 'UNRESOLVED_IMPORT');
  assert.doesNotMatch(far.hint ?? '', /lodash/);
});

test('a missing entry is named', async (t) => {
  assertMentions(
    await onlyError(bundle({ context: project(t), entry: './nowhere.js' }), 'UNRESOLVED_ENTRY'),
    './nowhere.js',
  );
});

test('a broken package.json or tsconfig.json is named', async (t) => {
  const manifest = {
    'entry.js': `import 'pkg';`,
    'node_modules/pkg/package.json': '{ "main": ',
    'node_modules/pkg/index.js': '',
  };
  assert.match((await failure(building(t, manifest))).message, /package\.json/);
  const tsconfig = { 'entry.ts': `import '~/a';`, 'tsconfig.json': '{ "compilerOptions": ' };
  assert.match((await failure(building(t, tsconfig))).message, /tsconfig\.json/);
});

test('a missing export shows its place and the nearest export, in any mode', async (t) => {
  const files = {
    'entry.js': `\nimport { parse, fromatDate } from './barrel.js';\nfromatDate(parse);`,
    'barrel.js': `export * from './dates.js';`,
    'dates.js': 'export const formatDate = 1, parse = 2;',
  };
  for (const mode of ['production', 'development']) {
    const error = await onlyError(building(t, files, { mode }), 'MISSING_EXPORT');
    assert.equal(place(error), 'entry.js:2:16');
    assert.match(error.frame, /fromatDate/);
    assert.match(error.hint, /formatDate/);
    assertMentions(error, 'fromatDate', 'barrel.js');
  }
});

test('a missing default, a missing re-export and an unused missing import are errors too', async (t) => {
  const sources = [
    `import lib from './lib.js'; lib();`,
    `export { absent } from './lib.js';`,
    `import { absent } from './lib.js';`,
  ];
  for (const source of sources) {
    const error = await onlyError(
      building(t, { 'entry.js': source, 'lib.js': 'export const a = 1;' }),
      'MISSING_EXPORT',
    );
    assert.equal(path.basename(error.file), 'entry.js');
  }
});

test('a name that two stars provide is ambiguous', async (t) => {
  const files = {
    'entry.js': `import { clash } from './barrel.js'; clash();`,
    'barrel.js': `export * from './left.js'; export * from './right.js';`,
    'left.js': 'export const clash = 1;',
    'right.js': 'export const clash = 2;',
  };
  assertMentions(await onlyError(building(t, files), 'AMBIGUOUS_EXPORT'), 'clash');
});

test('re-exports that only lead to each other are an error', async (t) => {
  const files = {
    'entry.js': `import { loop } from './a.js'; loop();`,
    'a.js': `export { loop } from './b.js';`,
    'b.js': `export { loop } from './a.js';`,
  };
  const { errors } = await failure(building(t, files));
  assert.equal(errors[0].code, 'MISSING_EXPORT');
  assertMentions(errors[0], 'loop');
});

test('all errors are reported, in an order that does not depend on which file loads first', async (t) => {
  const names = ['a', 'b', 'c', 'd'];
  const context = project(t, {
    'src/index.js': names.map((name) => `import './${name}.js';`).join('\n'),
    'src/a.js': `import './absent-1.js';\nimport './absent-2.js';`,
    'src/b.js': ')',
    'src/c.js': `import 'node:fs';`,
    'src/d.js': ')',
  });
  const { errors, message } = await failure(bundle({ context }));
  assert.deepEqual(errors.map((error) => `${error.code} ${place(error)}`).toSorted(), [
    'NODE_BUILTIN c.js:1:7',
    'SYNTAX_ERROR b.js:1:0',
    'SYNTAX_ERROR d.js:1:0',
    'UNRESOLVED_IMPORT a.js:1:7',
    'UNRESOLVED_IMPORT a.js:2:7',
  ]);
  for (const name of names) assert.ok(message.includes(`${name}.js`), name);
  for (const slow of names) {
    const load = (id) =>
      path.basename(id) === `${slow}.js` ? new Promise((resolve) => setTimeout(resolve, 20)) : null;
    assert.deepEqual((await failure(bundle({ context, load }))).errors, errors);
  }
});

test('every missing export of a build is reported', async (t) => {
  const files = {
    'entry.js': `import { one, two } from './lib.js'; import './other.js'; one(two);`,
    'other.js': `import { three } from './lib.js'; three();`,
    'lib.js': 'export {};',
  };
  const { errors } = await failure(building(t, files));
  assert.deepEqual(errors.map(place).toSorted(), ['entry.js:1:14', 'entry.js:1:9', 'other.js:1:9']);
});

const warnings = [
  ['MISSING_MEMBER', `import * as lib from './lib.js';\nconsole.log(lib.nope);`, 'undefined'],
  [
    'IMPORT_ASSIGNMENT',
    `import { a } from './lib.js';\ntry { a = 2; } catch (e) { console.log(e.name); }`,
    'TypeError',
  ],
  ['UNRESOLVED_OPTIONAL', `\ntry { require('absent'); } catch (e) { console.log(e.code); }`, 'MODULE_NOT_FOUND'],
  ['DYNAMIC_REQUEST', `\nglobalThis.load = (name) => require(name); console.log('runs');`, 'runs'],
];
for (const [code, source, expected] of warnings) {
  test(`${code} is a warning with a place, and the bundle runs`, async (t) => {
    const dir = project(t, { 'src/index.js': source, 'src/lib.js': 'export let a = 1;' });
    const { stdout, result } = await buildAndRun(dir, {});
    assert.equal(stdout, `${expected}\n`);
    assert.deepEqual(
      result.warnings.map((warning) => [warning.code, warning.file, warning.line]),
      [[code, path.join(dir, 'src/index.js'), 2]],
    );
  });
}

test('missing exports are reported beside errors in loading, which cause none of their own', async (t) => {
  const context = project(t, {
    'entry.js': `import { a } from './broken.js'; import { b } from './barrel.js'; import { c } from './fine.js';`,
    'barrel.js': `export * from './absent.js';`,
    'broken.js': 'export const = 1;',
    'fine.js': 'export const d = 1;',
  });
  const { errors } = await failure(bundle({ context, entry: './entry.js' }));
  assert.deepEqual(
    errors.map(({ code }) => code),
    ['UNRESOLVED_IMPORT', 'SYNTAX_ERROR', 'MISSING_EXPORT'],
  );
});
