console.log(require('./null.json'), require('./false.json'), require('./text.json'), require('./number.json'));
const odd = require('./odd.json');
console.log(Object.keys(odd).join(), Object.is(odd.zero, -0), odd.huge, odd.twice, odd.long, odd.lone.charCodeAt(0), odd['']);
