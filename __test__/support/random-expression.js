'use strict';

// Expressions for random-program.js. Each is `[text, precedence]`, so parentheses appear only where they are needed
// and a rewrite that forgets them changes the meaning. Functions are called but never used as values:
// their text is not observable, and nothing can recurse.

const [COMMA, ASSIGN, CONDITIONAL, UNARY, POSTFIX, PRIMARY] = [0, 1, 2, 14, 15, 16];

const binaryLevels = ['|', '^', '&', '== != === !==', '< > <= >=', '<< >> >>>', '+ - + - +', '* / %'];
const binaryOperators = binaryLevels.flatMap((names, index) => names.split(' ').map((name) => [name, index + 5]));
const assignments = '= = = += -= *= %= |= &= ^= <<= >>>= ||= &&= ??='.split(' ');

const smallNumbers = '0 1 2 3 0 1 7 10'.split(' ');
const numbers =
  `0.5 .25 1.0 0.1 0.2 255 0xff 0b101 0o17 1000 1_000_000 1e21 1e-7 0.000001 123456789012345680000 31 32 33
  2147483647 2147483648 4294967295 4294967296 9007199254740993 5e-324 1.7976931348623157e308 1e999`.split(/\s+/);
const keywords = 'true false null undefined NaN Infinity'.split(' ');
const strings = [
  ...',,a,b,0,1,-0, 2 ,1e3,0x10,undefined,number,length'.split(','),
  ...String.raw`\' " \\ \n \r\n \0 \x001 \u2028 \ud800 \u{1F600} é </script> \x60 \x24{a} $ {`.split(' '),
].map((text) => `'${text}'`);
const templateTexts = ['', '', 'a', ' ', '\n', '\\n', '\\`', '\\${', '$ ', '\\\\', '\\u0041', '"', "'", '1'];
const keys = ['p', 'q', "'p'", "'a-b'", '0', "'0'", "'01'", '1e3', 'if'];
const accessors = ['.p', '.q', "['p']", "['a-b']", '[0]', "['0']", "['01']", '[1000]', '.if', '.length'];

