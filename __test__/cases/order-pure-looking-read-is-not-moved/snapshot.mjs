import { level } from './state.mjs';
export const snapshot = [level, globalThis.caseLevel];
