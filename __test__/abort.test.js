'use strict';

const assert = require('node:assert/strict');
const { getEventListeners } = require('node:events');
const fs = require('node:fs');
const path = require('node:path');
const { test } = require('node:test');
const { bundle, bundleSync } = require('..');
const { failure, onlyError } = require('./support/outcome');
const { project, runNode } = require('./support/project');

const product = JSON.stringify(path.resolve(__dirname, '..'));
const app = { 'src/index.js': `import './a.js'; import('./b.js');`, 'src/a.js': 'a();', 'src/b.js': 'b();' };

test('modules that are still queued are not compiled', async (t) => {
  const dir = project(t, {
    'abort.cjs': `
      const { bundle } = require(${product});
      const names = Array.from({ length: 300 }, (_, index) => './m' + index + '.js');
      const body = 'f(function (a, b) { return a ? [a, b] : { a, b }; });'.repeat(100);
      const virtual = Object.fromEntries(names.map((name) => [name, body]));
      virtual['./entry.js'] = [...names.slice(0, 10), './trigger.js', ...names.slice(10)].map((name) => 'import "' + name + '";').join('');
      virtual['./trigger.js'] = '';

      // A second build has its turn on the only thread once all that the first left there is done.
      async function work(config) {
        const before = process.cpuUsage();
        const outcome = await bundle({ entry: './entry.js', virtual, ...config }).then(() => 'built', (error) => error.errors[0].code);
        await bundle({ entry: './trigger.js', virtual });
        const { user, system } = process.cpuUsage(before);
        return [outcome, user + system];
      }
      (async () => {
        const whole = await work({});
        const controller = new AbortController();
        const resolveId = { filter: { id: /trigger/ }, handler: () => controller.abort() };
        console.log(JSON.stringify([whole, await work({ signal: controller.signal, resolveId })]));
      })();`,
  });
  const printed = await runNode(['abort.cjs'], { cwd: dir, env: { RSBUNDLE_THREADS: '1' } });
  const [[built, whole], [aborted, part]] = JSON.parse(printed);
  assert.deepEqual([built, aborted], ['built', 'ABORTED']);
  // Processor time counts the work done, however busy the machine is.
  assert.ok(part < whole / 2, `the aborted build did ${part} µs of work, and a whole one ${whole}`);
});

test('no callback is called once the signal has fired', async (t) => {
  const names = Array.from({ length: 200 }, (_, index) => `./m${index}.js`);
  const virtual = Object.fromEntries(names.map((name) => [name, '']));
  const context = project(t);
  for (const build of [bundle, async (config) => bundleSync(config)]) {
    const controller = new AbortController();
    let calls = 0;
    const load = () => void (++calls === 5 && controller.abort());
    await onlyError(build({ context, entry: names, virtual, load, signal: controller.signal }), 'ABORTED');
    assert.equal(calls, 5);
  }
});

for (const hook of ['buildStart', 'resolveId', 'load', 'transform', 'buildEnd', 'renderChunk', 'generateBundle']) {
  test(`a signal that fires in ${hook} gives its reason as the cause, and nothing is written`, async (t) => {
    const dir = project(t, app);
    const [controller, reason] = [new AbortController(), new Error('enough')];
    const plugins = [{ name: 'aborts', [hook]: () => controller.abort(reason) }];
    const output = { path: path.join(dir, 'dist') };
    const error = await failure(bundle({ context: dir, output, plugins, signal: controller.signal }));
    assert.deepEqual([error.errors[0].code, error.cause], ['ABORTED', reason]);
    assert.equal(fs.existsSync(output.path), false);
  });
}

for (const hook of ['buildStart', 'load', 'renderChunk']) {
  test(`a signal ends a build whose ${hook} hook is still waiting`, { timeout: 20_000 }, async (t) => {
    const controller = new AbortController();
    function wait() {
      setImmediate(() => controller.abort());
      const timer = setInterval(() => {}, 1000);
      t.after(() => clearInterval(timer));
      return new Promise(() => {});
    }
    const plugins = [{ name: 'waits', [hook]: wait }];
    await onlyError(bundle({ context: project(t, app), plugins, signal: controller.signal }), 'ABORTED');
  });
}

test('a signal stops only the builds that were given it, and finished builds let go of it', async (t) => {
  const context = project(t, app);
  const controller = new AbortController();
  const { signal } = controller;
  const finished = await bundle({ context, signal });
  assert.deepEqual(getEventListeners(signal, 'abort'), []);

  const [first, other, second] = [bundle({ context, signal }), bundle({ context }), bundle({ context, signal })];
  controller.abort();
  await Promise.all([onlyError(first, 'ABORTED'), onlyError(second, 'ABORTED')]);
  assert.equal((await other).code, finished.code);
});
