import { report } from './self.mjs';
console.log(report());
