import * as ns from './lib.mjs';
import * as barrel from './barrel.mjs';
console.log(ns.sibling(), ns['sibling'](), (ns.sibling)(), ns.sibling?.(), ns.sibling``, (0, ns.sibling)(), ns.viaArrow());
console.log(barrel.sibling(), barrel.inner.sibling());
