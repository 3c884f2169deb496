// Odd but mostly valid sources, made by putting pieces of syntax inside one another.
'use strict';

// In these, E stands for an expression, S for a statement, P for a pattern, M for a class member and T for a type.
const list = (text) => text.trim().split(/\s*(?:\n| ¦ )\s*/);

const standard = {
  E: list(`
    a ¦ b ¦ f ¦ ns ¦ ns.x ¦ this ¦ 1 ¦ 1n ¦ .5e-7 ¦ "s" ¦ '\\u{d800}' ¦ /[/]\\p{L}(?<n>.)/u ¦ null ¦ undefined ¦ arguments ¦ async
    (E) ¦ (E, E) ¦ [E, , ...E] ¦ ({ a, [E]: E, ...E }) ¦ ({ __proto__: E, get a() { S }, async *m(P) { S } }) ¦ \`a\${E}\` ¦ (E)\`\\u\${E}\`
    (E).x ¦ (E)?.x.y ¦ (E)?.[E]?.(E) ¦ (E?.x).y ¦ (E)(E, ...E) ¦ new (E) ¦ new (E)(...E) ¦ new.target ¦ super.x ¦ super.x(E) ¦ super(E)
    E + E ¦ E - -E ¦ (E) ** E ¦ E in E ¦ E < E ¦ (E) ?? (E) ¦ E && E ¦ E || E ¦ E ? E : E ¦ !E ¦ typeof E ¦ void E ¦ delete (E).x ¦ delete E?.x
    (b = E) ¦ (b ??= E) ¦ ((E).x ||= E) ¦ ((E)[E] **= E) ¦ b++ ¦ --(E).x ¦ ([P] = E) ¦ ({ x: P } = E) ¦ (super.x += E)
    (() => E) ¦ ((P, ...r) => { S }) ¦ (async (P) => await E) ¦ (function g(P) { S }) ¦ (function* () { S; yield* E }) ¦ (await E) ¦ (yield E)
    (async function* (P) { S }) ¦ (class { M }) ¦ (class K extends (E) { M M }) ¦ this.#p ¦ (E)?.#p ¦ (#p in E) ¦ this.#p++ ¦ this.#p(E)
    import("x") ¦ import(E) ¦ import.meta.url ¦ import.meta ¦ require("x") ¦ require(E) ¦ require.resolve("x") ¦ typeof require ¦ eval(E)
    module.exports ¦ (module.exports = E) ¦ (exports.x = E) ¦ process.env.NODE_ENV ¦ __dirname ¦ module.hot ¦ define(["x"], E) ¦ /* @__PURE__ */ f(E)`),
  P: list(`b ¦ c ¦ d ¦ c = E ¦ [P, , ...r] ¦ [] ¦ {} ¦ { c, x: P } ¦ { [E]: P, ...r } ¦ { d = E } ¦ [P] = E`),
  S: list(`
    f(E); ¦ E; ¦ ; ¦ S S ¦ { S } ¦ var [P] = E; ¦ { let [P] = E; S } ¦ { const c = E; S } ¦ var c; ¦ if (E) S ¦ if (E) { S } else S ¦ if (0) S
    for (var i = (E); E; E) S ¦ for (let i of (E)) { f(() => i); S } ¦ for (const [P] in E) S ¦ for await (const c of (E)) S ¦ for ((E).x of (E)) S
    while (E) S ¦ do { S } while (E); ¦ l: for (;;) { S continue l; } ¦ m: { S break m; } ¦ switch (E) { case E: S break; default: S }
    try { S } catch { S } ¦ try { S } catch ([P]) { S } finally { S } ¦ return E; ¦ throw E; ¦ break; ¦ debugger; ¦ "use strict";
    { function h(P) { S } } ¦ { async function h() { S } } ¦ { function* h() { S } } ¦ { class C { #p; M M } } ¦ { class C extends (E) { #p = E; constructor(P) { S super(); S } M } }`),
  M: list(`
    x = E; ¦ static x = E; ¦ [E] = E; ¦ static [E]; ¦ m(P) { S } ¦ static async *[E]() { S } ¦ get g() { S } ¦ set g(P) { S } ¦ static { S }
    #q() { S } ¦ static #r = E; ¦ get #s() { S } ¦ async n() { S } ¦ 'a b' = E; ¦ 1n() {}`),
  top: list(`
    S ¦ S ¦ export default E; ¦ export const e = E; ¦ export let [P] = E; ¦ export default class { #p; M } ¦ export function k(P) { S }
    export default async function* () { S } ¦ export class L { #p; M M } ¦ export { b as "a b", f as default }; ¦ export * from "x"; ¦ export * as all from "x";
    async function* top(P) { S S } f(top); ¦ f(class extends f { #p; constructor() { S } async *m() { S } M });`),
};

