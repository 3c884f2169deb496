module.exports = 'template';
