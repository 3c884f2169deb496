const report = (loading) => loading.then(() => 'quiet', (error) => error.name).then(console.log);
report(import('./undeclared.mjs'))
  .then(() => report(import('./pattern.mjs')))
  .then(() => report(import('./dead-zone.mjs')))
  .then(() => report(import('./bigint.mjs')))
  .then(() => report(import('./constant.mjs')))
  .then(() => report(import('./map.mjs')));
