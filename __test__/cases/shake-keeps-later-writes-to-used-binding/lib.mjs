export function Widget() {}
Widget.prototype.draw = () => 'drawn';
const unusedResult = Object.defineProperty(Widget, 'label', { value: 'label' });
export const table = {};
const alsoUnused = Object.assign(table, { a: 1 });
export let mode;
const unusedToo = (mode = 'assigned');
export var twice = 1;
var twice = twice + 1;
export const unused = 'DROP_UNUSED_EXPORT';
