const never = () => import('./never.mjs');
import('./lazy.cjs').then(() => import('./lazy.mjs')).then(() => console.log('done'));
console.log('entry', typeof never);
