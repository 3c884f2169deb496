import { value as outer, helper as aid } from './lib.mjs';
import * as ns from './lib.mjs';
const byParameter = (value) => [value, outer, ns.value];
const byName = function helper() { return aid(); };
function byCatch() { try { throw 'caught'; } catch (value) { return [value, outer]; } }
function byHoisting() { const seen = outer; { var value = 'var'; } return [seen, value]; }
const ByClass = class value { static seen = outer; };
value: for (const value$1 of [1]) for (const value2 of [2]) for (const value_1 of [3]) { console.log(value$1, value2, value_1, outer); break value; }
console.log([byParameter('parameter'), byName(), byCatch(), byHoisting(), ByClass.seen].join(' '));
