export const strict = (function () { return this === undefined; })();
