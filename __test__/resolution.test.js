'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { bundle } = require('..');
const { assertMentions, onlyError, printed } = require('./support/outcome');
const { assertLikeNode, build, buildAndRun, project, runNode } = require('./support/project');

/** Files that each export their own name, so that the output shows which one a request found. */
const named = (...files) => Object.fromEntries(files.map((file) => [file, `module.exports = '${file}';`]));
/** An entry that prints, a line each, what the requests find. */
const requiring = (...requests) => ({ 'entry.js': requests.map((r) => `console.log(require('${r}'));`).join('\n') });
const found = async (t, files, config) => (await printed(t, files, config)).split('\n');

function link(dir, links) {
  for (const [from, to] of Object.entries(links)) {
    fs.mkdirSync(path.dirname(path.join(dir, from)), { recursive: true });
    fs.symlinkSync(path.join(dir, to), path.join(dir, from), 'junction');
  }
}

test('extensions and index files are tried for every built-in language', async (t) => {
  const targets = ['a.js', 'b.jsx', 'c.ts', 'd.tsx', 'e/index.js', 'f/index.tsx'];
  const files = {
    ...requiring('./a', './b', './c', './d', './e', './f', './g'),
    ...named(...targets),
    'g.json': '"g.json"',
  };
  assert.deepEqual(await found(t, files), [...targets, 'g.json']);
});

test('resolve.extensions sets the order, and "..." stands for the defaults', async (t) => {
  const files = { ...requiring('./a', './b'), ...named('a.js', 'a.web.js', 'b.js') };
  assert.deepEqual(await found(t, files, { resolve: { extensions: ['.web.js', '...'] } }), ['a.web.js', 'b.js']);
  const narrowed = printed(t, files, { resolve: { extensions: ['.web.js'] } });
  assertMentions(await onlyError(narrowed, 'UNRESOLVED_IMPORT'), './b');
});

test('./x.js means x.ts or x.tsx when there is no x.js', async (t) => {
  const files = {
    'entry.ts': `import a from './a.js'; import b from './b.js'; import c from './c.js'; console.log(a, b, c);`,
    ...named('a.ts', 'b.tsx', 'c.js'),
  };
  assert.equal(await printed(t, files), 'a.ts b.tsx c.js');
});

test('extensionAlias and mainFiles change what a path means', async (t) => {
  const files = { ...requiring('./a.js', './dir'), ...named('a.js', 'a.ts', 'dir/index.js', 'dir/start.js') };
  const resolve = { extensionAlias: { '.js': ['.ts', '.js'] }, mainFiles: ['start'] };
  assert.deepEqual(await found(t, files, { resolve }), ['a.ts', 'dir/start.js']);
});

test('packages are found in the nearest node_modules, as in Node', async (t) => {
  const files = {
    'app/src/entry.js': requiring('near', 'far', '@scope/pkg', '@scope/pkg/deep/file', 'single')['entry.js'],
    ...named('app/node_modules/near/index.js', 'node_modules/near/index.js', 'node_modules/far/index.js'),
    ...named('node_modules/@scope/pkg/lib.js', 'node_modules/@scope/pkg/deep/file.js', 'node_modules/single.js'),
    'node_modules/@scope/pkg/package.json': { main: 'lib' },
  };
  await assertLikeNode(t, files, { modes: ['cjs'] });
});

test('main fields follow the target, unless resolve.mainFields names them', async (t) => {
  const files = {
    ...requiring('pkg'),
    'node_modules/pkg/package.json': { main: 'main.js', module: 'module.js', browser: 'browser.js', own: 'own.js' },
    ...named(...['main', 'module', 'browser', 'own'].map((name) => `node_modules/pkg/${name}.js`)),
  };
  const pick = async (config) => path.basename(await printed(t, files, config), '.js');
  assert.equal(await pick({ target: 'web' }), 'browser');
  assert.equal(await pick({ target: 'node' }), 'module');
  assert.equal(await pick({ resolve: { mainFields: ['absent', 'own', 'main'] } }), 'own');
});

