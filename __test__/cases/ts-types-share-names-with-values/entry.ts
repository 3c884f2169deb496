import { Shape, pick, type Only } from './barrel';
import { Ghost } from './ghost';
declare const process: { argv: string[] };
declare function missing(): void;
declare class Ambient {}
const box = { n: 1, who() { return this === box; } };
(box.n as number)++;
(<any>box).extra = 2;
const ghost: typeof Ghost | Only = null as any;
const pickText = pick<string>;
console.log(Shape.kind, pickText('x'), Array.isArray(process.argv), box.who!(), (box.who as () => boolean)(), (box satisfies object).n, ghost);
