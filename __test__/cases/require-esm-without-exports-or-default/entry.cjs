const empty = require('./empty.mjs');
const barrel = require('./barrel.mjs');
console.log(Object.keys(empty).length, Object.prototype.toString.call(empty), 'default' in empty);
console.log(Object.keys(barrel).join(), barrel.default, barrel.inner.default);
