import * as passed from './lib.mjs';
export { passed };
export * as starAs from './lib.mjs';
export * from './lib.mjs';
