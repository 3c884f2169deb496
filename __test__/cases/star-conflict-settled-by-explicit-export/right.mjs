import { two } from './origin.mjs';
export const clash = 'right';
export { two as same };
