const a = new (require('./thing.cjs'))('a');
const b = new (require('./thing.cjs').Inner)();
const c = new (require(`./thing.cjs`).make())('c');
class D extends require('./thing.cjs') {}
const { label = require('./thing.cjs').tag`x${1}` } = {};
require('./thing.cjs').count++;
delete require('./thing.cjs').extra;
console.log(a.name, b.inner, c.name, new D('d').name, label, require('./thing.cjs')?.count, 'extra' in require('./thing.cjs'));
