import { bump } from './lib.mjs';
import passed from './pass.cjs';
bump();
console.log(passed.count, passed.default, passed.onlyThroughCjs());
