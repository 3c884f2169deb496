const binding = 'origin';
export { binding as one, binding as two };
