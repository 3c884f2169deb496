import fn from './fn.mjs'
import Kind from './kind.mjs'
import arrow from './arrow.mjs'
[fn(), new Kind().tag, arrow()].forEach((x) => console.log(x))
