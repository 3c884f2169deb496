module.exports = [require('..'), require('.'), require('../../thing')].join('+');
