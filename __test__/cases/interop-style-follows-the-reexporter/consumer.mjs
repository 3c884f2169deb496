import { viaLoose } from './loose.js';
export const seenByStrict = viaLoose;
