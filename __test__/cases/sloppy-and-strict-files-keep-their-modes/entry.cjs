'use strict';
const isStrict = (function () { return this === undefined; })();
console.log(isStrict, require('./loose.cjs'), require('./commented.cjs'), require('./fake.cjs'), require('./module.mjs').strict);