test('conditions follow the target and the mode, unless resolve.conditionNames names them', async (t) => {
  const exports = {
    './platform': { own: './own.js', browser: './browser.js', node: './node.js', default: './default.js' },
    './mode': { development: './development.js', production: './production.js', default: './default.js' },
  };
  const targets = ['own', 'browser', 'node', 'default', 'development', 'production'];
  const files = {
    ...requiring('pkg/platform', 'pkg/mode'),
    'node_modules/pkg/package.json': { exports },
    ...named(...targets.map((name) => `node_modules/pkg/${name}.js`)),
  };
  const pick = async (config) => (await found(t, files, config)).map((file) => path.basename(file, '.js'));
  assert.deepEqual(await pick({ target: 'web' }), ['browser', 'production']);
  assert.deepEqual(await pick({ target: 'node', mode: 'development' }), ['node', 'development']);
  assert.deepEqual(await pick({ resolve: { conditionNames: ['own'] } }), ['own', 'default']);
  assert.deepEqual(await pick({ resolve: { conditionNames: ['own', '...'] } }), ['own', 'production']);
});

test('import() takes the import condition even from CommonJS, and self-reference and "#" imports work', async (t) => {
  const files = {
    'entry.js': `
      console.log(require('app/dual'), require('#dual'));
      import('app/dual').then((ns) => console.log(ns.default));`,
    'package.json': {
      name: 'app',
      exports: { './dual': { import: './imported.js', require: './required.js' } },
      imports: { '#dual': 'app/dual' },
    },
    ...named('imported.js', 'required.js'),
  };
  await assertLikeNode(t, files, { modes: ['cjs'] });
});

test('exports hides what it does not list, or maps to null', async (t) => {
  const pkg = {
    'node_modules/pkg/package.json': { exports: { './open/*': './open/*', './open/secret.js': null } },
    ...named('node_modules/pkg/index.js', 'node_modules/pkg/closed.js', 'node_modules/pkg/open/secret.js'),
  };
  for (const request of ['pkg', 'pkg/closed.js', 'pkg/open/secret.js']) {
    assertMentions(
      await onlyError(printed(t, { ...requiring(request), ...pkg }), 'UNRESOLVED_IMPORT'),
      request,
      'export',
    );
  }
});

test('a browser field object swaps and empties files and packages, for the web only', async (t) => {
  const files = {
    'entry.js': `console.log(JSON.stringify(require('pkg')));`,
    'node_modules/pkg/package.json': {
      browser: { './io.js': './io-web.js', './native.js': false, heavy: 'light', os: false },
    },
    'node_modules/pkg/index.js': `module.exports = [require('./io'), require('./native.js'), require('heavy'), 'EOL' in require('os')];`,
    'node_modules/pkg/io.js': `module.exports = 'io';`,
    'node_modules/pkg/io-web.js': `module.exports = 'io-web';`,
    'node_modules/pkg/native.js': `module.exports = 'native';`,
    'node_modules/heavy/index.js': `module.exports = 'heavy';`,
    'node_modules/light/index.js': `module.exports = 'light';`,
  };
  assert.deepEqual(JSON.parse(await printed(t, files, { target: 'web' })), ['io-web', {}, 'light', false]);
  assert.deepEqual(JSON.parse(await printed(t, files, { target: 'node' })), ['io', 'native', 'heavy', true]);
});

