import './b.mjs';
export default function () { return 'anonymous default'; }
export function* walk() { yield 'generator'; }
export var late = 'late';
console.log('a');
