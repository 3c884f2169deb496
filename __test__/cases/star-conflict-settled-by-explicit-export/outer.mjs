export * from './barrel.mjs';
