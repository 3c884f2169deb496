module.exports = require('./no-such-6');
function require(name) { return `own ${name}`; }
