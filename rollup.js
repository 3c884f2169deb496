'use strict';

const { rollupPlugin } = require('./lib/hosts/rollup-plugin.js');

module.exports = rollupPlugin;
// Node reads the name for `import { rsbundle }` from this assignment.
module.exports.rsbundle = rollupPlugin;
module.exports.default = rollupPlugin;
