export { late } from './two.mjs';
