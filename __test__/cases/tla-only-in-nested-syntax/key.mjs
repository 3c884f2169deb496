export class Keyed { [await 'named']() { return 'keyed'; } }
