'use strict';

// TypeScript is one 9 MB file, which the slowest settings take long over in a debug build. THOROUGH=1 includes them.

const assert = require('node:assert/strict');
const { test } = require('node:test');
const acorn = require('acorn');
const { buildAndRun, linkPackages, project, runNode } = require('./support/project.js');

const programs = {
  typescript: `
    const ts = require('typescript');
    const source = 'enum E { A = 1 << 2 } class C<T> { #x?: T; async *m({ a, ...b }: any) { yield a?.[b] ?? E.A; } } const n: number = "";';
    const options = { target: ts.ScriptTarget.ES2015, noLib: true, types: [] };
    console.log(ts.transpileModule(source, { compilerOptions: options }).outputText);
    const host = ts.createCompilerHost(options);
    host.getSourceFile = (name) => ts.createSourceFile(name, source, options.target);
    const errors = ts.createProgram(['a.ts'], options, host).getSemanticDiagnostics();
    console.log(errors.map((error) => ts.flattenDiagnosticMessageText(error.messageText, ' ')));`,
  handlebars: `
    const Handlebars = require('handlebars/dist/cjs/handlebars.js');
    Handlebars.registerHelper('shout', (text) => text.toUpperCase());
    Handlebars.registerPartial('row', '<li>{{@index}} {{shout name}} {{#if tags}}{{tags.length}}{{else}}none{{/if}}</li>');
    const template = Handlebars.compile('{{title}} {{{title}}} {{#each people as |person|}}{{> row person}}{{/each}}');
    console.log(template({ title: '<b>', people: [{ name: 'ada', tags: [1] }, { name: 'bob' }] }));
    try { Handlebars.compile('{{#if}')({}); } catch (error) { console.log(error.message); }`,
  // The built-ins are removed first, so that it is the polyfills that run.
  'core-js': `
    for (const name of ['flat', 'toSorted', 'findLast']) delete Array.prototype[name];
    delete String.prototype.replaceAll;
    delete Promise.any;
    require('core-js/stable');
    console.log([[3, [1]], 2].flat(2).toSorted(), [1, 2, 3].findLast((n) => n < 3), 'a.b.c'.replaceAll('.', '$&$&'));
    console.log(Object.groupBy([1, 2, 3], (n) => n % 2)[1]);
    console.log(Array.from(new Set([1]).union(new Set([2]))), Iterator.from([1, 2, 3]).drop(1).toArray());
    Promise.any([Promise.reject(1), 2]).then(console.log);`,
};

const slow = !process.env.THOROUGH && 'set THOROUGH=1 to run this';
const builds = [
  { name: 'typescript', minimize: true, ecmaVersion: 2018 },
  { name: 'typescript', minimize: true, ecmaVersion: 5, skip: slow },
  { name: 'typescript', minimize: 'max', ecmaVersion: 2018, skip: slow },
  { name: 'handlebars', minimize: true, ecmaVersion: 5 },
  { name: 'handlebars', minimize: 'max', ecmaVersion: 5 },
  { name: 'core-js', minimize: true, ecmaVersion: 5 },
  { name: 'core-js', minimize: 'max', ecmaVersion: 5 },
];

for (const { name, minimize, ecmaVersion, skip } of builds) {
  test(`${name} works with minimize: ${minimize}, lowered to es${ecmaVersion}`, { skip }, async (t) => {
    const dir = project(t, { 'main.cjs': programs[name] });
    linkPackages(dir);
    const config = { entry: './main.cjs', target: ['node', `es${ecmaVersion}`], optimization: { minimize } };
    const { stdout, result } = await buildAndRun(dir, config);
    assert.equal(stdout, await runNode(['main.cjs'], { cwd: dir }));
    for (const { code } of result.files) acorn.parse(code, { ecmaVersion });
  });
}
