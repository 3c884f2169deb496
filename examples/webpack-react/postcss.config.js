module.exports = { plugins: ['autoprefixer'] };
