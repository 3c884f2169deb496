import copied, { change as a } from './copied.mjs';
import live, { change as b } from './live.mjs';
import declared, { change as c } from './declared.mjs';
a(); b(); c();
console.log(copied, live, declared);
