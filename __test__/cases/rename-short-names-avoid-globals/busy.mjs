let a = 1, b = 2, e = 3, t = 4;
export function sum(left, right) { return a++ + b++ + e++ + t++ + left + right; }
