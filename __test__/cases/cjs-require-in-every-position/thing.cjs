function Thing(name) { this.name = name; }
Thing.Inner = class { inner = true; };
Thing.make = () => Thing;
Thing.tag = function (parts) { return `${this === Thing} ${parts[0]}`; };
Thing.count = 1;
Thing.extra = true;
module.exports = Thing;
