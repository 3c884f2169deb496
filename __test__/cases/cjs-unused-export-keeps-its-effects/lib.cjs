const note = (text) => (console.log(text), text);
exports.unused = note('first');
const chained = exports.alsoUnused = note('second');
exports.third = exports.used = `${chained}!`;
