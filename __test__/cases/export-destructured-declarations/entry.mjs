import { a, renamed, deep, rest, second, tail, nested } from './patterns.mjs';
console.log(a, renamed, deep, JSON.stringify(rest), second, tail.join(), nested);
