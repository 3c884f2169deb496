const note = (text) => (console.log(text), text);
module.exports = { a: note('a'), used: 'early', [note('key')]: 1, ...{ get b() { return note('b'); } }, used: note('late') };
