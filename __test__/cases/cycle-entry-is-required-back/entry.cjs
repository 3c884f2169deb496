console.log('entry starts');
exports.early = 1;
const helper = require('./helper.cjs');
exports.late = 2;
console.log(helper());
