export * from './inner.mjs';
export * as inner from './inner.mjs';
