import { table } from './lib.mjs';
export const registered = (table.b = 2);
