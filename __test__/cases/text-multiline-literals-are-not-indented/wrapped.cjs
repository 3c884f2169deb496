module.exports = [`a

	b`, 'c\
  d', "require('./missing.js') */ process.env.NODE_ENV $& $1", /\/*require\("x"\)[/]/.source, String.raw`\unicode \01`];
