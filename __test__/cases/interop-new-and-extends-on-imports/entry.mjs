import Shape, { Inner } from './shape.cjs';
import * as ns from './shape.cjs';
class Square extends Shape {}
console.log(new Shape('a').name, new Shape().name, (new Shape).made, new Shape.Inner().inner, new Inner().inner);
console.log(new ns.default('b').name, new ns.Inner().inner, new Square('c') instanceof Shape, typeof Shape, { Shape }.Shape === ns.default);
