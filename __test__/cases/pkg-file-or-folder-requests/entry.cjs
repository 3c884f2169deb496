console.log(require('./thing'), require('./thing/'), require('./thing/inner/up.js'), require('./jquery.min'), require('./data'), require('./thing/../thing/./index'));
