const top = require('counter');
console.log(top(), top(), require('@scope/user')(), require('counter/index.js') === top, typeof require('path').join, require('path/'));
