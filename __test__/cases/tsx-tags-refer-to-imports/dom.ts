export const make = (tag: unknown, props: unknown) => [tag, props];
export const button = 'imported button', $Icon = 'icon';
export default 'card';
