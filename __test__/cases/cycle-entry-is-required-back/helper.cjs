const entry = require('./entry.cjs');
console.log(Object.keys(entry).join());
module.exports = () => Object.keys(entry).join();
