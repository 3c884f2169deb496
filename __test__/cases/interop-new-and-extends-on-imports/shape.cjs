module.exports = class { made = true; constructor(name = 'none') { this.name = name; } };
module.exports.Inner = class { inner = 'inner'; };
