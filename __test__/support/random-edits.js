'use strict';

// A random project, and random edits to it. The model is a set of numbered units that refer to each other.

const fs = require('node:fs');
const path = require('node:path');
const { writeFiles } = require('./project.js');
const { createRandom } = require('./random.js');

const FOLDERS = ['src', 'src/parts', 'src/pages', 'node_modules/kit'];
const KINDS = ['esm', 'esm', 'esm', 'ts', 'barrel', 'barrel', 'commonjs', 'commonjs', 'css', 'json'];
const EXTENSIONS = { esm: '.js', ts: '.ts', barrel: '.js', commonjs: '.cjs', css: '.css', json: '.json' };
const isScript = ({ kind }) => kind !== 'css' && kind !== 'json';

class RandomProject {
  /** The first is the entry. */
  units = [];
  hasSideEffects = false;
  /** Whether some import leads to a file that is not there. */
  #lost = [];
  #count = 0;
  #onDisk = {};

  constructor(seed) {
    this.random = createRandom(seed);
    this.units.push({ id: this.#count++, kind: 'esm', folder: 'src', name: 'index' });
    this.random.times(6, 14, () => this.#addUnit());
    for (const unit of this.units) this.#rewrite(unit);
    this.#onDisk = this.files();
  }

  #addUnit() {
    const id = this.#count++;
    const unit = { id, kind: this.random.pick(KINDS), folder: this.random.pick(FOLDERS), name: `m${id}` };
    this.units.push(unit);
    return unit;
  }

  #rewrite(unit) {
    const others = this.units.slice(1).filter((other) => other !== unit);
    const targets = this.random.some(others, unit.id === 0 ? 3 : 0, 4);
    Object.assign(unit, { version: this.random.between(0, 99), uses: targets.map((target) => this.#use(target)) });
  }

  #use(target) {
    return { target, style: this.random.between(0, 5), isBare: this.random.chance(0.5) };
  }

  files() {
    const files = { 'node_modules/kit/package.json': JSON.stringify({ sideEffects: this.hasSideEffects }) };
    for (const unit of this.units) {
      if (!this.#lost.includes(unit)) files[pathOf(unit)] = (unit.isBroken ? '} ' : '') + sourceOf(unit);
    }
    // A glob over a folder that is not there would be an error for good.
    return { ...files, 'src/pages/home.js': 'export const home = 1;' };
  }

  /** Makes an edit in the model and on the disk, and returns its name. */
  edit(dir) {
    const { random, units } = this;
    const unit = random.pick(units);
    const other = random.pick(units.slice(1));
    const edits = {
      change: () => (unit.version += 1),
      'change imports': () => this.#rewrite(unit),
      add: () => {
        const added = this.#addUnit();
        this.#rewrite(added);
        random.pick(units.filter(isScript)).uses.push(this.#use(added));
      },
      delete: () => {
        if (units.length < 5) return;
        this.units = units.filter((kept) => kept !== other);
        for (const kept of units) kept.uses = kept.uses.filter(({ target }) => target !== other);
      },
      rename: () => Object.assign(other, { folder: random.pick(FOLDERS), name: `m${this.#count++}` }),
      'change kind': () => (other.kind = random.pick(KINDS)),
      'move into a folder': () => (other.isIndex = !other.isIndex),
      'change sideEffects': () => (this.hasSideEffects = !this.hasSideEffects),
      break: () => (unit.isBroken = true),
      lose: () => this.#lost.push(other),
      fix: () => {
        this.#lost = [];
        for (const any of units) any.isBroken = false;
      },
    };
    const isBroken = this.#lost.length > 0 || units.some((any) => any.isBroken);
    const name =
      isBroken && random.chance(0.6) ? 'fix' : random.pick([...Object.keys(edits), 'change', 'change imports']);
    edits[name]();
    return `${name}: ${this.#save(dir).join(', ')}`;
  }

  /** Returns the names of the files that it touched. */
  #save(dir) {
    const [before, after] = [this.#onDisk, (this.#onDisk = this.files())];
    const names = Object.keys({ ...before, ...after }).filter((name) => before[name] !== after[name]);
    for (const name of this.random.shuffle(names)) {
      const file = path.join(dir, name);
      if (!(name in after)) {
        fs.rmSync(file);
      } else if (this.random.chance(0.3)) {
        writeFiles(dir, { [`${name}.tmp`]: after[name] });
        fs.renameSync(`${file}.tmp`, file);
      } else {
        writeFiles(dir, { [name]: after[name] });
      }
    }
    return names;
  }
}

function pathOf({ folder, name, kind, isIndex }) {
  return `${folder}/${name}${isIndex ? '/index' : ''}${EXTENSIONS[kind]}`;
}

/** A bare request stays the same when its target moves into a folder, or changes its extension. */
function requestOf(unit, { target, isBare }) {
  const file = isBare && target.kind !== 'css' ? `${target.folder}/${target.name}` : pathOf(target);
  if (file.startsWith('node_modules/')) return file.slice('node_modules/'.length);
  return `./${path.posix.relative(path.posix.dirname(pathOf(unit)), file)}`;
}

function sourceOf(unit) {
  const { id, kind, version } = unit;
  const uses = unit.uses.map((use, index) => ({ ...use, from: `'${requestOf(unit, use)}'`, local: `x${index}` }));
  const lines = (list) => `${list.join('\n')}\n`;
  if (kind === 'json') return JSON.stringify({ [`a${id}`]: version, [`b${id}`]: [version] });
  if (kind === 'css') {
    const imports = uses.filter(({ target }) => target.kind === 'css').map(({ from }) => `@import ${from};`);
    return lines([...imports, `.c${id} { top: ${version}px }`]);
  }
  if (kind === 'commonjs') {
    const requires = uses.map(({ from, local }) => `const ${local} = require(${from}); console.log(${local});`);
    return lines([...requires, `exports.a${id} = ${version};`, `exports.b${id} = () => ${version};`]);
  }
  const own = [
    `export const a${id}${kind === 'ts' ? ': number' : ''} = ${version};`,
    `export function b${id}() { return shared; }`,
  ];
  const glob = id === 0 && version % 2 ? ["console.log(import.meta.glob('./pages/*.js'));"] : [];
  return lines([
    ...uses.map(kind === 'barrel' ? reexport : importing),
    `let shared = ${version % 3};`,
    ...own,
    ...glob,
  ]);
}

function reexport({ target, style, from, local }) {
  if (target.kind === 'css') return `import ${from};`;
  return style % 2 ? `export * from ${from};` : `export { a${target.id} as ${local} } from ${from};`;
}

function importing({ target, style, from, local }) {
  if (target.kind === 'css') return `import ${from};`;
  return [
    `import ${from};`,
    `import { a${target.id} as ${local} } from ${from}; console.log(() => ${local});`,
    `import { b${target.id} as ${local} } from ${from}; export const y${local} = ${local};`,
    `import * as ${local} from ${from}; console.log(${local});`,
    `import * as ${local} from ${from}; console.log(${local}.a${target.id});`,
    `import(${from}).then(console.log);`,
  ][style];
}

module.exports = { RandomProject };