/** `scope.names(kind)` lists the visible names; `functionBody(scope)` gives `{ parameters, body }`. */
function createExpressions(random, functionBody) {
  const { pick, chance, times } = random;

  function expression(scope, depth, minimum = ASSIGN) {
    const [text, level] = depth <= 0 || chance(0.15) ? leaf(scope) : pick(forms)(scope, depth - 1);
    return level < minimum || chance(0.03) ? `(${text})` : text;
  }

  function leaf(scope) {
    const names = scope.names('mutable', 'constant');
    if (names.length > 0 && chance(0.5)) return [pick(names), PRIMARY];
    return [pick(pick([smallNumbers, smallNumbers, numbers, strings, keywords])), PRIMARY];
  }

  const list = (scope, depth) =>
    times(0, 3, () => (chance(0.12) ? `...${array(scope, depth - 1)[0]}` : expression(scope, depth))).join(', ');
  const array = (scope, depth) => [`[${chance(0.1) ? ', ' : ''}${list(scope, depth)}]`, PRIMARY];

  function target(scope) {
    const names = scope.names('mutable');
    return names.length > 0 && chance(0.8) ? pick(names) : `box${pick(accessors)}`;
  }

  function binary(scope, depth) {
    const [name, level] = pick(binaryOperators);
    return [`${expression(scope, depth, level)} ${name} ${expression(scope, depth, level + 1)}`, level];
  }

  function logical(scope, depth) {
    // `??` may not meet `||` or `&&` without parentheses, so it ranks below both and takes neither.
    const [name, level, operand] = pick([
      ['||', 3, 3],
      ['&&', 4, 4],
      ['??', 2.5, 5],
    ]);
    return [`${expression(scope, depth, operand)} ${name} ${expression(scope, depth, operand)}`, level];
  }

  const unary = (scope, depth) => [
    `${pick(['!', '!', '!!', '-', '+', '~', 'typeof', 'void'])} ${expression(scope, depth, UNARY)}`,
    UNARY,
  ];
  const traced = (scope, depth) => [`log(${expression(scope, depth)})`, PRIMARY];
  const assignment = (scope, depth) => [`${target(scope)} ${pick(assignments)} ${expression(scope, depth)}`, ASSIGN];

  function conditional(scope, depth) {
    const branch = () => (chance(0.25) ? pick(['true', 'false']) : expression(scope, depth));
    const first = branch();
    return [
      `${expression(scope, depth, CONDITIONAL + 0.5)} ? ${first} : ${chance(0.1) ? first : branch()}`,
      CONDITIONAL,
    ];
  }

  function template(scope, depth) {
    const holes = times(0, 2, () => `\${${expression(scope, depth, COMMA)}}${pick(templateTexts)}`);
    return [`${chance(0.2) ? 'String.raw' : ''}\`${pick(templateTexts)}${holes.join('')}\``, PRIMARY];
  }

  function object(scope, depth) {
    const shorthands = scope.names('mutable', 'constant').filter((name) => /^\w+$/.test(name));
    const members = times(0, 3, () =>
      pick([
        () => `${pick(keys)}: ${expression(scope, depth)}`,
        () => `${pick(keys)}: ${expression(scope, depth)}`,
        () => `[${expression(scope, depth)}]: ${expression(scope, depth)}`,
        () => `...${expression(scope, depth)}`,
        () => pick(shorthands),
      ])(),
    );
    return [`({ ${members.join(', ')} })`, PRIMARY];
  }

  function call(scope, depth) {
    const calls = [
      ...scope.names('function').map((name) => () => `${name}${chance(0.1) ? '?.' : ''}(${list(scope, depth)})`),
      ...scope.names('generator').map((name) => () => `[...${name}(${list(scope, depth)})]`),
      ...scope.names('class').map((name) => () => {
        if (chance(0.2)) return `${name}.shared`;
        return `new ${name}(${list(scope, depth)})${pick(['.field', '.secret', `.method(${list(scope, depth)})`])}`;
      }),
    ];
    return calls.length > 0 ? [pick(calls)(), PRIMARY] : traced(scope, depth);
  }

  function immediateCall(scope, depth) {
    if (scope.nesting > 2) return traced(scope, depth);
    const { parameters, body } = functionBody(scope);
    const callee = pick([`(${parameters}) => ${body}`, `function (${parameters}) ${body}`]);
    return [`(${callee})(${list(scope, depth)})`, PRIMARY];
  }

  function optionalChain(scope, depth) {
    const link = () => `?.${pick(accessors).replace(/^\./, '')}`;
    const tail = pick([
      link(),
      link() + link(),
      `?.[log(${pick(smallNumbers)})]`,
      '?.toString().length',
      '?.absent?.(log(0))',
    ]);
    return [`(${expression(scope, depth)})${tail}`, PRIMARY];
  }

  const forms = [
    ...Array(5).fill(binary),
    ...Array(3).fill(logical),
    ...Array(2).fill(unary),
    ...Array(2).fill(conditional),
    ...Array(2).fill(traced),
    ...Array(2).fill(assignment),
    ...Array(3).fill(call),
    template,
    array,
    object,
    optionalChain,
    immediateCall,
    // Small powers only: the last digit of others is left to the implementation.
    (scope, depth) => [`(${expression(scope, depth, 12)} % 8 | 0) ** ${pick(['0', '2', '3', '-1'])}`, 13],
    (scope, depth) => [`${expression(scope, depth)}, ${expression(scope, depth)}`, COMMA],
    (scope) =>
      chance(0.5) ? [target(scope) + pick(['++', '--']), POSTFIX] : [pick(['++', '--']) + target(scope), UNARY],
    (scope, depth) => [`${pick([array, object])(scope, depth)[0]}${pick(accessors)}`, PRIMARY],
    (scope, depth) => [`${expression(scope, depth, 9)} in ${object(scope, depth)[0]}`, 9],
    (scope, depth) => [`${expression(scope, depth, 8)} ${pick(['==', '!=', '===', '!=='])} ${pick(keywords)}`, 8],
    (scope, depth) => [
      `typeof ${expression(scope, depth, UNARY)} ${pick(['===', '!='])} '${pick(['undefined', 'number', 'object'])}'`,
      8,
    ],
    (scope, depth) => [
      `${pick(['String', 'Number', 'Boolean', 'Math.max', 'Math.round'])}(${list(scope, depth)})`,
      PRIMARY,
    ],
    (scope, depth) => [`({ get p() { return ${traced(scope, depth)[0]}; } }).p`, PRIMARY],
    (scope, depth) => [`+{ valueOf() { return ${traced(scope, depth)[0]}; } }`, UNARY],
    () => [`${pick(strings)}${pick(['.length', '[0]', '.charCodeAt(0)'])}`, PRIMARY],
    () => [`(${pick(numbers)}).toString()`, PRIMARY],
    () => [`delete box${pick(accessors)}`, UNARY],
  ];

  return { array, assignment, expression, object, target };
}

module.exports = { createExpressions };
