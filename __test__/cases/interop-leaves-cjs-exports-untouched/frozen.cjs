exports.a = 'a';
Object.freeze(exports);
