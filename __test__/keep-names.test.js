'use strict';

const { test } = require('node:test');
const { assertDropped } = require('./support/chunks.js');
const { assertLikeNode, build, project } = require('./support/project.js');

const config = { optimization: { keepNames: true } };

const declarations = `
  function declared() {}
  async function* generated() {}
  class Declared { static seen = this.name; }
  class Custom { static name = 'custom'; }
  class Method { static name() {} }
  const arrow = () => {}, anonymous = function () {}, Anonymous = class {}, outer = function inner() {};
  let assigned, logical;
  assigned = () => {};
  logical ??= class {};
  const { defaulted = () => {} } = {};
  const nameless = (0, () => {});
  const all = [declared, generated, Declared, Custom, arrow, anonymous, Anonymous, outer, assigned, logical, defaulted, nameless];
  console.log(all.map((value) => value.name), Declared.seen, typeof Method.name);
  console.log(Object.getOwnPropertyDescriptor(declared, 'name'));`;

test('top-level names survive collisions and minifying', (t) =>
  assertLikeNode(t, { 'main.mjs': `import './twin.mjs'; ${declarations}`, 'twin.mjs': declarations }, { config }));

test('local names survive minifying', (t) =>
  assertLikeNode(
    t,
    { 'main.cjs': `(function (parameter = () => {}) { ${declarations}; console.log(parameter.name); })();` },
    { config, modes: ['min', 'max'] },
  ));

const defaults = {
  'main.mjs': `
    import a from './function.mjs'; import b from './class.mjs'; import c from './arrow.mjs'; import d from './named.mjs';
    console.log(a.name, b.name, c.name, d.name);
    export function hoisted() {}`,
  'function.mjs': `export default function () {}`,
  'class.mjs': `export default class {}`,
  'arrow.mjs': `export default () => {};`,
  'named.mjs': `import { hoisted as early } from './main.mjs'; console.log(early.name); export default function hoisted() {}`,
};

test('default exports and functions used early in a cycle keep their names', (t) =>
  assertLikeNode(t, defaults, { config }));

test('development keeps names without being asked', (t) => assertLikeNode(t, defaults, { modes: ['dev'] }));

test('keeping names does not keep unused code', async (t) => {
  const dir = project(t, {
    'main.mjs': `import { used } from './lib.mjs'; console.log(used.name);`,
    'lib.mjs': `export function used() {} export function spare() { return 'SPARE'; } export const Spare = class { text = 'SPARE'; };`,
  });
  assertDropped((await build(dir, { entry: './main.mjs', ...config })).result, 'SPARE');
});
