import { probe } from './b.mjs';
export const LIMIT = 3;
export var FLAG = true;
probe();
