import lib from './prebuilt.cjs';
console.log(lib);
