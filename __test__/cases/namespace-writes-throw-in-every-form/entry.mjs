import * as ns from './lib.mjs';
const writes = [
  () => { ns.count = 5; },
  () => { ns.count++; },
  () => { [ns.count] = [5]; },
  () => { ({ a: ns.count } = { a: 5 }); },
  () => { for (ns.count of [5]); },
  () => { ns.count &&= 5; },
  () => { ns.count ||= 5; },
  () => { delete ns.count; },
];
console.log(writes.map((write) => { try { write(); return 'quiet'; } catch (error) { return error.name; } }).join(), ns.count);
