console.log(JSON.stringify([require('./detached.cjs'), require('./both.cjs'), require('./redeclared.cjs'), require('./gone.cjs')]));
