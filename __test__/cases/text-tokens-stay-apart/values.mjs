export const one = 1, minus = -1, none = null;
export const object = { a: 'a', make: () => class { made = true; } };
