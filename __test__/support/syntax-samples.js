// Small sources at the places where a parser can go wrong. `⏎` stands for a line break, and `´` for a backtick.
'use strict';

const list = (text) =>
  text
    .trim()
    .split(/\s*(?:\n| ¦ )\s*/)
    .map((sample) => sample.replaceAll('⏎', '\n').replaceAll('´', '`').replaceAll('§', '$'));

const javascript = list(String.raw`
  f(a / b / c, /=/.test(a), /[/\]]/gu, a /= 2) ¦ if (a) /b/.test(c) ¦ a⏎/b/g ¦ f(a++ / 2, (a) / 2, {} / 2)
  a⏎++b ¦ a⏎(b) ¦ a /*⏎*/ b ¦ do f(); while (a) g() ¦ f(function () { return⏎a }) ¦ f(function* () { yield⏎a; yield* b; [yield, yield] })
  f(0, 1., .5, 1.e3, 1e+3, 1E-3, 0xe+1, 0XFF, 0b11, 0o17, 1_000, 1_0.0_1, 10n, 0xFFn, 1..x, 1.5.x, a?.5:1, 0xFFFFFFFFFFFFFFFFF)
  f('\0', '\x41\u0042\u{43}', '\ud83d\ude00', '\ud83d', 'é\n', '\a\'"', 'a\⏎b', '\b\f\v\t\r') ¦ f(´a§{b}\´\§{§{´§{c}´}\u0041⏎´, g´\n§{{}}´)
  f(a >> b >>> c >= d > e, a >>= b, a >>>= b, a << b <= c, a ** b ** c, (-a) ** b, ++a ** b, (a ?? b) || c, a || b && c | d ^ e & f)
  f(a?.b.c, (a?.b).c, a?.[b]?.(c), a?.b(), delete a?.b, new (a?.b)(), new a.b.c, new new a()(), new a´b´, new (a())(), a.class.if)
  f(async, async(), async(a), async => 1, async a => await a, async (a) => await a, async function () {}) ¦ async⏎function g() {} f(g)
  f(() => {}, (a) => a, (a, b = 1, ...c) => a, ({ a, b: [c] = [], ...d }) => a, (a = (b = 1)) => a, (a, b), (a = 1), a ? (b) : c => d)
  [a, , b.c, [d] = [], ...e] = f ¦ ({ a, b: c.d, [e]: [f] = g, ...h } = i) ¦ ({ a = 1 } = b) ¦ (a) = (b.c) = 1 ¦ [(a), (b.c) = 1] = d
  f({ get, set, async, get: 1, get() {}, get get() {}, set set(a) {}, async async() {}, async *1() {}, *[a]() {}, 'b'() {}, 1n: 2, if: 3 })
  f(class { static; get; set; async⏎a() {} static static() {} static async *#b() {} get⏎c() {} get⏎*d() {} 'constructor'() {} static⏎e })
  f(class A extends B { #a = 1; get #b() {} set #b(c) {} static { super.d } constructor() { (() => super())(); new.target } e = #a in this })
  for (var a = ('b' in c); ; ) f() ¦ for (a.b of c) f() ¦ for (a in c, d) f() ¦ for ([a, b] of c) f() ¦ for (const of of of) f(of) ¦ for (a ? b in c : d; ; ) f()
  a: b: for (;;) { continue a } ¦ a: { f(); break a } ¦ a: for (;;) break⏎a ¦ switch (a) { case b: default: f(); case c ? d : e: break }
  try { f() } catch { g() } finally { h() } ¦ try { f() } catch ({ a }) { g(a) } ¦ if (a) ; else if (b) f(); else { debugger }
  import a, { b, default as c, 'd e' as f, as as as } from 'x'; g(a, b, c, f, as) ¦ import from, * as a from 'x' with { type: 'json' }; f(from, a)
  export { default, a as 'b c', 'd' as e } from 'x'; export * as default2 from 'x'; export * from 'x' ¦ export default async function () {}
  export default class {}⏎[a] = b ¦ export default async () => {} ¦ export default function g() {}⏎(a) ¦ import('x', a,); f(import.meta.url)
  'use strict'; f(function () { 'use strict'; return this }) ¦ f(function () { 'use\x20strict'; return this }) ¦ ('use strict'); f(this)
  #!/bin/sh⏎f() ¦ /*! one */ f(/* @license two */ (a /*! three */) => 1) //! four ¦ f(/* @__PURE__ */ g()); /* #__PURE__ */ new g
  with (a) b ¦ f(010, 08, '\01') ¦ var let, yield, await, static; f(let) ¦ if (a) function g() {} ¦ a <!-- b ¦ f(é, \u0061) ¦ return
`);

