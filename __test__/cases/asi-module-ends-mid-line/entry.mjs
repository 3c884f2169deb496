import './a.mjs'
import './b.mjs'
import c from './c.cjs'
import './d.mjs'
(() => console.log('entry', c))()
