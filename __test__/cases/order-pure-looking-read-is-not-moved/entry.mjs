import './one.cjs';
import { snapshot } from './snapshot.mjs';
import './two.mjs';
console.log(snapshot);
