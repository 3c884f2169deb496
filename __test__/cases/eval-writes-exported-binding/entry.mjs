import { state, run } from './machine.mjs';
console.log(state);
run('state = "changed"');
console.log(state, state === 'initial' ? 'stale' : 'fresh');
