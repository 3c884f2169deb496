import early, { walk, late } from './a.mjs';
console.log(early(), walk().next().value, late);
