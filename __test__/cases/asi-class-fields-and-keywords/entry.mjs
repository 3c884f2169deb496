import { key } from './key.mjs'
class Odd {
  get;
  set;
  static;
  async
  run() { return 'sync' }
  first = 1;
  [key] = 2;
  last;
  *walk() { yield
    5 }
}
const odd = new Odd()
let a = 1, b = 1
a
++
b
function early() { return
  key }
console.log(Object.keys(odd).join(), odd.run(), [...odd.walk()], a, b, early(), a - -b, a + +b, a-- > b, a < !--b)
