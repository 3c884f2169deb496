export * from './words.mjs';
export { class as delete, as as default } from './words.mjs';
