import current, { count, bump, forwarded } from './transpiled.js';
import * as ns from './transpiled.js';
bump();
console.log(current, count, forwarded, ns.default, ns.count);
