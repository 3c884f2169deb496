// Lowering to ES5 turns the body of a loop into a function, and a generator into a state machine. Jumps must survive both.
'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const vm = require('node:vm');
const { bundle } = require('..');
const { assertParses, fuzz } = require('./support/fuzz');
const { project } = require('./support/project');

function randomJumps(random) {
  const isGenerator = random.chance(0.3);
  let count = 0;
  const statements = (jumps, depth) => random.times(1, 3, () => statement(jumps, depth)).join('\n');
  function statement(jumps, depth) {
    const id = count++;
    const body = (...more) => statements([...jumps, ...more], depth - 1);
    const loop = (...more) =>
      `for (let i${id} = 0; i${id} < 2; i${id}++) { later.push(() => i${id}); ${body('break', 'continue', ...more)} }`;
    const cases = (...more) =>
      `switch (log.length % 3) { case 0: ${body('break', ...more)} default: ${body('break', ...more)} }`;
    const leaves = [
      () => `log.push(${id});`,
      () => (isGenerator ? `log.push(yield ${id});` : `log.push(${id});`),
      () => `if (log.push(${id}) % ${random.between(2, 3)}) ${random.pick(jumps.length > 0 ? jumps : ['return'])};`,
    ];
    const branches = [
      loop,
      cases,
      () => `l${id}: ${loop(`break l${id}`, `continue l${id}`)}`,
      () => `l${id}: ${cases(`break l${id}`)}`,
      () => `l${id}: { ${body(`break l${id}`)} }`,
      () => `l${id}: if (log.length % 2) { ${body(`break l${id}`)} }`,
      () => `try { ${body()} } finally { log.push(${id}); }`,
    ];
    return random.pick(depth > 0 && random.chance(0.7) ? branches : [...leaves, leaves[2]])();
  }
  const run = isGenerator ? 'for (var steps = f(), n = 0; !steps.next(n++).done; );' : 'f();';
  return `var log = [], later = [];
    function${isGenerator ? '*' : ''} f() { ${statements([], 4)} }
    ${run}
    report(log.join() + '|' + later.map((read) => read()).join());`;
}

function run(code) {
  let reported;
  vm.runInNewContext(code, { report: (text) => (reported = text) }, { timeout: 10_000 });
  return reported;
}

test('break and continue go where they did, for es5', async (t) => {
  const context = project(t);
  await fuzz(300, randomJumps, async (source) => {
    const { files } = await bundle({
      context,
      entry: './a.js',
      virtual: { 'a.js': source },
      target: ['web', 'es5'],
      optimization: { minimize: false },
      write: false,
    });
    assertParses(files[0], 'script', 5);
    assert.equal(run(files[0].code), run(source));
  });
});
