const fake = (name) => `fake ${name}`;
console.log((function (require) { return require('./no-such-1'); })(fake));
{ const require = fake; console.log(require('./no-such-2')); }
try { throw fake; } catch (require) { console.log(require('./no-such-3')); }
(function () { console.log(require('./no-such-4')); function require(name) { return `hoisted ${name}`; } })();
console.log({ require: fake }.require('./no-such-5'), require('./real.cjs'), require('./own.cjs'));
