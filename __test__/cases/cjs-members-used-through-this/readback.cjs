exports.one = 1;
module.exports.two = 2;
this.three = 3;
exports.total = Object.values(exports).reduce((a, b) => a + b);
