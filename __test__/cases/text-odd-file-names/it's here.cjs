module.exports = 'quote';
