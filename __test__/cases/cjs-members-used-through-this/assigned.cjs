exports.pi = 3;
exports.area = function (r) { return this.pi * r * r; };
