import early from './early.cjs';
console.log(early.before, early.after, early.hoisted());
