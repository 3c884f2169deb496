export class Map { constructor() { console.log('Map'); } }
export const Object = { freeze() { console.log('freeze'); }, get prototype() { console.log('prototype'); } };
