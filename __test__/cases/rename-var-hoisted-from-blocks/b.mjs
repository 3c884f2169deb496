for (var i = 5; i < 7; i++) switch (i) { case 99: var found = 'never'; }
try { throw 'thrown'; } catch (state) { var state = 'assigns the catch variable'; }
if (false) { var key = 'dead'; }
export const read = () => [i, found, state, key].join();
