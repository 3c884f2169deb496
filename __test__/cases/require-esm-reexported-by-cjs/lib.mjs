console.log('lib runs');
export let count = 0;
export const bump = () => { count++; };
export const onlyThroughCjs = () => 'kept';
export default 'default';
