import * as a from './a.mjs';
import * as b from './b.mjs';
import { fromA, fromC } from './b.mjs';
console.log(Object.keys(a).join(), Object.keys(b).join(), fromA, fromC, a.both, b.both);
