import { class as kind, await as wait, new as make, name, length, eval as run, as, from } from './barrel.mjs';
import * as ns from './barrel.mjs';
console.log(kind, wait, make, name, length, run, as, from, ns.class, ns.toString, ns.valueOf);
console.log(Object.keys(ns).sort().join());
