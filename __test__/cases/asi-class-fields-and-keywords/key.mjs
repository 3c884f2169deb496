export const key = 'computed'
