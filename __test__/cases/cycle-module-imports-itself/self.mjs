import * as me from './self.mjs';
import { count as alias } from './self.mjs';
export * from './self.mjs';
export * as again from './self.mjs';
export let count = 1;
console.log('runs', alias);
count++;
export const report = () => [alias, me.count, me.again === me, me.again.again.count, Object.keys(me).sort()].join(' ');
