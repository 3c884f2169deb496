import { a } from 'icons';
import { late } from './one.mjs';
console.log(a, late);
