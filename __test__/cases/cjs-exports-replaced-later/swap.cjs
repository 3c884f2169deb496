exports.swap = () => { module.exports = 'swapped'; };
