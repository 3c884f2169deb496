'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { assertDropped } = require('./support/chunks.js');
const { assertLikeNode, buildAndRun, inMode, project, runNode } = require('./support/project.js');

const assigned = `exports.used = () => 'used'; exports.spare = () => 'SPARE';`;

const libraries = {
  'exports.x': assigned,
  'module.exports.x': `module.exports.used = () => 'used'; module.exports['spare'] = function () { return 'SPARE'; };`,
  'an object': `
    const helper = () => 'SPARE helper';
    function used() { return 'used'; }
    function spare() { return helper(); }
    module.exports = { used, spare, method() { return 'SPARE'; }, text: 'SPARE' };`,
  "TypeScript's output": `
    'use strict';
    Object.defineProperty(exports, '__esModule', { value: true });
    exports.spare = exports.text = void 0;
    exports.used = used;
    exports.text = 'used';
    function used() { return exports.text; }
    const spare = () => 'SPARE';
    exports.spare = spare;`,
};
const users = {
  'main.mjs': `import { used } from './lib.cjs'; console.log(used());`,
  'member.cjs': `console.log(require('./lib.cjs').used());`,
  'pattern.cjs': `const { used } = require('./lib.cjs'); console.log(used());`,
  'variable.cjs': `const lib = require('./lib.cjs'); console.log(lib.used());`,
  'closure.cjs': `const lib = require('./lib.cjs'); const run = () => (() => lib.used())(); console.log(run());`,
  'hoisted.cjs': `function run() { return lib.used(); } var lib = require('./lib.cjs'); console.log(run());`,
};

for (const [name, library] of Object.entries(libraries)) {
  test(`unused members of ${name} are dropped`, async (t) => {
    const dir = project(t, { ...users, 'lib.cjs': library });
    for (const entry of Object.keys(users)) {
      await t.test(entry, async () => {
        const { stdout, result } = await buildAndRun(dir, inMode('cjs', { entry: `./${entry}` }));
        assert.equal(stdout, 'used\n');
        assertDropped(result, 'SPARE');
      });
    }
  });
}

test('the value of a dropped member still has its effects, in order', (t) =>
  assertLikeNode(
    t,
    {
      'main.cjs': `console.log(require('./assigns.cjs').used, require('./object.cjs').used);`,
      'assigns.cjs': `exports.a = console.log(1); exports.used = exports.b = 2; const c = (exports.c = 3); console.log(c);`,
      'object.cjs': `module.exports = { a: console.log(4), used: console.log(5), [console.log(6)]: 0, ...console.log(7) };`,
    },
    { modes: ['cjs', 'min'] },
  ));

// Each is [library, user]. In all of them `spare` is reached although no `lib.spare` is in the user's text.
const required = `const lib = require('./lib.cjs');`;
const callsUsed = `${required} console.log(lib.used());`;
const escapes = {
  'the user passes the object on': [assigned, `${required} console.log(Object.keys(lib));`],
  'the user computes a key': [assigned, `${required} console.log(lib[['spa', 're'].join('')]());`],
  'the user takes the rest': [assigned, `const { used, ...rest } = require('./lib.cjs'); console.log(rest);`],
  'the user tests a key': [assigned, `${required} console.log('spare' in lib);`],
  'the user calls an inherited method': [assigned, `${required} console.log(lib.hasOwnProperty('spare'));`],
  'the user adds a method': [
    assigned,
    `${required} lib.used = function () { return this.spare(); }; console.log(lib.used());`,
  ],
  'the user calls eval': [assigned, `${required} console.log(eval('lib.spare()'));`],
  'the user goes through require.cache': [
    assigned,
    `${callsUsed} console.log(require.cache[require.resolve('./lib.cjs')].exports);`,
  ],
  'another module re-exports it': [assigned, `${callsUsed} console.log(require('./again.cjs').spare());`],
  'it is also imported lazily': [assigned, `${callsUsed} import('./lib.cjs').then((ns) => console.log(ns.default));`],
  'a method uses this': [`module.exports = { used() { return this.spare; }, spare: 1 };`, callsUsed],
  'a getter uses this': [
    `module.exports = { get used() { const n = this.spare; return () => n; }, spare: 1 };`,
    callsUsed,
  ],
  'a function from elsewhere uses this': [`exports.used = require('./method.cjs'); exports.spare = 1;`, callsUsed],
  'the library reads its own export': [`exports.spare = 1; exports.used = () => module.exports.spare;`, callsUsed],
  'the library reads top-level this': [`exports.spare = 1; exports.used = () => this.spare;`, callsUsed],
  'the library keeps an alias': [`const self = (module.exports = { spare: 1, used: () => self.spare });`, callsUsed],
  'the library hands out module': [
    `exports.spare = 1; exports.used = ((m) => () => m.exports.spare)(module);`,
    callsUsed,
  ],
  'the library requires itself': [`exports.spare = 1; exports.used = () => require('./lib.cjs').spare;`, callsUsed],
  'a setter sees the assignment': [
    `module.exports = { used: () => 0, set spare(value) { console.log(value); } }; module.exports.spare = 1;`,
    callsUsed,
  ],
  'it is the prototype': [`module.exports = { __proto__: { used: () => 1 } };`, callsUsed],
};
for (const [name, [library, main]] of Object.entries(escapes)) {
  test(`members are kept when ${name}`, (t) => {
    const files = {
      'main.cjs': main,
      'lib.cjs': library,
      'again.cjs': `module.exports = require('./lib.cjs');`,
      'method.cjs': `module.exports = function () { return this.spare; };`,
    };
    return assertLikeNode(t, files, { modes: ['cjs'] });
  });
}

test('members are kept when a default import escapes', (t) =>
  assertLikeNode(
    t,
    { 'main.mjs': `import lib from './lib.cjs'; console.log(lib);`, 'lib.cjs': assigned },
    { modes: ['esm'] },
  ));

test("a library entry's members are all kept", async (t) => {
  const { file } = await buildAndRun(project(t, { 'lib.cjs': assigned }), inMode('cjs', { entry: './lib.cjs' }));
  assert.equal(await runNode(['-p', `require(${JSON.stringify(file)}).spare()`]), 'SPARE\n');
});
