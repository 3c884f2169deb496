export * from './c.mjs';
export const fromB = 'B';
