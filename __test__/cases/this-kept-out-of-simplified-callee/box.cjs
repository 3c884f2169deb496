'use strict';
exports.who = function () { return this === undefined ? 'detached' : 'method'; };
