import { one, minus, object, none } from './values.mjs';
const list = [];
for (var found = ('a' in object); list.length < 1;) list.push(found);
for (const f = (x) => (x in object); list.length < 2;) list.push(f('z'));
({ a: list[2] } = object);
(function () { list.push('called'); })();
console.log(list.join(), one.toString(), 1 - minus, -minus, minus ** 2, (-one) ** 2, 4 / /x/.source.length, /x/ instanceof RegExp);
console.log((none ?? one) || 2, (() => ({}))(), (() => ({}).x)(), new (object.make())().made, one ? .5 : 1, typeof (() => {}));
try { (none?.a).b; } catch (error) { console.log(error.name); }
