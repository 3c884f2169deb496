import { deep, other, own } from './barrel.mjs';
import * as ns from './barrel.mjs';
console.log(deep, other, own, Object.keys(ns).sort().join());
