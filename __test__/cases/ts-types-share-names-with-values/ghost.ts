console.log('DROP_TYPE_ONLY');
export class Ghost {}
