'use strict';

// Random module graphs whose output is fixed by the language, never by how long a file takes to load:
// only roots (entries and pages) call import(), one call at a time, and nothing imports a root statically.
// The globals they use (log, attempt, keys, load) come from run-graphs.js.

const { createRandom } = require('./random.js');

/** Each number is a probability, except `entries` and `pages`, which are upper limits. */
const kinds = {
  barrels: { backEdges: 0.15, reexports: 0.55 },
  commonjs: { backEdges: 0.08, commonjs: 0.4, pages: 2 },
  split: { backEdges: 0.07, commonjs: 0.15, entries: 3, pages: 3 },
  throwing: { backEdges: 0.07, commonjs: 0.2, throws: 0.12, entries: 2, pages: 3 },
  await: { backEdges: 0.08, commonjs: 0.1, awaits: 0.35, entries: 2, pages: 2 },
  rejecting: { backEdges: 0.05, awaits: 0.35, throws: 0.1, entries: 2, pages: 3 },
};

const defaults = { reexports: 0.25, commonjs: 0, throws: 0, awaits: 0, entries: 1, pages: 0 };

/** Returns `{ files, entries }`; the entries are meant to be loaded in turn, in one process. */
function randomGraph(kind, seed) {
  const random = createRandom(`${kind} ${seed}`);
  const shape = { ...defaults, ...kinds[kind] };
  const modules = random.times(5, 12, (id) => {
    const isCommonJs = random.chance(shape.commonjs);
    return { id, isCommonJs, file: `m${id}.${isCommonJs ? 'cjs' : 'mjs'}`, throws: random.chance(shape.throws) };
  });
  for (const module of modules) connect(random, shape, module, modules);

  const files = {};
  for (const module of modules) {
    files[module.file] = (module.isCommonJs ? commonJsSource : esSource)(random, shape, module).join('\n');
  }
  const importable = modules.filter(isImportable);
  const pages = random.times(Math.min(1, shape.pages), shape.pages, (index) => `page${index}.mjs`);
  const entries = random.times(1, shape.entries, (index) => `entry${index}.mjs`);
  for (const file of [...pages, ...entries]) {
    // A page loads only later pages, since awaiting an import of oneself never ends.
    const laterPages = pages.slice(pages.indexOf(file) + 1);
    files[file] = rootSource(random, shape, file, importable, laterPages).join('\n');
  }
  return { files, entries };
}

// Node runs a CommonJS module that threw again for require() but not for import, so only require() reaches one.
const isImportable = (module) => !(module.isCommonJs && module.throws);

function connect(random, shape, self, modules) {
  const isAllowed = (other) => {
    if (!self.isCommonJs) return isImportable(other);
    // Node refuses require() of an async module or of one that is being evaluated.
    return other.isCommonJs || (!shape.awaits && other.id > self.id);
  };
  const targets = modules.filter(
    (other) => isAllowed(other) && random.chance(other.id > self.id ? 0.3 : shape.backEdges),
  );
  self.edges = random.shuffle(targets).map((to) => {
    const isReexport = !self.isCommonJs && !to.isCommonJs && random.chance(shape.reexports);
    return { to, reexport: isReexport ? random.pick(['star', 'star', 'named', 'namespace']) : undefined };
  });
}

/** Every way to reach an export through `module`: `path` starts with an export name, `use` is a call or nothing. */
function exportsOf(module, seen = new Set()) {
  if (seen.has(module)) return [];
  seen.add(module);
  const { id } = module;
  const found = [
    { path: [`value${id}`], use: '' },
    { path: [`peek${id}`], use: '()' },
    { path: [`bump${id}`], use: '()' },
  ];
  for (const { to, reexport } of module.edges) {
    if (reexport === 'star') found.push(...exportsOf(to, seen));
    if (reexport === 'named') found.push({ path: [`via${id}to${to.id}`], use: '()' });
    if (reexport === 'namespace') found.push({ path: [`ns${id}to${to.id}`, `peek${to.id}`], use: '()' });
  }
  return found;
}

