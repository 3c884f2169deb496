const { used } = require('./lib.cjs');
console.log(used, require('./literal.cjs').used);
