import './first.mjs';
import { value } from 'quiet';
import './last.mjs';
console.log(value);
