export * from './left.mjs';
export { clash } from './right.mjs';
export * from './right.mjs';
