'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { TraceMap, originalPositionFor } = require('@jridgewell/trace-mapping');
const acorn = require('acorn');
const { assertLikeNode, buildAndRun, project } = require('./support/project.js');

const tokensOf = (code) => [...acorn.tokenizer(code, { ecmaVersion: 'latest', locations: true })];

const app = {
  'main.js': `
    import { describeEverything } from './describe.js';
    // An ordinary remark.
    console.log(describeEverything([1, 2]), require('./old.js').fromCommonJs);
    import('./lazy.js');`,
  'describe.js': `
    /** Documentation remark. */
    export function describeEverything(listOfThings) {
      let runningTotal = 0;
      for (const currentThing of listOfThings) {
        runningTotal += currentThing;
      }
      if (1 > 2) console.log('UNREACHABLE');
      return runningTotal;
      console.log('UNREACHABLE');
    }`,
  'old.js': `var localInCommonJs = String(4); exports.fromCommonJs = localInCommonJs + localInCommonJs;`,
  'lazy.js': `import { describeEverything as again } from './describe.js'; console.log(again([5]));`,
};

test('production minifies unless told not to', async (t) => {
  const codeOf = async (optimization) =>
    (await buildAndRun(project(t, app), { entry: './main.js', optimization })).result.code;
  const byDefault = await codeOf({});
  assert.equal(byDefault, await codeOf({ minimize: true }));
  assert.ok(byDefault.length < (await codeOf({ minimize: false })).length);
});