const faulty = list(String.raw`
  a b ¦ f(a b) ¦ f(,) ¦ (a,) ¦ () ¦ a⏎=> b ¦ (a)⏎=> b ¦ a + b => c ¦ () => {} + 1 ¦ (a.b) => c ¦ (...a, b) => c ¦ (...a,) => b
  1 = a ¦ a + b = c ¦ a?.b = c ¦ a?.b++ ¦ ++a++ ¦ [a] += b ¦ ([a]) = b ¦ [...a, b] = c ¦ [...a,] = b ¦ ({ ...[a] } = b) ¦ ({ a() {} } = b)
  -a ** b ¦ a ?? b || c ¦ a && b ?? c ¦ a?.b´c´ ¦ new a?.b() ¦ import() ¦ f({ a = 1 }) ¦ f({ if }) ¦ f({ async a })
  1_ ¦ 1__0 ¦ 0x ¦ 0b2 ¦ 1e ¦ 3in a ¦ 1.5n ¦ 1._1 ¦ '\xZ' ¦ '\u{110000}' ¦ 'a⏎b' ¦ ´\u´ ¦ ´a ¦ /a/gg ¦ /a/x ¦ /a⏎/ ¦ /* a
  const a ¦ let [a] ¦ var a b ¦ if (a) let b ¦ if (a) class B {} ¦ for (let a = 1 of b) ; ¦ for (let a, b of c) ; ¦ for (a of b, c) ; ¦ for (const a; ; ) ;
  break ¦ continue ¦ a: { continue a } ¦ a: a: ; ¦ a: for (;;) () => { break a } ¦ throw⏎a ¦ try {} ¦ switch (a) { default: default: }
  function g() { await a } ¦ function g() { yield a } ¦ function* g(a = yield) {} ¦ async function g(a = await b) {} ¦ function g(a = 1) { 'use strict' }
  class A { constructor() {} constructor() {} } ¦ class A { get constructor() {} } ¦ class A { constructor } ¦ class A { #constructor } ¦ class A { a b }
  class A { a = arguments } ¦ ({ get a(b) {} }) ¦ ({ set a() {} })
  { import 'x' } ¦ import { default } from 'x' ¦ import { 'a' } from 'x' ¦ export { if } ¦ export * ¦ export * as a ¦ export default ¦ export class {}
`);

