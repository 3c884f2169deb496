import * as ns from './lib.mjs';
ns.box.n++;
[ns.box.first] = ['first'];
for (ns.box.key in { last: 1 });
delete ns.box.gone;
console.log(JSON.stringify(ns?.box), ns['box'].n, ns[`box`].n, ns.nothing?.(), ns.nothing?.deep.er, ns.number.toFixed(1), ns.number ** 2);
console.log(((ns) => ns.box)({ box: 'shadowed' }), ns.inner.leaf, ns.inner?.['leaf']);
