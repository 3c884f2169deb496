let n = 0;
Object.defineProperty(module, 'exports', { enumerable: true, get: () => ({ n: ++n }) });
