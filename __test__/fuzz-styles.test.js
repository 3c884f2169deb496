'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const postcss = require('postcss');
const { assertClear, assertParses, fuzz, mutate } = require('./support/fuzz');
const { isolatedBundler } = require('./support/isolated');
const { project } = require('./support/project');

const RULES = String.raw`
@charset "utf-8";
@layer one, two; @import "./other.css" layer(one) supports(display: grid) print;
@import url(https://example.com/a.css) screen;
@namespace svg url(http://www.w3.org/2000/svg); svg|a, *|b[c|=d i] { color: red }
.a, #b > c:not(.d, .e)::before { content: "é\"\a"; background: url(./dot.png?x#y), image-set("dot.png" 1x) }
.a { color: red; &:hover, .b & { color: blue } @media (400px <= width < 50em) { inset: 0 1px } > b { all: unset } }
.\31 a\:é { --x: { a: b }; --y:; width: calc(1px * (2 + var(--z, 3%)) / 0); margin: -0.0e3px !important }
@font-face { font-family: F; src: url(dot.png?#iefix) format("woff"), local(F); unicode-range: U+26, u+4?? }
@keyframes spin { from { rotate: 0deg } 50.5%, to { transform: rotate(1turn) matrix(1, 0, 0, 1, 0, 0) } } .a { animation: 1s ease spin, none }
@supports (not (a: b)) or selector(:has(a)) { @container side (width > 1px) and style(--a: 1) { a:nth-child(2n + 1 of .b) { top: 0 } } }
@property --p { syntax: "<length> | auto"; inherits: false; initial-value: 0px } @page :first { @top-left { content: counter(a) } }
@scope (.a) to (.b) { :scope { color: color-mix(in oklch, lab(50% 1 2 / 50%) 10%, light-dark(red, #0008)) } }
@custom-media --small (max-width: 30em); @media (--small), not print and (min-resolution: 2dppx) { a { color: rgb(from red r g calc(b * 2)) } }
a { grid-template: [x] "a b" 1fr / repeat(auto-fill, minmax(1px, 1fr)); font: italic 1em/2 "A", serif; transition: mask 1s steps(2) }
a { background: linear-gradient(to top left, oklch(1 0 none) 1% 2%, 5%, red), conic-gradient(from 1rad at 0 0, red, blue); width: clamp(1px, round(5px, 2px), max(1em, 2vw)) }
a:is(b, c):dir(rtl):lang(a, b)::part(d) { border-start-end-radius: 1px; text-decoration: wavy red; *zoom: 1; filter: progid:A.B(c=1) }
@counter-style c { system: cyclic; symbols: url(dot.png) } @starting-style { a { opacity: 1e-9 } } @unknown a { b } /*! kept */
:global(.a) :local(.b), :global .c :local .d { animation-name: :global(spin) } :global { .e { top: 0 } }
.base { top: 0 } .b { composes: base; composes: x y from "./other.module.css"; composes: z from global }
@value gap: 1px; @value x as y, size from "./other.module.css"; @media size { .y { margin: gap size } }
:import("./other.module.css") { mine: x } :export { a-b: mine 1px; default: "x"; __proto__: 1 }`
  .trim()
  .split('\n');
const WORDS = RULES.join(' ')
  .match(/[@:.#-]*[\w-]+\(?/g)
  .concat('1e39', '-1', '99999999999', 'infinity', 'NaN');

const others = {
  'dot.png': 'png',
  'other.css': 'other { top: 0 }',
  'other.module.css': '@value size: (min-width: 1px); .x { top: 0 } .y { top: 1px }',
};

// In these, N stands for a number with or without a unit, and C for a colour.
const VALUES = {
  N: '1 0 -1 50% 1px 2em 1deg 1s 1e39 var(--a) calc(N~+~N) calc(N~*~N) calc(N/N) min(N,N) clamp(N,N,N) round(N,N) abs(N) sign(N) sin(N) hypot(N,N)',
  C: 'red currentcolor Canvas transparent #0008 lab(N~1~1) hsl(N~N~N) rgb(from~C~r~g~N) oklch(from~C~l~c~h) light-dark(C,C) color-mix(in~hsl,C,C~N) color(display-p3~1~0~0)',
};
const DECLARATIONS =
  'width:N opacity:N rotate:N transition:a~N line-height:N flex:N~N scale:N color:C border:N~solid~C box-shadow:N~N~C background:linear-gradient(N,C~N,C) --a:C';

function expand(random, choices, depth) {
  const allowed = choices.split(' ').filter((choice) => depth > 0 || !/\b[NC]\b/.test(choice));
  return random
    .pick(allowed)
    .replaceAll('~', ' ')
    .replace(/\b[NC]\b/g, (symbol) => expand(random, VALUES[symbol], depth - 1));
}

function generate(random) {
  const name = random.pick(['a.css', 'a.module.css']);
  const rules = random.some(RULES, 1, 2).map((rule) => (random.chance(0.8) ? mutate(random, rule, WORDS) : rule));
  if (random.chance(0.5)) rules.splice(0, 2, `a { ${expand(random, DECLARATIONS, 3)} }`);
  return {
    virtual: { [name]: rules.join('\n'), 'src/index.js': `import * as all from '../${name}'; f(all);` },
    mode: random.pick(['production', 'development']),
    target: random.pick(['web', 'browserslist:ie 11', 'browserslist:safari 13, chrome 90']),
    devtool: random.pick([false, 'source-map']),
  };
}

function isWellFormed(css) {
  try {
    return Boolean(postcss.parse(css, { map: false }));
  } catch {
    return false;
  }
}

test('a mutated stylesheet gives well-formed output, or a diagnostic with a place', async (t) => {
  const [build, context] = [isolatedBundler(t), project(t, others)];
  await fuzz(300, generate, async (config) => {
    const { files = [], errors = [] } = assertClear(await build({ context, ...config }));
    for (const { message, file, line } of errors) assert.ok(file && line, `no place: ${message}`);
    for (const file of files) {
      if (file.type === 'chunk') assertParses(file, 'script');
      else if (file.fileName.endsWith('.map')) assert.equal(JSON.parse(file.source).version, 3);
      else if (file.fileName.endsWith('.css') && isWellFormed(Object.values(config.virtual)[0])) {
        assert.ok(isWellFormed(file.source), `the output is not CSS: "${file.source}"`);
      }
    }
  });
});
