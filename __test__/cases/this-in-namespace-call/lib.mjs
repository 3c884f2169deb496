export const label = 'lib';
export function sibling() { return this?.label; }
export function viaArrow() { return (() => this.label)(); }
