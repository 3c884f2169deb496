// A comment and another directive come first.
'use client';
'use strict';
module.exports = (function () { return this === undefined; })();