for (const minimize of [true, 'max']) {
  const run = (t, files, config) =>
    buildAndRun(project(t, files), { entry: `./${Object.keys(files)[0]}`, optimization: { minimize }, ...config });

  test(`${minimize}: comments, indentation, long names and unreachable code go, in the runtime too`, async (t) => {
    const { stdout, result } = await run(t, app);
    assert.equal(stdout, '3 44\n5\n');
    for (const { code } of result.files) {
      assert.doesNotMatch(code, /remark|listOfThings|runningTotal|currentThing|localInCommonJs|UNREACHABLE/);
      assert.doesNotMatch(code, /^[ \t]+\S|\/\*\*/m);
    }
  });

  test(`${minimize}: top-level names are shortened`, async (t) => {
    const { stdout, result } = await run(t, {
      'main.js': `import { longExportedName } from './lib.js'; console.log(longExportedName(), longExportedName());`,
      'lib.js': `let longCounterName = 0; export function longExportedName() { return ++longCounterName; }`,
    });
    assert.equal(stdout, '1 2\n');
    assert.doesNotMatch(result.code, /long\w+Name/);
  });

  test(`${minimize}: licence comments are kept`, async (t) => {
    const { stdout, result } = await run(t, {
      'main.js': `/*! Licence one */\nimport { two } from './two.js';\n//! Licence three\nconsole.log(two(), require('./four.js'));`,
      'two.js': `/**\n * @license Licence two\n */\nconst unused = 1;\nexport const two = () => 2;`,
      'four.js': `/* @preserve Licence four */\n'use strict';\nmodule.exports = (function () { return this; })();`,
    });
    assert.equal(stdout, '2 undefined\n');
    for (const name of ['one', 'two', 'three', 'four']) assert.ok(result.code.includes(`Licence ${name}`), name);
  });

  test(`${minimize}: enum members and small constants are inlined across modules`, async (t) => {
    const { stdout, result } = await run(t, {
      'main.ts': `
        import { Colour, Flag, LIMIT, BELOW, ENABLED } from './values';
        console.log(Colour.Crimson, Colour['Emerald'], Flag.Combined, LIMIT.toFixed(1), BELOW ** 2, 1 - BELOW, { ENABLED });
        console.log(process.argv.length + LIMIT > LIMIT);`,
      'values.ts': `
        export enum Colour { Crimson = 'red', Emerald = 'green' }
        export const enum Flag { Readable = 1 << 0, Writable = 1 << 1, Combined = Readable | Writable }
        export const LIMIT = 73, BELOW = -2, ENABLED = true;`,
    });
    assert.equal(stdout, 'red green 3 73.0 4 3 { ENABLED: true }\ntrue\n');
    assert.doesNotMatch(result.code, /Crimson|Emerald|Combined|Readable/);
    assert.doesNotMatch(result.code, /\b(const|let|var) [\w$]+ ?= ?73\b/);
  });

  test(`${minimize}: an enum used as an object stays whole`, async (t) => {
    const { stdout } = await run(t, {
      'main.ts': `import { Level } from './level'; console.log(Level.High, Level[Level.Low], Object.keys(Level).join());`,
      'level.ts': `export enum Level { Low, High }`,
    });
    assert.equal(stdout, '1 Low 0,1,Low,High\n');
  });

  test(`${minimize}: the map is exact for every method call and string`, async (t) => {
    const files = {
      'main.js': `import { visit } from './visit.js';\n\nconst api = require('./api.js');\nvisit(api, 'é😀');\napi.probeLast('probe text');`,
      'visit.js': `export function visit(target, label) {
        if (label) {
          target.probeThen('😀', label);
        } else {
          target.probeElse(label);
        }
        const first = target.probeFirst(true);
        const second = \`line one
          \${target.probeInTemplate(first)}\`;
        if (second) return target
          .probeChained(second, 1000000);
      }`,
      'api.js': `module.exports = new Proxy({}, { get: () => () => 1 });`,
    };
    const { result } = await run(t, files, { devtool: 'source-map' });
    const map = new TraceMap(result.map);
    const probes = tokensOf(result.code).filter(({ value }) => String(value).startsWith('probe'));
    assert.equal(probes.length, 7);
    for (const { value, loc } of probes) {
      const { source, line, column } = originalPositionFor(map, loc.start);
      const text = files[source.replace(/^.*\//, '')].split('\n')[line - 1].slice(column);
      assert.ok(text.replace(/^'/, '').startsWith(value), `${value} maps to ${source}:${line}:${column}`);
    }
  });
}

const modes = ['min', 'max'];

test('only what cannot change is inlined, and never into its dead zone', (t) =>
  assertLikeNode(
    t,
    {
      'main.mjs': `import { changing, change } from './early.mjs'; export const LATE = 1; change(); console.log(changing);`,
      'early.mjs': `
        import { LATE } from './main.mjs';
        try { console.log(LATE); } catch (error) { console.log(error.name); }
        export let changing = 1;
        export function change() { changing = 2; }`,
    },
    { modes },
  ));

test('tokens that would join into other tokens stay apart', (t) =>
  assertLikeNode(
    t,
    {
      'main.mjs': String.raw`
        let [a, b] = process.argv.map(() => 2);
        console.log(a + +b, a - -b, a + ++b, a-- - --b, a < !--b, a-- > b, a / /x/.source.length, /x/ instanceof RegExp);
        console.log(1 .toFixed(1), 1e3.toString(), 0.5.toString(), a ? .5 : 1, 1 in [0, 1], 10n ** 20n, (-1) ** a);
        console.log(new (class { a = 1; ['b'] = 2; *c() {} static; get; d() {} })(), new (function () { return Array; }())(1));
        for (const found = ('x' in { x: 1 }); ; ) { console.log(found, (() => ({}).x)(), (a ?? b) || 3); break; }
        try { (globalThis.absent?.x).y; } catch (error) { console.log(error.name); }`,
    },
    { modes },
  ));

test('rewrites keep this, directives, and the names that eval and with can see', (t) =>
  assertLikeNode(
    t,
    {
      'main.cjs': `
        const object = { method() { 'use strict'; return this === object; } };
        console.log((true && object.method)(), (0, object.method)(), (1 ? object.method : 0)(), (null ?? object.method)());
        console.log((function () { ('use strict'); return this === undefined; })(), (function () { 'use ' + 'strict'; return !this; })());
        console.log((function (visible) { const alsoVisible = 2; return eval('visible + alsoVisible'); })(1));
        console.log((function (shadowed) { with ({ shadowed: 'object' }) return shadowed; })('parameter'));
        console.log((function (undefined, NaN, Infinity) { return [undefined, NaN, Infinity, void 0]; })(1, 2, 3));
        console.log((function (first) { arguments[0] = 2; return first; })(1));
        console.log((function () { if (false) { var hoisted; function inBlock() {} } return [hoisted, inBlock]; })());
        try { console.log(typeof (0, undeclared)); } catch (error) { console.log(error.name); }`,
    },
    { config: { output: { format: 'cjs', filename: '[name].cjs' } }, modes },
  ));

test('with hundreds of names, none becomes a keyword or hides a global', (t) => {
  const names = Array.from({ length: 1500 }, (_, index) => `name${index}`);
  const declare = `let ${names.map((name, index) => `${name} = next(${index})`).join(', ')};`;
  const show = `console.log([${names}].join('').length, e, t, a, $, _, aa);`;
  const main = `import './globals.mjs'; ${declare} ${show} (function () { ${declare} ${show} })();`;
  const globals = `Object.assign(globalThis, { next: (n) => n, e: 1, t: 2, a: 3, $: 4, _: 5, aa: 6 });`;
  return assertLikeNode(t, { 'main.mjs': main, 'globals.mjs': globals }, { modes });
});
