export * from './b.mjs';
export const fromA = 'A', both = 'a wins';
export default 'a';
