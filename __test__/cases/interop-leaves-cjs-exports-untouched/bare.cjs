module.exports = Object.assign(Object.create(null), { b: 'b' });
