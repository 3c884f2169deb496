'use strict';

// Random programs for checking a minifier. They always end: loops count a variable that nothing else writes,
// and a function can call only those generated before it. No name is read in its dead zone.

const vm = require('node:vm');
const { createExpressions } = require('./random-expression.js');
const { createRandom } = require('./random.js');

// Few and short, so that they shadow each other and clash with the names a minifier picks.
const lexicalNames = ['a', 'b', 'c', 'e', 't', 'value'];
const varNames = ['n', 'r', 'total'];
const callableNames = ['f', 'g', 'h', 'helper'];
const globals = { o: 3, s: 'text', _: null, $: 0 };

/** Immutable: `bindings` maps a name to its kind, and the rest says which jumps are legal here. */
class Scope {
  bindings = Object.fromEntries(Object.keys(globals).map((name) => [name, 'constant']));
  nesting = 0;
  vars = [];
  jumps = [];

  names(...kinds) {
    return Object.keys(this.bindings).filter((name) => kinds.includes(this.bindings[name]));
  }

  with(changes) {
    return Object.assign(new Scope(), this, changes);
  }

  bind(names, kind) {
    return this.with({ bindings: { ...this.bindings, ...Object.fromEntries(names.map((name) => [name, kind])) } });
  }

  allow(...jumps) {
    return this.with({ jumps: [...this.jumps, ...jumps] });
  }
}

