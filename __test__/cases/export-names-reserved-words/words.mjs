const [a, b, c, d, e, f, as, from] = 'abcdefgh';
export { a as class, b as await, c as new, d as name, e as length, f as eval, as as as, from, a as valueOf };
