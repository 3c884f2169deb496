import './base.mjs';
import './under-leaf.mjs';
console.log('leaf runs');
export const leaf = 'leaf';
