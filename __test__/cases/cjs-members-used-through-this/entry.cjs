console.log(require('./assigned.cjs').area(2), require('./literal.cjs').shout(), require('./readback.cjs').total);
