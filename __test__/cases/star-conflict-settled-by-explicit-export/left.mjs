export const clash = 'left';
export { one as same } from './origin.mjs';
