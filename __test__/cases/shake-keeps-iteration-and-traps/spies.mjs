export const iterable = { [Symbol.iterator]() { console.log('iterate'); return [1].values(); } };
export const proxy = new Proxy({}, {
  ownKeys() { console.log('ownKeys'); return []; },
  has() { console.log('has'); return true; },
  get() { console.log('get'); },
});
export class Checker { static [Symbol.hasInstance]() { console.log('hasInstance'); } }
