console.log('barrel');
export * from './a.mjs';
import {} from './b.cjs';
export {} from './c.mjs';
export * as d from './d.mjs';
import './a.mjs';
