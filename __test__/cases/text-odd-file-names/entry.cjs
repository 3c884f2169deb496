console.log(require("./it's here.cjs"), require('./1-ünï.cjs'), require('./class.mjs').default, require('./a-b.mjs').default, require('./a_b.mjs').default, require('./${x}`.cjs'));
