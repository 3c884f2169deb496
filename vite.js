'use strict';

const { vitePlugin } = require('./lib/hosts/vite-plugin.js');

module.exports = vitePlugin;
// Node reads the name for `import { rsbundle }` from this assignment.
module.exports.rsbundle = vitePlugin;
module.exports.default = vitePlugin;
