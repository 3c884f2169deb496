exports.__esModule = true;
exports.named = 'named';
exports.default = 'inner';
