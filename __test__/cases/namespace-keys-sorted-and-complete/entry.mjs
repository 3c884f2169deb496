import * as ns from './lib.mjs';
const seen = [];
for (const key in ns) seen.push(key);
const { zebra, ...others } = ns;
console.log(Object.keys(ns).join(), seen.join(), JSON.stringify({ ...ns }), Object.keys(others).length, zebra);
console.log('Apple' in ns, 'hidden' in ns, 'toString' in ns, Object.isExtensible(ns));
