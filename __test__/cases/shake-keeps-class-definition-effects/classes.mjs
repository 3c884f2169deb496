const note = (text, value = text) => (console.log(text), value);
class A extends note('heritage', Object) {}
class B { [note('method key')]() {} }
class C { [note('field key')] = note('instance field'); }
class D { static field = note('static field'); }
export class E { static { note('static block'); } }
export default class { static #hidden = note('private static'); }
class Base { static set hook(value) { note('inherited setter'); } }
class F extends Base {}
F.hook = 1;
class Quiet { field = note('DROP_QUIET_CLASS'); static method() {} }
