'use strict';

const assert = require('node:assert/strict');
const path = require('node:path');
const { test } = require('node:test');
const { build, inMode, linkPackages, project, runNode } = require('./support/project.js');

const HERE = '/* here */';

async function earlyReads(dir, entry, mode = 'cjs') {
  const { result } = await build(dir, inMode(mode, { entry: `./${entry}` }));
  return result.warnings.filter(({ code }) => code === 'CYCLE_EARLY_READ');
}

/** Whether Node, on the sources, throws or prints `undefined`. This keeps the fixtures honest. */
const breaksInNode = (dir, entry) =>
  runNode([entry], { cwd: dir }).then(
    (stdout) => stdout.includes('undefined'),
    ({ stderr }) => /ReferenceError|TypeError/.test(stderr) || assert.fail(stderr),
  );

/** `index.mjs` imports `a.mjs`, which imports `hello` back and so runs first. */
const cycle = (declaration, use, clause = '{ hello }') => ({
  'index.mjs': `import './a.mjs';\n${declaration}`,
  'a.mjs': `import ${clause} from './index.mjs';\n${use}`,
});
const constant = `export const hello = () => 'hello';`;
const commonJsCycle = (exporting, use) => ({
  'index.cjs': `const a = require('./a.cjs');\n${exporting}\nconsole.log(a.run());`,
  'a.cjs': use,
});

const broken = {
  const: cycle(constant, `${HERE}hello();`),
  let: cycle(`export let hello = 1;`, `console.log(${HERE}hello);`),
  var: cycle(`export var hello = 1;`, `console.log(${HERE}hello);`),
  'class extends': cycle(`export class hello {}`, `export class Child extends ${HERE}hello {}\nconsole.log(Child);`),
  'a default expression': cycle(`export default { a: 1 };`, `console.log(${HERE}hello);`, 'hello'),
  'a default class': cycle(`export default class {}`, `console.log(new ${HERE}hello());`, 'hello'),
  'a namespace member': cycle(constant, `${HERE}ns.hello();`, '* as ns'),
  'a static field': cycle(constant, `class A { static text = ${HERE}hello(); }\nconsole.log(A);`),
  'a function called at once': cycle(constant, `(() => {\n${HERE}hello();\n})();`),
  'calls to top-level functions': cycle(
    constant,
    `function inner() { ${HERE}hello(); }\nconst outer = () => inner();\nouter();`,
  ),
  'a function of another module': {
    ...cycle(constant, `import { greet } from './greet.mjs';\ngreet();`, '{}'),
    'greet.mjs': `import { hello } from './index.mjs';\nexport function greet() {\n${HERE}hello();\n}`,
  },
  'a barrel': {
    'index.mjs': `export * from './a.mjs';\nexport * from './b.mjs';`,
    'a.mjs': `import { hello } from './index.mjs';\nconsole.log(${HERE}hello);`,
    'b.mjs': constant,
  },
  'CommonJS destructuring': commonJsCycle(
    `exports.hello = 'hello';`,
    `\n${HERE}const { hello } = require('./index.cjs');\nexports.run = () => hello;`,
  ),
  'a CommonJS member': commonJsCycle(
    `exports.hello = 'hello';`,
    `\n${HERE}const hello = require('./index.cjs').hello;\nexports.run = () => hello;`,
  ),
  'an object that module.exports replaces': commonJsCycle(
    `module.exports = { hello: 'hello' };`,
    `\n${HERE}const index = require('./index.cjs'); exports.run = () => index.hello;`,
  ),
};

for (const [name, files] of Object.entries(broken)) {
  test(`an early read through ${name} is reported once, where it happens`, async (t) => {
    const dir = project(t, files);
    const [entry] = Object.keys(files);
    assert.equal(await breaksInNode(dir, entry), true);
    const [file, source] = Object.entries(files).find(([, text]) => text.includes(HERE));
    const line = source.slice(0, source.indexOf(HERE)).split('\n').length;
    for (const mode of ['cjs', 'dev']) {
      const places = (await earlyReads(dir, entry, mode)).map((warning) => [warning.file, warning.line]);
      assert.deepEqual(places, [[path.join(dir, file), line]], mode);
    }
  });
}