/** An import declaration, and expressions that read what it binds. */
function importOf(random, to) {
  const from = `'./${to.file}'`;
  const local = `from${to.id}`;
  if (random.chance(0.2)) return { statement: `import ${from};`, reads: [] };
  if (to.isCommonJs) return { statement: `import ${local} from ${from};`, reads: [`${local}.value`] };

  const wanted = random.some(exportsOf(to), 1, 3);
  const members = wanted.map(({ path, use }) => `${local}.${path.join('.')}${use}`);
  switch (random.pick(['named', 'named', 'named', 'members', 'escaping', 'default'])) {
    case 'members':
      return { statement: `import * as ${local} from ${from};`, reads: members };
    case 'escaping':
      return { statement: `import * as ${local} from ${from};`, reads: [`keys(${local})`, ...members] };
    case 'default':
      return { statement: `import ${local} from ${from};`, reads: [`${local}()`] };
    default:
      return {
        statement: `import { ${wanted.map(({ path }, i) => `${path[0]} as ${local}_${i}`).join(', ')} } from ${from};`,
        reads: wanted.map(({ path, use }, i) => [`${local}_${i}`, ...path.slice(1)].join('.') + use),
      };
  }
}

const report = (label, reads) => `log(${[`'${label}'`, ...reads.map((read) => `attempt(() => ${read})`)].join(', ')});`;

function esSource(random, shape, { id, edges, throws }) {
  const reads = [];
  const head = edges.map(({ to, reexport }) => {
    if (reexport === 'star') return `export * from './${to.file}';`;
    if (reexport === 'named') return `export { peek${to.id} as via${id}to${to.id} } from './${to.file}';`;
    if (reexport === 'namespace') return `export * as ns${id}to${to.id} from './${to.file}';`;
    const imported = importOf(random, to);
    reads.push(...imported.reads);
    return imported.statement;
  });
  const pause = () => random.pick(['await 0;', 'await 0; await 0;', 'await new Promise((go) => setImmediate(go));']);
  // Every module calls its state `value`, so hoisting has to rename.
  const steps = [`${random.pick(['var', 'let'])} value = ${id * 100};`];
  if (random.chance(0.85)) steps.push(report(`run ${id}`, reads));
  if (random.chance(shape.awaits)) steps.push(`${pause()} ${report(`resume ${id}`, reads)}`);
  if (throws) steps.push(`if (log('throw ${id}')) throw new Error('boom ${id}');`);
  return [
    ...head,
    ...random.shuffle(steps),
    `export { value as value${id} };`,
    `export function peek${id}() { return value; }`,
    `export function bump${id}() { return ++value; }`,
    random.pick([`export default function () { return 'f${id}'; }`, `export default () => 'a${id}';`]),
  ];
}

function commonJsSource(random, shape, { id, edges, throws }) {
  const steps = edges.map(({ to }) => {
    const required = `require('./${to.file}')`;
    if (to.isCommonJs) return report(`${id} required ${to.id}`, [`${required}.value`]);
    const { path, use } = random.pick(exportsOf(to));
    return report(`${id} required ${to.id}`, [`${required}.${path.join('.')}${use}`]);
  });
  steps.push(random.pick([`exports.value = ${id};`, `module.exports = { value: ${id}, unused: 0 };`]));
  if (throws) steps.push(`if (log('throw ${id}')) throw new Error('boom ${id}');`);
  return [`log('run ${id}');`, ...random.shuffle(steps)];
}

function lazyImportOf(random, to) {
  const call = `import('./${to.file}')`;
  if (to.isCommonJs) return `(await ${call}).default.value`;
  const { path, use } = random.pick(exportsOf(to));
  return random.pick([
    `keys(await ${call})`,
    `(await ${call}).${path.join('.')}${use}`,
    `{ const { ${path[0]} } = await ${call}; return ${path.join('.')}${use}; }`,
    `${call}.then((loaded) => loaded.${path.join('.')}${use})`,
  ]);
}

function rootSource(random, shape, file, modules, pages) {
  const imports = random.some(modules, 1, 3).map((to) => importOf(random, to));
  const reads = imports.flatMap((imported) => imported.reads);
  const lazyModules = shape.pages ? random.some(modules, 0, 2) : [];
  const loads = random.shuffle([
    ...lazyModules.map((to) => `await load('${to.file}', async () => ${lazyImportOf(random, to)});`),
    ...random.some(pages, 1, 3).map((page) => `await load('${page}', async () => (await import('./${page}')).main());`),
  ]);
  const early = shape.awaits ? loads.splice(0, random.between(0, loads.length)) : [];
  return [
    ...imports.map((imported) => imported.statement),
    report(`run ${file}`, reads),
    ...early,
    `${file.startsWith('page') ? 'export const main' : 'globalThis.main'} = async () => {`,
    ...[...loads, report(`end ${file}`, reads)].map((line) => `  ${line}`),
    '};',
  ];
}

module.exports = { kinds, randomGraph };
