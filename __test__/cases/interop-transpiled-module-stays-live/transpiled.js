'use strict';
Object.defineProperty(exports, '__esModule', { value: true });
exports.count = exports.default = void 0;
exports.count = 0;
exports.default = 'before';
exports.bump = () => { exports.count++; exports.default = 'after'; };
Object.defineProperty(exports, 'forwarded', { enumerable: true, get: () => exports.count * 10 });
