export namespace Outer {
  export let count = 0;
  export const { a, b: [c] } = { a: 1, b: [2] };
  export function bump() { count++; }
  export namespace OnlyTypes { export type T = string; }
}
export namespace Outer { export const read = () => ({ count, a, c }); }
export namespace Outer.Inner.Deep { export const value = count + 5; }
export class Widget {}
export namespace Widget { export const size = 3; }
export function make() {}
export namespace make { export const label = 'label'; }
