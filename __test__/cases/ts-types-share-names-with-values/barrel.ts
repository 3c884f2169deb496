export { Shape, Only, pick } from './shape';
export type * from './ghost';
