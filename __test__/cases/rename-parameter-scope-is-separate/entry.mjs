import { run } from './lib.mjs';
const size = 'entry';
console.log(run(), size);
