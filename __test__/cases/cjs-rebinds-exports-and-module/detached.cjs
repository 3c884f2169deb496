exports.kept = 1;
exports = { lost: 1 };
exports.alsoLost = 2;
