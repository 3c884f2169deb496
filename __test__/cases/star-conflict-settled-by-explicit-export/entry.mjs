import { clash, same } from './outer.mjs';
import * as ns from './outer.mjs';
console.log(clash, same, Object.keys(ns).join());
