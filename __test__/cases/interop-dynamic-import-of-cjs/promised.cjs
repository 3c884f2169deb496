module.exports = Promise.resolve('value');
