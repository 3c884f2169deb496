export let state = 'initial';
export function run(source) { eval(source); }
