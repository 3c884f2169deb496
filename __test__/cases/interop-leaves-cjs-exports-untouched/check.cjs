module.exports = (seen) => seen === require('./open.cjs');
