export * from './a.mjs';
export const fromC = 'C', both = 'c wins';