const typescript = list(String.raw`
  f(a < b > (c), a < b > c, a < b || c > (d), a<b>´c´, a<b>, a < b >= c, a < b >> c, a < (b + c) > (d), a<B<C<D>>>(e), new a<b>, a < b > -c)
  const a = f<T>⏎g(a) ¦ f(a?.<T>(b)) ¦ f(a<typeof import('x')>(b), a<{ b?: 1; c(): void }>(d), a<(b: C) => D>(e), a<-1 | ´§{B}c´>(d), a<[b?: C, ...D[]]>(e))
  f(a ? (b): C => d : e, a ? (b) : c => d, a ? (b, c) : d, a ? async (b): Promise<C> => d : e, a ? b ? (c) : d : (e): F => g)
  f(<T,>(a: T) => a, <const T extends U = V>(a?: T, ...b: T[]): a is U => c, async <T,>(a) => a)
  f(a as B as C, a satisfies B, a as const, a as number < b, a + b as C < d, a! + b!.c![d]!, a?.b!.c, (a?.b)!.c) ¦ (a as B) = c; (a as B)++; a! = b; [a as B] = c
  let a: B⏎[c] = d ¦ let a!: B, c: new () => D = e, g: abstract new <T>() => T = h; f(a, c, g) ¦ a⏎as(b) ¦ type⏎a = b ¦ declare⏎function g() {} f(g) ¦ namespace.a = type(module)
  type A<in out T> = T extends [infer U extends B] ? U : T extends (infer V extends C ? 1 : 2) ? V : T extends () => infer W ? W : never; f()
  type A = { -readonly [K in keyof B as ´a§{K}´]+?: B[K] } | { readonly [a: string]: 1, get b(): 2; set b(c); new (): 3; <T>(d): 4⏎get: 5; [e.f]?(): 6 }; f()
  type A = | 'a' | & B & C | unique symbol | readonly (keyof typeof a.b<C>)[] | import('x', { with: { a: 'b' } }).D<E> | (({ a }, [b]) => void); f()
  function g(a: 1): void⏎function g(this: A, a?: B): asserts a is C {} function h(a): asserts a {} f(g, h, function (this: A): this is B {})
  interface A<T> extends B.C<T>, D { a: 1 } export { A }; export default A ¦ export type A = 1; export interface B {} f(this) ¦ export default interface A {}
  import type A, { B } from 'x' ¦ import type from 'x'; f(type) ¦ import type { A } from 'x'; import { type B, type, type as, C } from 'y'; f(type) ¦ export type * as a from 'x'; export { type B, c } from 'y'
  declare const a: 1; declare function g(): void; declare class B { c(): void } declare module 'x' { export default a } declare global { var d } f(a, g, B)
  export declare namespace A { const b: 1; namespace C { type D = 1 } } ¦ namespace A { export type B = 1 } f(A) ¦ export namespace A { export const b = 1; f(b) }
  enum A { B = 'b' as any, C = 'c'! } f(A) ¦ const b: string = 'b'; enum A { B = b, C = ~(1 << 2) } f(A)
  enum A { B, 'c d' = B + 1 } f(A.B) ¦ export const enum A { B = 1 } f(A.B) ¦ declare const enum A { B = 1 } f(A.B) ¦ import { A, b } from 'x'; enum C { D } let e: A = b; f(C, e)
  abstract class A<T> extends B<T> implements C<T>, D { abstract a: 1; abstract b(): void; declare c; private static readonly d?: 1 = 1; e!: 2; [f: string]: 3; g?<U>(): void; override h() {} } f(A)
  f(class { public; private; readonly = 1; declare() {} static abstract }) ¦ f(class extends A { constructor(); constructor(private a, readonly b = 1, readonly?) { super() } })
  f(class extends A { constructor(public a) { if (b) super(); else super() } }) ¦ try { f() } catch (a: unknown) {} ¦ f(a + b as C * d)
`);

/** TypeScript only without JSX. */
const assertions = list(String.raw`f(<A>b, <A<B>>c.d, <const>[e], <T>(a) => a, <A>(b), -<A>b) ¦ (<A>b).c = d`);

const jsx = list(String.raw`
  f(<a b c="d" e='"' f={g} {...h} i-j="k⏎  l">m {n} {/* o */}⏎  <P.Q />⏎<></> é & r</a>) ¦ f(<a b="&lt;">&nbsp;</a>) ¦ f(<a>// b /* c */ 'd</a>, <this.b />)
  f(<a key="b" c="é" children={d} class={(1)} {...e}>	 f⏎⏎ g⏎</a>, <b> </b>, <c>⏎</c>, <>{a}{b}</>, <_a key={b}>{}</_a>, <é é />, <a.b>⏎ c </a.b>)
  f(<a {...b} key="c" />) ¦ f(<a key />) ¦ f(<a {...{ b }} />) ¦ f(<A-b />) ¦ f(_jsx, <a />) ¦ <a b={c()} />; <></> ¦ f((a = <b />) => a, (c = <d />))
  enum A { B } f(<a b={A.B} />) ¦ f(class { a = <b {...c} /> }, async () => <a b={await c}>{d ?? e}</a>, <A<B> c={d as E} />)
  f(<a>//! b⏎</a>, <c extends>/* d</c>) /*! e */
  f(a ? <b c={(d) => e} /> : <B key={c} {...d}>{e > f}</B>, <a>= b</a>, <a b={´}´}/> > c) ¦ f(<a></b>) ¦ f(<a /><b />) ¦ f(<a b={} />) ¦ f(<a>}</a>)
`);

module.exports = { assertions, faulty, javascript, jsx, typescript };
