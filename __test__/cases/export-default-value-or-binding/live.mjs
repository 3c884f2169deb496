let value = 'old';
export { value as default };
export const change = () => { value = 'new'; };
