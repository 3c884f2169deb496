globalThis.caseLevel = 1;
