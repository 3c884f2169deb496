'use strict';

const { test } = require('node:test');
const { assertLikeWebpack } = require('./support/webpack.js');

/** Files for a program that prints what each of `modules` exports. */
function printing(modules, others = {}) {
  const lines = Object.keys(modules).map((name) => `console.log('${name}', JSON.stringify(require('./${name}')));`);
  const files = Object.entries(modules).map(([name, source]) => [`${name}.js`, source]);
  return {
    'main.js': lines.join('\n'),
    'dep.js': `module.exports = { dep: 1 };`,
    ...Object.fromEntries(files),
    ...others,
  };
}

test('define in all its forms', (t) =>
  assertLikeWebpack(
    t,
    printing({
      object: `define({ plain: true });`,
      factory: `define(function () { return 'returned'; });`,
      arrow: `define(['./dep'], (dep) => dep.dep + 1);`,
      empty: `define([], function () { return 0; });`,
      dependencies: `define(['./dep', './factory', './object'], function (dep, factory) { return [dep, factory, arguments.length]; });`,
      named: `define('some-name', ['./dep'], function (dep) { return dep; });`,
      namedFactory: `define('other-name', function () { return 'named'; });`,
      namedObject: `define('third-name', { named: true });`,
      sugar: `define(function (require, exports, module) { exports.dep = require('./dep'); module.exports.more = 1; });`,
      special: `define(['exports', 'require', 'module'], function (exports, require, module) { exports.same = module.exports === exports; exports.dep = require('./dep'); });`,
      replaces: `define(['module'], function (module) { module.exports = 'replaced'; });`,
      returnWins: `define(['exports'], function (exports) { exports.lost = 1; return { won: 1 }; });`,
      variable: `var factory = function (dep) { return [dep]; }; define(['./dep'], factory);`,
      variableObject: `var value = { held: 1 }; define(value);`,
      nested: `(function () { if (true) define(['./dep'], function (dep) { return dep; }); })();`,
      shadowed: `function define(value) { exports.local = value; } define(['./absent']);`,
    }),
  ));

test('a named define can be required in the same file', (t) =>
  assertLikeWebpack(t, {
    'main.js': `
      define('first', [], function () { return 'first'; });
      define('second', ['first'], function (first) { return first + ' second'; });
      require(['second'], function (second) { console.log(second); });`,
  }));

test('AMD modules in a cycle meet through exports', (t) =>
  assertLikeWebpack(t, {
    'main.js': `console.log(require('./a').both());`,
    'a.js': `define(['exports', './b'], function (exports, b) { exports.name = 'a'; exports.both = b.both; });`,
    'b.js': `define(['exports', './a'], function (exports, a) { exports.both = function () { return a.name + 'b'; }; });`,
  }));

test('require([...]) is asynchronous, with or without callbacks', (t) =>
  assertLikeWebpack(t, {
    'main.js': `
      require(['./a', './b', 'require'], function (a, b, require) {
        console.log(a, b.default, require('./a'));
        require(['./throws'], function () { console.log('not reached'); }, function (error) {
          console.log('caught', error.message);
          require(['./last']);
        });
      });
      console.log('sync');`,
    'a.js': `console.log('a runs'); define(function () { return 'a'; });`,
    'b.js': `export default 'b';`,
    'throws.js': `throw new Error('broken');`,
    'last.js': `console.log('last');`,
  }));

const wrappers = {
  amdFirst: `
    (function (root, factory) {
      if (typeof define === 'function' && define.amd) define(['./dep'], factory.bind(null, 'amd'));
      else if (typeof module === 'object' && module.exports) module.exports = factory('commonjs', require('./dep'));
      else root.Lib = factory('global', root.Dep);
    })(this, function (how, dep) { return [how, dep]; });`,
  commonJsFirst: `
    (function (global, factory) {
      typeof exports === 'object' && typeof module !== 'undefined' ? factory(exports, require('./dep'))
        : typeof define === 'function' && define.amd ? define(['exports', './dep'], factory) : factory(global.Lib = {});
    })(this, function (exports, dep) { exports.dep = dep; });`,
  defineAsArgument: `
    (function (define) { define(function (require) { return [require('./dep')]; }); })(
      typeof define === 'function' && define.amd ? define : function (factory) { module.exports = factory(require); });`,
  both: `
    var api = { version: 1 };
    if (typeof define == 'function' && typeof define.amd == 'object' && define.amd) define(function () { return api; });
    else module.exports = { commonjs: api };`,
  detects: `module.exports = [typeof define, typeof module, typeof exports, typeof require];`,
};

test('UMD wrappers take the branch they take in webpack', (t) => assertLikeWebpack(t, printing(wrappers)));

test('amd: false hides define', (t) => {
  const { amdFirst, both, detects } = wrappers;
  return assertLikeWebpack(t, printing({ amdFirst, both, detects }), { config: { amd: false } });
});

test('an ES module imports an AMD module', (t) =>
  assertLikeWebpack(t, {
    'main.js': `import whole, { name } from './amd'; console.log(whole, name, typeof define);`,
    'amd.js': `define(function () { return { name: 'amd' }; });`,
  }));