const jsx = {
  E: list(
    `<a x={E} {...E} y="&amp;" key={E}>t {E}</a> ¦ <>{...E}</> ¦ <ns.x a:b /> ¦ <this.x>{}</this.x> ¦ <a x=<b/> />`,
  ),
};

const proposals = {
  E: list(`(@f class { M }) ¦ (@(E) class K { M })`),
  S: list(`{ using u = E; S } ¦ { await using u = E; S } ¦ for (using u of (E)) S ¦ { @f class D { #p; M M } }`),
  M: list(`@f M ¦ @(E) M ¦ accessor y = E; ¦ static accessor #t; ¦ accessor [E];`),
  top: list(`@f export class N { M } ¦ export default @f class { M } ¦ using v = E;`),
};

const typescript = {
  T: list(
    `string ¦ C ¦ ns.x ¦ T[] ¦ T | T ¦ [T, x?: T] ¦ typeof a ¦ (() => T) ¦ { x: T } ¦ 1n ¦ \`a\${T}\` ¦ import("x").Y ¦ (T extends T ? T : T) ¦ this`,
  ),
  E: list(
    `(E as T) ¦ (E satisfies T) ¦ (E)! ¦ f<T>(E) ¦ (f<T>) ¦ a?.x!.y ¦ ((b as T) = E) ¦ b!++ ¦ (<U,>(c?: T): T => E) ¦ En.A`,
  ),
  S: list(
    `{ enum En { A = E, B, 'c d' = A | 1 } S } ¦ { const enum Ce { A = 1 << 31, B = \`s\` } f(Ce.B); } ¦ { type U = T; } ¦ { abstract class A { abstract x: T; M } }`,
  ),
  M: list(
    `declare z: T; ¦ private w?: T = E; ¦ constructor(private c: T = E, @f d) { S } ¦ o(): T; o(@f c?: T) { S } ¦ [key: string]: T; ¦ @f v!: T;`,
  ),
  top: list(`
    enum En { A, B = E } ¦ export enum En { C = 2 } ¦ namespace N { export let [P] = E; S } ¦ export namespace N.O { export enum I { A } export class C { M } }
    declare const z: T; ¦ declare global { var y: T } ¦ import q = ns.x; ¦ export import r = require("x"); ¦ export = E; ¦ export type { U } from "x"; ¦ export default interface I {}`),
};

const DIALECTS = {
  js: [],
  mjs: [],
  cjs: [],
  jsx: [jsx, proposals],
  ts: [typescript, proposals],
  tsx: [typescript, jsx, proposals],
};
const LEAVES = { E: ['a', 'b', '1', 'f()', 'ns.x'], P: ['b', 'c', 'd'], S: [';', 'f(a);'], M: ['', 'x;'], T: ['C'] };

/** Gives `{ extension, source }`. All its requests are for "x". */
function randomSource(random) {
  const extension = random.pick(Object.keys(DIALECTS));
  const grammars = [standard, ...DIALECTS[extension]];
  function expand(symbol, depth) {
    if (symbol !== 'top' && (depth <= 0 || random.chance(0.15))) return random.pick(LEAVES[symbol]);
    const rules = random.pick(
      grammars.filter((grammar) => grammar[symbol] && (grammar === standard || random.chance(0.5) || symbol === 'T')),
    );
    return random.pick(rules[symbol]).replace(/\b[EPSMT]\b/g, (inner) => expand(inner, depth - random.between(1, 2)));
  }
  const isModule = extension !== 'cjs';
  const head = isModule ? 'import a, * as ns from "x"; var b; function f() {}' : 'var a = require("x"), b;';
  return { extension, source: [head, ...random.times(1, 2, () => expand(isModule ? 'top' : 'S', 5))].join('\n') };
}

module.exports = { randomSource };