/** Source text that is valid both as a sloppy script and as a module. */
function randomProgram(seed) {
  const random = createRandom(seed);
  const { pick, chance, times, some, between } = random;
  const { array, assignment, expression, object, target } = createExpressions(random, functionBody);
  const value = (scope) => expression(scope, between(0, 3));
  const condition = (scope) => expression(scope, between(0, 2), 0);
  const deeper = (scope) => scope.with({ nesting: scope.nesting + 1 });
  const braces = (lines) => `{\n${lines.join('\n')}\n}`;

  function functionBody(outer, { isGenerator = false } = {}) {
    const names = some(lexicalNames, 0, 3);
    let scope = deeper(outer).with({ jumps: [], isFunction: true, isGenerator: false }).bind(names, 'hidden');
    const parameters = names.map((name, index) => {
      const isRest = index === names.length - 1 && chance(0.15);
      const text = isRest ? `...${name}` : chance(0.25) ? `${name} = ${expression(scope, 1)}` : name;
      scope = scope.bind([name], 'mutable');
      return text;
    });
    return { parameters: parameters.join(', '), body: braces(body(scope.with({ isGenerator }), names, between(1, 3))) };
  }

  /** The statements of a function or of the program. What is hoisted may be declared anywhere, even after `return`. */
  function body(outer, taken, length) {
    const vars = some(varNames, 0, 2);
    const functions = outer.nesting < 2 ? some(callableNames, 0, 2) : [];
    const classes = outer.nesting === 0 ? some(['A', 'B'], 0, 2) : [];
    const locals = some(
      lexicalNames.filter((name) => !taken.includes(name)),
      0,
      3,
    );
    let scope = outer
      .with({ vars })
      .bind(vars, 'mutable')
      .bind([...functions, ...classes, ...locals], 'hidden');
    const hoisted = vars.map((name) => `var ${name};`);
    const lines = [];
    for (const name of functions) {
      const isGenerator = chance(0.2);
      const made = functionBody(scope, { isGenerator });
      if (!isGenerator && chance(0.3)) lines.push(`const ${name} = (${made.parameters}) => ${made.body};`);
      else hoisted.push(`function${isGenerator ? '*' : ''} ${name}(${made.parameters}) ${made.body}`);
      scope = scope.bind([name], isGenerator ? 'generator' : 'function');
    }
    for (const name of classes) {
      lines.push(classDeclaration(scope, name));
      scope = scope.bind([name], 'class');
    }
    lines.push(...statements(scope, locals, length));
    if (outer.isFunction && chance(0.7)) lines.push(`return ${value(scope.bind(locals, 'constant'))};`);
    // A hoisted function may call an arrow, but every call is in a statement below the arrows.
    for (const line of hoisted) lines.splice(between(0, lines.length), 0, line);
    return lines;
  }

  function classDeclaration(outer, name) {
    const parent = pick([...outer.names('class'), undefined]);
    const scope = deeper(outer);
    const method = functionBody(scope);
    return `class ${name} ${parent ? `extends ${parent} ` : ''}${braces([
      `static shared = ${value(scope)};`,
      `#secret = ${value(scope)};`,
      `field = ${value(scope)};`,
      `constructor(a) { ${parent ? 'super(a);' : ''} this.field ??= ${value(scope.bind(['a'], 'mutable'))}; }`,
      `get secret() { return [this.#secret++, ${parent ? 'super.secret' : 'this.#secret'}]; }`,
      `method(${method.parameters}) ${method.body}`,
    ])}`;
  }

  /** `length` statements, with the declarations of `locals` among them. */
  function statements(outer, locals, length) {
    let scope = outer.bind(locals, 'hidden');
    const lines = random.shuffle([...locals, ...Array(length).fill(undefined)]).map((name) => {
      if (!name) return scope.nesting === 0 ? guarded(scope) : statement(scope);
      const keyword = pick(['let', 'const']);
      const text = pick([
        () => `${name} = ${value(scope)}`,
        () => `${name} = ${expression(scope, 0)}`,
        () => `[${pick(['', ', '])}${name} = ${expression(scope, 1)}] = ${array(scope, 1)[0]}`,
        () => `{ ${pick(['p: ', 'q: ', '', '...'])}${name} } = ${object(scope, 1)[0]}`,
        () => `{ ${name} = ${expression(scope, 1)} } = ${object(scope, 1)[0]}`,
        () => (keyword === 'let' ? name : `${name} = ${value(scope)}`),
      ])();
      scope = scope.bind([name], keyword === 'let' ? 'mutable' : 'constant');
      return `${keyword} ${text};`;
    });
    if (chance(0.5)) lines.push(`log(${some(scope.names('mutable', 'constant'), 1, 4).join(', ')});`);
    return lines;
  }

  const block = (scope) => braces(statements(deeper(scope), some(lexicalNames, 0, 1), between(0, 3)));
  const branch = (scope) => (chance(0.5) ? block(scope) : statement(deeper(scope)));
  const guarded = (scope) =>
    chance(0.8) ? statement(scope) : `try ${block(scope.with({ canThrow: true }))} catch (e) { log(e); }`;

  function statement(scope) {
    return pick(scope.nesting < 4 && chance(0.55 - scope.nesting * 0.1) ? compound : simple)(scope);
  }

  function jump(scope) {
    const choices = scope.jumps.map((text) => () => `${text};`);
    if (scope.isFunction)
      choices.push(
        () => `return ${value(scope)};`,
        () => pick(['return;', 'return undefined;']),
      );
    if (scope.canThrow) choices.push(() => `throw ${value(scope)};`);
    return choices.length > 0 ? pick(choices)() : ';';
  }

  function ifStatement(scope) {
    const arm = () => (chance(0.3) ? jump(scope) : branch(scope));
    return `if (${condition(scope)}) ${arm()}${chance(0.55) ? ` else ${arm()}` : ''}`;
  }

  function loop(outer) {
    const [i, label] = [`i${outer.nesting}`, `loop${outer.nesting}`];
    const scope = outer.bind([i], 'constant').allow('break', 'continue', `break ${label}`, `continue ${label}`);
    const limit = between(0, 3);
    const header = outer.bind([i], 'hidden');
    return pick([
      () => `${label}: for (let ${i} = 0; ${i} < ${limit}; ${i}++) ${branch(scope)}`,
      () => `${label}: for (const ${i} of ${array(header, 1)[0]}) ${branch(scope)}`,
      () => `${label}: for (const ${i} in ${pick(['{ p: 1, q: 2 }', '[1]', 'null'])}) ${branch(scope)}`,
      () => `${label}: for (let ${i} = (${value(header)}) ? 0 : 1; ; ) { if (${i}++ > 1) break; ${branch(scope)} }`,
      () => `{ let ${i} = ${limit}; ${label}: while (${i}-- > 0) ${branch(scope)} }`,
      () => `{ let ${i} = 0; ${label}: do ${branch(scope)} while (${pick([`++${i} < ${limit}`, 'false'])}); }`,
    ])();
  }

  function closuresInLoop(outer) {
    const keyword = pick(['let', 'var']);
    const k = `${keyword}${outer.nesting}`;
    const scope = deeper(outer).bind([k], 'constant');
    return braces([
      'const later = [];',
      `for (${keyword} ${k} = 0; ${k} < 2; ${k}++) later.push(() => [${k}, ${value(scope)}]);`,
      'log(later.map((run) => run()));',
    ]);
  }

  function switchStatement(outer) {
    const scope = deeper(outer).allow('break');
    const heads = times(1, 4, () => `case ${chance(0.7) ? between(0, 2) : expression(outer, 1)}:`);
    if (chance(0.7)) heads.splice(between(0, heads.length), 0, 'default:');
    const cases = heads.map((head) =>
      [head, ...times(0, 2, () => statement(scope)), chance(0.5) ? 'break;' : ''].join(' '),
    );
    return `switch (${chance(0.5) ? `(${value(outer)}) & 3` : expression(outer, 0)}) ${braces(cases)}`;
  }

  function tryStatement(scope) {
    const caught = () =>
      chance(0.3) ? `catch ${block(scope)}` : `catch (error) ${block(scope.bind(['error'], 'mutable'))}`;
    if (chance(0.3)) return `try ${block(scope)} finally ${block(scope)}`;
    return `try ${block(scope.with({ canThrow: true }))} ${caught()}${chance(0.4) ? ` finally ${block(scope)}` : ''}`;
  }

  const logged = (scope) => `log(${times(1, 2, () => expression(scope, between(1, 4))).join(', ')});`;
  const simple = [
    ...Array(4).fill(logged),
    jump,
    (scope) => `${assignment(scope, 2)[0]};`,
    (scope) => `${expression(scope, 3, 0)};`,
    (scope) => (scope.vars.length > 0 ? `var ${pick(scope.vars)} = ${value(scope)};` : logged(scope)),
    (scope) =>
      scope.isGenerator ? `log(yield${pick([` ${value(scope)}`, `* ${array(scope, 1)[0]}`])});` : logged(scope),
    (scope) => `[${target(scope)}, ${target(scope)} = ${expression(scope, 1)}] = ${array(scope, 1)[0]};`,
  ];
  const compound = [
    ...Array(4).fill(ifStatement),
    ...Array(2).fill(loop),
    switchStatement,
    tryStatement,
    closuresInLoop,
    block,
    (scope) => `block${scope.nesting}: ${block(scope.allow(`break block${scope.nesting}`))}`,
  ];

  return ['const box = { p: 1 };', ...body(new Scope(), [], between(4, 8)), 'log(box);'].join('\n');
}

/** Tells apart what JSON and String would not: -0, holes, undefined, key order and lone surrogates. */
function show(value, depth = 0) {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value !== 'object' || value === null) return Object.is(value, -0) ? '-0' : String(value);
  if (depth > 3) return '…';
  const members = Object.entries(value).map(([key, member]) => `${key}: ${show(member, depth + 1)}`);
  return `${Array.isArray(value) ? value.length : ''}{${members.join(', ')}}`;
}

/** Runs a script and returns what it logged, with a last line for an uncaught exception. */
function runProgram(code) {
  const lines = [];
  const log = (...values) => {
    lines.push(values.map((value) => show(value)).join(' '));
    return values[0];
  };
  try {
    vm.runInNewContext(code, { ...globals, log }, { timeout: 30_000 });
  } catch (error) {
    lines.push(`uncaught ${String(error)}`);
  }
  return lines;
}

module.exports = { randomProgram, runProgram };
