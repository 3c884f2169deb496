export const box = { n: 1, gone: true };
export const nothing = null;
export const number = -3;
export * as inner from './leaf.mjs';
