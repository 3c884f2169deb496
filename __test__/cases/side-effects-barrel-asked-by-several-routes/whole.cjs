module.exports = Object.keys(require('icons/small.js')).join('+');
