import { raise } from './state.mjs';
raise();
globalThis.caseLevel = 2;
