console.log('inline runs');
export type Inline = 1;
