export { sibling } from './lib.mjs';
export * as inner from './lib.mjs';
export const label = 'barrel';
