import { Map, Object } from './fakes.mjs';
function Symbol(text) { console.log('Symbol', text); }
const a = new Map();
const b = Object.freeze({});
const c = Symbol('local');
const d = Object.prototype;
{ const undefined = 'shadowed', NaN = 1, Infinity = 2; console.log(undefined, NaN + Infinity, void 0, 0 / 0, 1 / 0); }