test('resolve.alias matches whole segments, exactly with $, and may be a package, a list or false', async (t) => {
  const dir = project(t, {
    ...requiring('@/a', 'old', 'old/sub', 'older', 'exact', 'exact/sub', 'either/a', 'gone'),
    ...named('src/a.js', 'src/exact.js', 'node_modules/new/index.js', 'node_modules/new/sub.js'),
    ...named('node_modules/older/index.js', 'node_modules/exact/sub.js'),
  });
  const src = path.join(dir, 'src');
  const alias = {
    '@': src,
    old: 'new',
    exact$: path.join(src, 'exact.js'),
    either: [path.join(dir, 'none'), src],
    gone: false,
  };
  const { stdout } = await buildAndRun(dir, { entry: './entry.js', resolve: { alias } });
  assert.deepEqual(stdout.trimEnd().split('\n'), [
    'src/a.js',
    'node_modules/new/index.js',
    'node_modules/new/sub.js',
    'node_modules/older/index.js',
    'src/exact.js',
    'node_modules/exact/sub.js',
    'src/a.js',
    '{}',
  ]);
});

test('a named import of an emptied module is undefined', async (t) => {
  const files = { 'entry.js': `import { anything } from 'gone'; console.log(anything);` };
  assert.equal(await printed(t, files, { resolve: { alias: { gone: false } } }), 'undefined');
});

test('resolve.modules takes folder names and absolute paths, in order', async (t) => {
  const dir = project(t, {
    ...requiring('a', 'b', 'c'),
    ...named('src/a.js', 'vendor/a.js', 'vendor/b.js', 'node_modules/b.js', 'node_modules/c.js'),
  });
  const resolve = { modules: [path.join(dir, 'src'), 'vendor', 'node_modules'] };
  const { stdout } = await buildAndRun(dir, { entry: './entry.js', resolve });
  assert.equal(stdout, 'src/a.js\nvendor/b.js\nnode_modules/c.js\n');
});

test('resolve.fallback applies only when nothing else is found, built-ins on the web included', async (t) => {
  const files = {
    ...requiring('present', 'absent', 'path', 'fs'),
    ...named('node_modules/present/index.js', 'node_modules/spare/index.js'),
  };
  const resolve = { fallback: { present: 'spare', absent: 'spare', path: 'spare', fs: false } };
  const spare = 'node_modules/spare/index.js';
  assert.deepEqual(await found(t, files, { target: 'web', resolve }), [
    'node_modules/present/index.js',
    spare,
    spare,
    '{}',
  ]);
});

test('preferRelative and roots give other meanings to bare and rooted requests', async (t) => {
  const files = { ...requiring('near', '/from-root.js'), ...named('near.js', 'node_modules/near.js', 'from-root.js') };
  assert.deepEqual(await found(t, files, { resolve: { preferRelative: true } }), ['near.js', 'from-root.js']);
});

test('a built-in imported for the web is an error that says what to do', async (t) => {
  for (const request of ['fs', 'node:path', 'fs/promises']) {
    const context = project(t, { 'src/index.js': `import '${request}';` });
    const error = await onlyError(bundle({ context }), 'NODE_BUILTIN');
    assertMentions(error, request);
    assert.match(error.hint, /target|fallback/);
  }
});

test('on the web an installed package may have the name of a built-in', async (t) => {
  const files = { ...requiring('events'), ...named('node_modules/events/index.js') };
  assert.equal(await printed(t, files, { target: 'web' }), 'node_modules/events/index.js');
});

test('in a pnpm layout each package finds its own dependencies, and exists once', async (t) => {
  const store = 'node_modules/.pnpm';
  const dir = project(t, {
    'entry.js': `console.log(require('dep').version, require('user').version, require('other') === require('dep'));`,
    [`${store}/dep@1/node_modules/dep/index.js`]: 'exports.version = 1;',
    [`${store}/dep@2/node_modules/dep/index.js`]: 'exports.version = 2;',
    [`${store}/user@1/node_modules/user/index.js`]: `module.exports = require('dep');`,
    [`${store}/other@1/node_modules/other/index.js`]: `module.exports = require('dep');`,
  });
  link(dir, {
    'node_modules/dep': `${store}/dep@2/node_modules/dep`,
    'node_modules/user': `${store}/user@1/node_modules/user`,
    'node_modules/other': `${store}/other@1/node_modules/other`,
    [`${store}/user@1/node_modules/dep`]: `${store}/dep@1/node_modules/dep`,
    [`${store}/other@1/node_modules/dep`]: `${store}/dep@2/node_modules/dep`,
  });
  assert.equal((await buildAndRun(dir, { entry: './entry.js' })).stdout, await runNode(['entry.js'], { cwd: dir }));
});

