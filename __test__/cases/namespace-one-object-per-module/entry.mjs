import * as direct from './lib.mjs';
import * as barrel from './barrel.mjs';
import { starAs, passed } from './barrel.mjs';
console.log(direct === starAs, direct === passed, direct === barrel.starAs, direct === barrel);
import('./lib.mjs').then((lazy) => console.log(lazy === direct));
