import './classes.mjs';
console.log('end');
