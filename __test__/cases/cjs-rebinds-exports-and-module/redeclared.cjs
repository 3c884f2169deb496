var exports, module;
exports.kind = typeof module;
var exports = exports || {};
exports.same = exports === module.exports;
