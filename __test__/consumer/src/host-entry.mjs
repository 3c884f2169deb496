import script from './index.ts?bundle';

new Function(script)();
