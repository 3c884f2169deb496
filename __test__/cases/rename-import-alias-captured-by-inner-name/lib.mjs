export const value = `lib${[].length}`;
export function helper() { return 'helper'; }
