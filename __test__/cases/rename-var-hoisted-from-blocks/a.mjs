for (var i = 0; i < 2; i++) { var found = `a${i}`; }
try { throw 1; } catch { var { state } = { state: 'a' }; }
for (var key in { a: 1 });
export const read = () => [i, found, state, key].join();
