'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { assertDropped } = require('./support/chunks.js');
const { assertLikeNode, build, project } = require('./support/project.js');
const { assertLikeWebpack } = require('./support/webpack.js');

test('require.resolve gives module.id without running the module', (t) =>
  assertLikeWebpack(t, {
    'main.js': `
      const id = require.resolve('./dep');
      console.log('resolved', id === require.resolve('./dep.js'), id === module.id);
      console.log(require('./dep').id === id, require.resolve('./never') !== id);`,
    'dep.js': `console.log('dep runs'); exports.id = module.id;`,
    'never.js': `console.log('never runs');`,
  }));

for (const target of ['node', ['node', 'es5']]) {
  test(`require is followed through ?. and new, for ${target}`, (t) =>
    assertLikeNode(
      t,
      {
        'main.js': `
          console.log(require?.('./a'), require?.('./b').name, require?.('./b')?.missing?.name, new require('./c'));
          console.log(require?.resolve('./a') === require.resolve?.('./a'), require?.resolve?.('./a') === module.id);
          console.log(require.missing?.('./a'), ((require) => require?.('./nowhere'))());`,
        'a.js': `exports.name = 'a';`,
        'b.js': `exports.name = 'b';`,
        'c.js': `exports.name = 'c';`,
      },
      { config: { target } },
    ));
}

test('named module ids are paths from the context', (t) =>
  assertLikeWebpack(
    t,
    { 'src/main.js': `console.log(module.id, require.resolve('../dep'));`, 'dep.js': '' },
    { config: { optimization: { moduleIds: 'named' } } },
  ));

test('deleting from require.cache makes a module run again', (t) =>
  assertLikeWebpack(t, {
    'main.js': `
      const id = require.resolve('./dep');
      console.log(id in require.cache);
      const first = require('./dep');
      console.log(require.cache[id].exports === first, require('./dep') === first);
      delete require.cache[id];
      console.log(require('./dep') === first);
      require.cache[id].exports = 'stub';
      console.log(require('./dep'));`,
    'dep.js': `console.log('dep runs'); module.exports = {};`,
  }));

test('module.loaded turns true when the module has finished', (t) =>
  assertLikeWebpack(t, {
    'main.js': `console.log(require('./dep').isLoaded(), module.loaded);`,
    'dep.js': `console.log(module.loaded); exports.isLoaded = () => module.loaded;`,
  }));

test('require.main is the entry module', (t) =>
  assertLikeWebpack(t, {
    'main.js': `console.log(require.main === module, module === require.main); exports.name = 'main'; require('./dep');`,
    'dep.js': `console.log(require.main === module, require.main !== module, require.main.exports.name);`,
  }));

test('typeof require is function, also for the web', (t) =>
  assertLikeWebpack(
    t,
    {
      'main.js': `
        console.log(typeof require, typeof require.resolve, typeof require.ensure, typeof module, typeof exports);
        if (typeof require !== 'function') require('./absent');
        (function (require) { console.log(typeof require); })();`,
    },
    { config: { target: 'web' } },
  ));

test("__non_webpack_require__ is the host's require", async (t) => {
  const { result } = await assertLikeWebpack(t, {
    'main.js': `console.log(__non_webpack_require__('../outside.js'), typeof __non_webpack_require__.resolve('../outside.js'));`,
    'outside.js': `module.exports = 'OUTSIDE';`,
  });
  assertDropped(result, 'OUTSIDE');
});

test('a ?query makes a distinct module', (t) =>
  assertLikeWebpack(t, {
    'main.js': `
      import { bump as plain } from './counter.js';
      import { bump as one } from './counter.js?one';
      import { bump as again } from './counter?one';
      console.log(plain(), one(), again(), require('./counter.js?two').bump(), require('./data.json?x'));`,
    'counter.js': `import './shared.js'; console.log('counter runs'); let count = 0; export const bump = () => ++count;`,
    'shared.js': `console.log('shared runs');`,
    'data.json': '[1]',
  }));

test('an unresolvable require inside try is a warning, and throws when it runs', async (t) => {
  const { result } = await assertLikeWebpack(t, {
    'main.js': `try { require('not-installed'); } catch (error) { console.log(error.code, error.message.includes('not-installed')); }
      try { require.resolve('./absent'); } catch (error) { console.log(error.code); }`,
  });
  const warnings = result.warnings.map(({ code, line }) => `${code} ${line}`);
  assert.deepEqual(warnings, ['UNRESOLVED_OPTIONAL 1', 'UNRESOLVED_OPTIONAL 2']);
});

test('a try does not excuse a require in its catch', async (t) => {
  const dir = project(t, { 'main.js': `try { JSON.parse('{'); } catch { require('./absent'); }` });
  await assert.rejects(build(dir, { entry: './main.js' }), ({ errors }) => errors[0].code === 'UNRESOLVED_IMPORT');
});
