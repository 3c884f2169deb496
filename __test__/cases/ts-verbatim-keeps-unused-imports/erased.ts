console.log('DROP_IMPORT_TYPE');
export type Erased = 1;
