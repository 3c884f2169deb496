export interface Shape { kind: string }
export const Shape: Shape = { kind: 'value' };
export type Only = number;
export function pick<T>(value: T): T;
export function pick(this: void, value: unknown) { return value; }
export default interface Nothing {}
