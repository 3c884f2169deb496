export default function value() {}
export const change = () => { value = 'new'; };
