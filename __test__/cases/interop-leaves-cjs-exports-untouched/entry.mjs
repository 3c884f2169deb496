import * as ns from './open.cjs';
import frozen, { a } from './frozen.cjs';
import bare from './bare.cjs';
import check from './check.cjs';
console.log(Reflect.ownKeys(ns.default).join(), Object.keys(ns).includes('default'), check(ns.default), a, Object.isFrozen(frozen), bare.b);
