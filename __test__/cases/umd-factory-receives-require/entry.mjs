import plugin from './plugin.cjs';
import filled from './filled.cjs';
console.log(plugin.describe(), filled.base, typeof globalThis.casePlugin);
