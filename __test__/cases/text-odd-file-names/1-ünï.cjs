module.exports = 'digit';
