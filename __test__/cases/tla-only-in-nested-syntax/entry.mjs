import './loop.mjs';
import { Keyed } from './key.mjs';
import value from './default.mjs';
import './sync.mjs';
console.log(new Keyed().named(), value);
