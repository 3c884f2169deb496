console.log('value runs');
module.exports = 'value';
