console.log('last');
export const fromLast = 1;
