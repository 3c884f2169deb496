export { default as viaStrict } from './flagged.cjs';
