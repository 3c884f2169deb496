import { replace } from './a.mjs';
replace(() => 'replaced');
