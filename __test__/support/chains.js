// Module graphs that are as long or as dense as one likes. Each is a config whose bundle leaves `count` in `result`.
'use strict';

/**
 * @param {number} count
 * @param {(index: number, next: string) => string} link
 * @param {string} last
 * @param {string} entry
 */
function chain(count, link, last, entry) {
  const links = Array.from({ length: count }, (_, index) => [`./m${index}.js`, link(index, `'./m${index + 1}.js'`)]);
  return {
    entry: './entry.js',
    virtual: { ...Object.fromEntries(links), [`./m${count}.js`]: last, './entry.js': entry },
  };
}

const USE = `import { value } from './m0.js'; globalThis.result = value;`;
const WIDTH = 10;

/** @type {Record<string, (count: number) => { entry: string, virtual: Record<string, string> }>} */
const chains = {
  imports: (count) =>
    chain(
      count,
      (_, next) => `import { value as less } from ${next}; export const value = less + 1;`,
      'export const value = Number();',
      USE,
    ),
  're-exports': (count) =>
    chain(count, (_, next) => `export { value } from ${next};`, `export let value = ${count};`, USE),
  'star re-exports': (count) =>
    chain(
      count,
      (index, next) => `export * from ${next}; export let own${index};`,
      `export let value = ${count};`,
      USE,
    ),
  'imports in a ring': (count) =>
    chain(
      count,
      (_, next) => `import ${next}; globalThis.result++;`,
      `import './m0.js'; globalThis.result = 0;`,
      `import './m0.js';`,
    ),
  /** Layers of modules, each of which re-exports all of the next layer. */
  'export * diamonds'(count) {
    /** @param {number} index */
    const nextLayer = (index) => Array.from({ length: WIDTH }, (_, at) => index - (index % WIDTH) + WIDTH + at);
    /** @param {number} index */
    const link = (index) =>
      nextLayer(index)
        .map((next) => `export * from './m${Math.min(next, count)}.js';`)
        .join('');
    const entry = `import * as all from './m0.js'; globalThis.result = Object.values(all)[0];`;
    return chain(count, link, `export let value = ${count};`, entry);
  },
};

module.exports = { chains };
