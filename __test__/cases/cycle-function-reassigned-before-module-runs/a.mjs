import './b.mjs';
export function greet() { return 'original'; }
export function replace(next) { greet = next; stored = 'kept'; }
var stored;
console.log(greet(), stored);
