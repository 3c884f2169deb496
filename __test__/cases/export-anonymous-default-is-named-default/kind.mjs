export default class { static seen = this.name; }
