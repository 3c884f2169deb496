'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const acorn = require('acorn');
const { buildAndRun, inMode, linkPackages, project, runNode } = require('./support/project.js');

/** Node runs neither decorators nor `using`, so the oracle is what TypeScript compiles them to. */
async function assertLikeTypeScript(t, sources, compilerOptions = {}) {
  const tsconfig = { compilerOptions: { target: 'es2022', ...compilerOptions } };
  const compiled = Object.entries(sources).map(([name, source]) => [
    `tsc/${name.replace(/\.ts$/, '.js')}`,
    require('typescript').transpile(source, { ...tsconfig.compilerOptions, module: 'commonjs' }),
  ]);
  const dir = project(t, { ...sources, ...Object.fromEntries(compiled), 'tsconfig.json': tsconfig });
  linkPackages(dir);
  const expected = await runNode([compiled[0][0]], { cwd: dir });
  assert.notEqual(expected, '');

  const entry = `./${Object.keys(sources)[0]}`;
  for (const [mode, ecmaVersion] of [['cjs'], ['dev'], ['min'], ['iife', 2017], ['iife', 5]]) {
    const target = ecmaVersion ? ['node', `es${ecmaVersion}`] : mode === 'min' ? 'node18' : ['node', 'es2022'];
    const { stdout, result } = await buildAndRun(dir, inMode(mode, { entry, target }));
    assert.equal(stdout, expected, `mode ${mode}, target ${target}`);
    if (ecmaVersion) acorn.parse(result.code, { ecmaVersion });
  }
}

test('legacy decorators run in order and may replace what they decorate', (t) =>
  assertLikeTypeScript(
    t,
    {
      'main.ts': `
        import { Service } from './service';
        console.log(new Service(1).twice(2), (Service as any).replaced, Service.self() === Service);`,
      'service.ts': `
        const trace = (label: string): any => {
          console.log('made', label);
          return (target: any, key?: string, more?: unknown) => void console.log(label, typeof target, key, typeof more);
        };
        const doubled = (target: any, key: string, { value }: any) => ({ value: (n: number) => 2 * value(n) });
        const replace = (Base: any): any => class extends Base { static replaced = true; };
        @trace('outer') @replace
        export class Service {
          @trace('static') static count = 0;
          @trace('field') field = 1;
          constructor(@trace('argument') public id: number) {}
          @trace('getter') get size() { return 0; }
          @trace('method') @doubled twice(@trace('parameter') n: number) { return n; }
          static self() { return Service; }
        }
        @trace('unused class') class Unused {}`,
    },
    { experimentalDecorators: true },
  ));

test('emitDecoratorMetadata records types, and keeps the imports that they name', (t) =>
  assertLikeTypeScript(
    t,
    {
      'main.ts': `
        import 'reflect-metadata';
        import { Database } from './database';
        import type { Options } from './database';
        const mark: any = () => {};
        @mark class Service {
          @mark created: Date;
          constructor(database: Database, name: string, options: Options) {}
          @mark find(id: number, tags: string[], done: () => void): boolean { return true; }
        }
        const nameOf = (type: any) => type.label ?? type.name;
        console.log(Reflect.getMetadata('design:paramtypes', Service).map(nameOf));
        console.log(Reflect.getMetadata('design:paramtypes', Service.prototype, 'find').map(nameOf));
        console.log(nameOf(Reflect.getMetadata('design:returntype', Service.prototype, 'find')));
        console.log(nameOf(Reflect.getMetadata('design:type', Service.prototype, 'created')));`,
      'database.ts': `export class Database { static label = 'database'; } export interface Options {}`,
    },
    { experimentalDecorators: true, emitDecoratorMetadata: true },
  ));

const standardDecorators = `
  const seen = [];
  const note = (value, { kind, name, static: isStatic }) => void seen.push([kind, name, isStatic].join());
  const doubled = (method) => function (n) { return 2 * method.call(this, n); };
  const plusOne = () => (initial) => initial + 1;
  const tenfold = ({ get }) => ({ get() { return 10 * get.call(this); } });
  const bound = (method, context) => void context.addInitializer(function () { this[context.name] = method.bind(this); });
  const tagged = (Base, { kind }) => class extends Base { tag = kind; };
  @tagged class Counter {
    @note static create() {}
    @note @doubled add(n) { return this.count + n; }
    @bound read() { return this.count; }
    @note @tenfold accessor size = 2;
    @note @plusOne count = 1;
  }
  const counter = new Counter();
  const { read } = counter;
  console.log(seen, counter.add(1), read(), counter.size, counter.tag);
  export {};`;

const using = `
  import { open } from './resource';
  function early() {
    using a = open('a'), nothing = null, b = open('b');
    return console.log('returning');
  }
  early();
  for (using each of [open('x'), open('y')]) console.log('turn');
  try {
    using failing = { [Symbol.dispose]() { throw new Error('from dispose'); } };
    throw new Error('from body');
  } catch (error) {
    console.log(error.name, error.error.message, error.suppressed.message);
  }
  (async () => {
    {
      await using slow = { async [Symbol.asyncDispose]() { await 0; console.log('closed slowly'); } };
      await using plain = open('plain');
    }
    console.log('after');
  })();`;
const resource = `
  export function open(name) { return { [Symbol.dispose]() { console.log('closed', name); } }; }
  using unused = open('module');
  console.log('module ends');`;

for (const extension of ['ts', 'js']) {
  test(`standard decorators in a .${extension} file`, (t) =>
    assertLikeTypeScript(t, { [`main.${extension}`]: standardDecorators }));

  test(`using in a .${extension} file disposes in reverse, on every way out`, (t) =>
    assertLikeTypeScript(t, { [`main.${extension}`]: using, [`resource.${extension}`]: resource }));
}

test('decorators are compiled even with no target version', async (t) => {
  const { stdout } = await buildAndRun(project(t, { 'main.js': standardDecorators }), { entry: './main.js' });
  assert.match(stdout, / 6 2 20 class\n$/);
});
