console.log('start');
const lazy = () => require('./leaf.mjs').leaf;
require('./first.mjs');
console.log(lazy());
require('./second.mjs');
