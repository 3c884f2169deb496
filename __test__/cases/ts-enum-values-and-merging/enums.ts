export enum Flag { A = 1 << 0, B = 1 << 1, Both = A | B, Next, Negative = -2, 'with-dash' = 9 }
export enum Flag { Late = Both * 10 }
export enum Word { Hello = 'hi', Loud = `${Hello}!`, Word = Hello + '?' }
export enum Mixed { Length = 'four'.length, After = Length + 1 }
export namespace Mixed { export const describe = () => 'merged'; }
