module.exports.kept = 1;
module = { exports: { lost: 1 } };
module.exports.alsoLost = 2;
