import 'loud';
import { value } from './uses.cjs';
console.log(value);
