'use strict';
const lib = require('./lib.mjs');
for (const write of [() => { lib.count = 9; }, () => { delete lib.count; }]) {
  try { write(); console.log('quiet'); } catch (error) { console.log(error.name); }
}
const { count, bump } = lib;
bump();
console.log(count, lib.count, require('./lib.mjs')[['co', 'unt'].join('')]);
