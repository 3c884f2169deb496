import { greet } from './a.mjs';
console.log(greet());
