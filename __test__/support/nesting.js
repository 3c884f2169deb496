// Every way to nest, each as a file name and a function from a depth to that file's text.
'use strict';

/** `[before, open, middle, close, after]`, where `open` and `close` repeat. */
const nest =
  (before, open, middle, close = '', after = '') =>
  (depth) =>
    `${before}${open.repeat(depth)}${middle}${close.repeat(depth)}${after}`;
const expression = (...parts) => nest('x = ', ...parts);
const statement = (...parts) => nest('', ...parts);
const type = (...parts) => nest('type T = ', ...parts);

const constructs = {
  'a.js': {
    arrays: expression('[', '1', ']'),
    parentheses: expression('(', '1', ')'),
    objects: expression('{a:', '1', '}'),
    'later elements': expression('[0,', '1', ']'),
    arguments: expression('f(', '1', ')'),
    templates: expression('`${', '1', '}`'),
    arrows: expression('a=>', '1'),
    'async arrows': expression('async a=>', '1'),
    'default parameters': expression('(a=', '1', ')=>1'),
    functions: statement('function f(){', '', '}'),
    classes: expression('class{a=', '1', '}'),
    superclasses: expression('class extends ', 'A', '{}'),
    negations: expression('!', 'a'),
    'minus signs': expression('- ', 'a'),
    typeof: expression('typeof ', 'a'),
    new: expression('new ', 'A'),
    await: nest('async function f(){', 'await ', 'a', '', '}'),
    yield: nest('function*f(){', 'yield*', 'a', '', '}'),
    assignments: expression('a=', '1'),
    conditionals: expression('a?b:', 'c'),
    'inner conditionals': expression('a?', 'b', ':c'),
    powers: expression('a**', 'a'),
    sums: expression('a+', 'a'),
    divisions: expression('a/', 'a'),
    'logical operators': expression('a||', 'a'),
    in: expression('a in ', 'a'),
    members: expression('', 'a', '.b'),
    'optional members': expression('', 'a', '?.b'),
    indices: expression('', 'a', '[0]'),
    calls: expression('', 'a', '()'),
    tags: expression('', 'a', '``'),
    'array patterns': nest('var ', '[', 'a', ']', '=b'),
    'object patterns': nest('var ', '{a:', 'a', '}', '=b'),
    blocks: statement('{', '', '}'),
    if: statement('if(a)', 'b'),
    'else if': statement('if(a)b;else ', 'c'),
    loops: statement('for(;;)', 'b'),
    do: statement('do ', 'b;', 'while(a);'),
    try: statement('try{', '', '}finally{}'),
    switch: statement('switch(a){case 1:', '', '}'),
    labels: (depth) => `${Array.from({ length: depth }, (_, index) => `l${index}:`).join('')}b`,
    'arrays after a quote in a RegExp': nest(`if(a)/'/.test(b);x=`, '[', '1', ']'),
    'arrays after a backtick in a RegExp': nest('x=/[/`]/;x=', '[', '1', ']'),
    'arrays after a division': nest('x=a++/', '[', '1', ']'),
    'arrays after a comment that ends in CR': nest('// note\rx=', '[', '1', ']'),
  },
  'a.jsx': {
    elements: expression('<a>', '', '</a>'),
    fragments: expression('<>', '', '</>'),
    'elements with text': expression('<a>one, two ', '', '</a>'),
    'elements with attributes': expression('<a b="c" d>', '', '</a>'),
    'elements in attributes': expression('<a b={', '1', '}/>'),
    'element names': nest('x=<', 'a.', 'a/>'),
    'arrays after an apostrophe': nest(`x=<a>it's</a>;x=`, '[', '1', ']'),
  },
  'a.ts': {
    'type arguments': type('A<', 'B', '>'),
    'later type arguments': type('A<B,', 'C', '>'),
    'array types': type('', 'A', '[]'),
    tuples: type('[', 'A', ']'),
    'object types': type('{a:', 'A', '}'),
    'function types': type('()=>', 'A'),
    'conditional types': type('A extends B?C:', 'D'),
    keyof: type('keyof ', 'A'),
    readonly: type('readonly ', 'A[]'),
    'qualified names': type('A.', 'A'),
    casts: expression('', 'a', ' as A'),
    'old casts': expression('<A>', 'a'),
    'non-null assertions': expression('', 'a', '!'),
    'generic calls': expression('f<A>(', '1', ')'),
    'typed parentheses': expression('(', '1', ')'),
    'typed conditionals': expression('a?(b):', 'c'),
    comparisons: expression('a<', 'a'),
    namespaces: statement('namespace A{', 'export var a', '}'),
    'dotted namespaces': nest('namespace ', 'A.', 'A{export var a}'),
  },
  'a.json': {
    'JSON arrays': statement('[', '1', ']'),
    'JSON objects': statement('{"a":', '1', '}'),
  },
  'a.css': {
    rules: statement('a{', 'color:red', '}'),
    'at-rules': statement('@media print{', 'a{color:red}', '}'),
    selectors: statement(':not(', 'a', ')', '{color:red}'),
    combinators: statement('a>', 'a{color:red}'),
    calc: nest('a{width:', 'calc(1px + ', '1em', ')', '}'),
    'calc terms': nest('a{width:calc(', '1px + 1em + ', '1%)}'),
    'custom properties': nest('a{--a:', '[', '1', ']', '}'),
    fallbacks: nest('a{color:', 'var(--a,', 'red', ')', '}'),
    conditions: nest('@supports ', '(', 'a:b', ')', '{a{color:red}}'),
    'media terms': nest('@media ', '(color) and ', '(color){a{color:red}}'),
  },
  'a.module.css': {
    'scoped rules': statement('.a{', 'color:red', '}'),
    'scoped selectors': statement(':global(:local(', '.a', '))', '{color:red}'),
  },
  'a.html': {
    'HTML elements': statement('<div>', '', '</div>'),
    'HTML templates': statement('<template>', '', '</template>'),
  },
};

module.exports = { constructs };
