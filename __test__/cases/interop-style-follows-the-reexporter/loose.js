export { default as viaLoose } from './flagged.cjs';
