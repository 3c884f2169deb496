let size = 'top';
function measure(read = () => size) { var size = 'body'; return [read(), size]; }
function copies(size, read = () => size) { var size; const before = size; size = 'changed'; return [before, size, read()]; }
const keyed = { [size](size) { return size; } };
function chooses() { switch (size) { case 'top': let size = 'inner'; return size; } }
export const run = () => [measure(), copies('given'), keyed.top('argument'), chooses()].join(' ');
