let value = 'old';
export default value;
export const change = () => { value = 'new'; };
