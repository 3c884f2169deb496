import './other.mjs';
import { leaf } from './leaf.mjs';
import './base.mjs';
console.log('second', leaf);
