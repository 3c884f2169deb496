const first = require('./swap.cjs');
first.swap();
console.log(typeof first, require('./swap.cjs'));
console.log(require('./fresh.cjs').n < require('./fresh.cjs').n);
