export * from './forward.cjs';
export * from './other.cjs';
export * from './own.mjs';
