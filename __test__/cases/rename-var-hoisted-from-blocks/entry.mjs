import { read as a } from './a.mjs';
import { read as b } from './b.mjs';
console.log(a(), b(), typeof i, typeof found);