test('a linked package is the same module as its real path, unless resolve.symlinks is false', async (t) => {
  const dir = project(t, {
    'entry.js': `console.log(require('lib') === require('./packages/lib'));`,
    'packages/lib/index.js': 'module.exports = {};',
  });
  link(dir, { 'node_modules/lib': 'packages/lib' });
  const { stdout, result } = await buildAndRun(dir, { entry: './entry.js' });
  assert.equal(stdout, 'true\n');
  assert.ok(result.watchFiles.includes(path.join(dir, 'packages/lib/index.js')));
  assert.equal((await buildAndRun(dir, { entry: './entry.js', resolve: { symlinks: false } })).stdout, 'false\n');
});

test('a loop of links or aliases is an unresolved import', async (t) => {
  const dir = project(t, requiring('a'));
  await onlyError(build(dir, { entry: './entry.js', resolve: { alias: { a: 'b', b: 'a' } } }), 'UNRESOLVED_IMPORT');
  link(dir, { 'node_modules/a': 'node_modules/b', 'node_modules/b': 'node_modules/a' });
  await onlyError(build(dir, { entry: './entry.js' }), 'UNRESOLVED_IMPORT');
});

test('tsconfig paths and baseUrl come before node_modules, but do not apply inside it', async (t) => {
  const files = {
    'entry.ts': `import a from '~/a'; import b from 'b'; import c from 'c'; import d from 'pkg'; console.log(a, b, c, d);`,
    'tsconfig.json': { compilerOptions: { baseUrl: 'src', paths: { '~/*': ['./*'], c: ['./shims/c.ts'] } } },
    'node_modules/pkg/index.js': `module.exports = require('c');`,
    ...named('src/a.ts', 'src/b.ts', 'src/shims/c.ts', 'node_modules/c/index.js'),
  };
  assert.equal(await printed(t, files), 'src/a.ts src/b.ts src/shims/c.ts node_modules/c/index.js');
});

test('tsconfig extends takes packages and lists, where the last wins', async (t) => {
  const files = {
    'entry.ts': `import a from '~/a'; console.log(a);`,
    'tsconfig.json': { extends: ['./first.json', 'preset/tsconfig.json'] },
    'first.json': { compilerOptions: { paths: { '~/*': ['./first/*'] } } },
    'node_modules/preset/tsconfig.json': { compilerOptions: { paths: { '~/*': ['${configDir}/last/*'] } } },
    ...named('first/a.ts', 'last/a.ts'),
  };
  assert.equal(await printed(t, files), 'last/a.ts');
});

test('each file follows its nearest tsconfig, unless resolve.tsconfig names one', async (t) => {
  const paths = { compilerOptions: { paths: { '~/*': ['./own/*'] } } };
  const dir = project(t, {
    'entry.ts': `import a from '~/a'; import b from './lib/index'; console.log(a, b);`,
    'lib/index.ts': `export { default } from '~/a';`,
    'tsconfig.json': paths,
    'lib/tsconfig.json': paths,
    'tsconfig.build.json': { compilerOptions: { paths: { '~/*': ['./build/*'] } } },
    ...named('own/a.ts', 'lib/own/a.ts', 'build/a.ts'),
  });
  assert.equal((await buildAndRun(dir, { entry: './entry.ts' })).stdout, 'own/a.ts lib/own/a.ts\n');
  const resolve = { tsconfig: path.join(dir, 'tsconfig.build.json') };
  assert.equal((await buildAndRun(dir, { entry: './entry.ts', resolve })).stdout, 'build/a.ts build/a.ts\n');
});
