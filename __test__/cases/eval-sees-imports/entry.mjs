import { count as total, bump } from './counter.mjs';
import * as all from './counter.mjs';
eval('bump()');
console.log(eval('total'), eval('all.count'));
