export const b = 1, a = 2;
export default 'inner default';
