import { Outer, Widget, make } from './spaces';
import Deep = Outer.Inner.Deep;
Outer.bump();
Outer.count += 10;
console.log(Outer.read(), Deep.value, Widget.size, make.label, Object.keys(Outer).sort().join());
