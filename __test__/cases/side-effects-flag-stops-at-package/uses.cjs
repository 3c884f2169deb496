exports.value = require('./value.cjs');
