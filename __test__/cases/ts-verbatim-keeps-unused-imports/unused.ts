console.log('unused runs');
export const unused = 1;
