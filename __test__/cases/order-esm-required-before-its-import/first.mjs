import './base.mjs';
console.log('first');
