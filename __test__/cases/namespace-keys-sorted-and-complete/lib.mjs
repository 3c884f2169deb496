export const zebra = 1, Apple = 2, _under = 3;
const hidden = 4;
export default hidden;
export * from './more.mjs';
