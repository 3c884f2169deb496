module.exports = require('./lib.mjs');
