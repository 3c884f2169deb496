import { unused } from './unused';
import { type Inline } from './inline';
import type { Erased } from './erased';
console.log('entry');
