import './globals.cjs';
import { sum } from './busy.mjs';
function read(first, second, third) { return [first, second, third, a, b, e, t, n, r, $, _].join(''); }
console.log(read(1, 2, 3), sum(1, 2), sum2, sum$1);
