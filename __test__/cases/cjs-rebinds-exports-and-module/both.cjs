exports.lost = 1;
exports = module.exports = { kept: 1 };
exports.added = 2;