test('the warning names the binding, its declaration and the cycle, and gives the fixes', async (t) => {
  const dir = project(t, {
    'index.mjs': `import './between.mjs';\n\n\n${constant}`,
    'between.mjs': `import './reader.mjs';`,
    'reader.mjs': `import { hello } from './index.mjs';\nconsole.log(hello());`,
  });
  const [{ message, hint, frame, line, column }] = await earlyReads(dir, 'index.mjs');
  assert.deepEqual([line, column], [2, 'console.log('.length]);
  assert.ok(frame.includes('console.log(hello());'));
  assert.match(message, /hello/);
  const text = `${message}\n${hint}`;
  assert.match(text, /index\.mjs\W+(line )?4\b|line 4\b/);
  for (const expected of [/between\.mjs/, /reader\.mjs/, /function declaration/i]) assert.match(text, expected);
});

const harmless = {
  'a function declaration': cycle(`export function hello() { return 1; }`, `console.log(hello());`),
  'a default function': cycle(`export default function () { return 1; }`, `console.log(hello());`, 'hello'),
  'a function that is not called': cycle(constant, `function later() { return hello(); }\nconsole.log(later);`),
  'a callback': cycle(constant, `setTimeout(() => console.log(hello()));`),
  'methods and instance fields': cycle(constant, `console.log(class { text = hello(); static run() { hello(); } });`),
  'an async function, after its await': cycle(
    constant,
    `async function run() { await new Promise(setImmediate); hello(); }\nrun();`,
  ),
  'a generator that is not started': cycle(constant, `function* run() { yield hello(); }\nconsole.log(run());`),
  'a parameter of the same name': cycle(constant, `function run(hello) { return hello; }\nconsole.log(run(1));`),
  'a branch that is not taken': cycle(constant, `function run(late) { if (late) hello(); }\nrun(false);`),
  'a re-export': cycle(constant, `export { hello };`),
  'a namespace that is only kept': cycle(constant, `globalThis.kept = ns;`, '* as ns'),
  'a var with no value to wait for': cycle(`export var hello;`, `console.log(hello ?? 'none');`),
  recursion: cycle(
    constant,
    `function ping(n) { return n && pong(n - 1); }\nfunction pong(n) { return ping(n); }\nping(2);`,
  ),
  'the module that runs last': {
    'index.mjs': `import { first } from './a.mjs';\nexport const hello = first;\nconsole.log(hello);`,
    'a.mjs': `import { hello } from './index.mjs';\nexport const first = 1, later = () => hello;`,
  },
  'a barrel in the right order': {
    ...broken['a barrel'],
    'index.mjs': `export * from './b.mjs';\nexport * from './a.mjs';`,
  },
  'import()': { ...broken.const, 'index.mjs': `import('./a.mjs');\n${constant}` },
  'a CommonJS object that is filled later': commonJsCycle(
    `exports.hello = 'hello';`,
    `const index = require('./index.cjs'); exports.run = () => index.hello;`,
  ),
  'a require inside a function': commonJsCycle(
    `module.exports = { hello: 'hello' };`,
    `exports.run = () => require('./index.cjs').hello;`,
  ),
  'CommonJS that exports before it requires': {
    'index.cjs': `module.exports = { hello: 'hello' };\nrequire('./a.cjs');`,
    'a.cjs': `const { hello } = require('./index.cjs'); console.log(hello);`,
  },
};

for (const [name, files] of Object.entries(harmless)) {
  test(`a cycle through ${name} is silent`, async (t) => {
    const dir = project(t, files);
    const [entry] = Object.keys(files);
    assert.equal(await breaksInNode(dir, entry), false);
    assert.deepEqual(await earlyReads(dir, entry), []);
  });
}

for (const name of ['three/src/Three.js', 'effect', 'rxjs', 'd3', 'zod', 'express']) {
  test(`${name} is silent`, async (t) => {
    const dir = project(t, { 'main.mjs': `import * as all from '${name}'; console.log(all);` });
    linkPackages(dir);
    assert.deepEqual(await earlyReads(dir, 'main.mjs'), []);
  });
}
