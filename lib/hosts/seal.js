// Rollup takes far longer to parse and walk a package than rsbundle takes to bundle it, and can drop nothing from a
// chunk of factories. So it is shown a stub, and the text is put back before any other `renderChunk` hook runs:
//
//   import * as fs from 'fs';                        import * as fs from 'fs';
//   export default function (runtime) { … };   ⇄    export default __RSBUNDLE_SEALED_0__([Map, process], `
//                                                    .
//                                                    .`)(fs);
//
// The list of globals keeps Rollup from giving their names to variables. Each dotted line stands for one segment of
// the chunk's map, because Rollup can trace a position only through a segment of its own, and makes one for each line.
'use strict';

const SHAPE = /^((?:import\b.*;\n)*)export default (function ?\([^]*\});?\s*$/;
const MARK = '__RSBUNDLE_SEALED_';
const STUB = /__RSBUNDLE_SEALED_(\d+)__\(\s*\[([^]*?)\],\s*`[\n.]*`\s*\)/g;
const NOT_VARIABLES = new Set(['this', 'arguments']);
const WORD = /[\p{ID_Start}$_][\p{ID_Continue}$]*/gu;

/** @typedef {import('../../index.js').OutputChunk} Chunk */
/** @typedef {number[][][]} Mappings */

/**
 * @typedef {object} Sealed
 * @property {string} body The chunk's function.
 * @property {string[]} locals The names that the chunk imports.
 * @property {string[]} globals
 * @property {string} mappings Those of the chunk.
 * @property {number} line Where the function starts in the chunk.
 */

/**
 * The host has to see `import()` and `import.meta`, to rewrite them for its format.
 * @param {Chunk} chunk
 */
function partsOf({ code }) {
  const match = SHAPE.exec(code);
  return match && !/\bimport\s*(\(|\.meta\b)/.test(match[2]) ? { imports: match[1], body: match[2] } : undefined;
}

/** @param {Chunk} chunk */
const canSeal = (chunk) => partsOf(chunk) !== undefined;

/** @param {string} imports */
function localsOf(imports) {
  const clauses = imports.replace(/"(?:[^"\\]|\\.)*"/g, '""').match(/(?<=^import\b).*(?=\bfrom ?"")/gm) ?? [];
  const items = clauses.flatMap((clause) => clause.split(/[,{}]/));
  return items.flatMap((item) => item.match(WORD)?.at(-1) ?? []);
}

/** @param {string} text */
function countLines(text) {
  let count = 0;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) count++;
  return count;
}

/**
 * The text around a function that gives it its imports, and any global that a plugin such as inject has redirected.
 * @param {Sealed} sealed
 * @param {string[]} rendered The list of globals, as it is in the output.
 */
function wrapperOf({ locals, globals }, rendered) {
  const isRedirected = (/** @type {string} */ _, /** @type {number} */ index) =>
    rendered.length === globals.length && rendered[index] !== globals[index];
  const values = rendered.filter(isRedirected);
  const parameters = [...globals.filter(isRedirected), ...locals];
  return [
    `(function (${parameters.join(', ')}) { return `,
    values.length > 0 ? `; }).bind(null, ${values.join(', ')})` : '; })',
  ];
}

class Seals {
  /** @type {Sealed[]} */
  #sealed = [];

  /**
   * @template {{ mappings: string }} SourceMap
   * @param {Chunk} chunk
   * @param {SourceMap | null} map
   * @returns {{ code: string, map: SourceMap | null }} What to give Rollup.
   */
  seal(chunk, map) {
    const parts = partsOf(chunk);
    if (!parts) return { code: chunk.code, map };
    const { imports, body } = parts;
    const locals = localsOf(imports);
    const globals = chunk.globals.filter((name) => !NOT_VARIABLES.has(name) && !locals.includes(name));
    const line = countLines(imports);
    const mappings = map?.mappings ?? '';
    const index = this.#sealed.push({ body, locals, globals, mappings, line }) - 1;

    // Each segment moves to the start of a line of its own. Its first number, the column, becomes 0.
    const spread = `;${mappings}`.replace(/[,;]+[g-z\d+/]*[A-Za-f]/g, '\nA').replaceAll(';', '');
    const dots = '\n.'.repeat(countLines(spread));
    return {
      code: `${imports}export default ${MARK}${index}__([${globals.join(', ')}], \`${dots}\`)(${locals.join(', ')});\n`,
      map: map && { ...map, mappings: ';'.repeat(line) + spread.replaceAll('\n', ';') },
    };
  }

  /**
   * @param {string} code A chunk of the host.
   * @param {boolean} needsMap
   */
  unseal(code, needsMap) {
    if (this.#sealed.length === 0 || !code.includes(MARK)) return null;
    const stubs = [...code.matchAll(STUB)];
    if (stubs.length < code.split(MARK).length - 1) {
      throw new Error('Another plugin has rewritten a prebundled module. Exclude **/.rsbundle/* from it.');
    }
    const writer = needsMap ? new MapWriter() : undefined;
    let [text, end] = ['', 0];
    for (const { 0: stub, 1: number, 2: list, index } of stubs) {
      const [kept, sealed] = [code.slice(end, index), this.#sealed[Number(number)]];
      const [opening, closing] = wrapperOf(sealed, list.split(', '));
      const replacement = opening + sealed.body + closing;
      text += kept + replacement;
      writer?.keep(kept);
      writer?.replace(stub, replacement, opening.length - 'export default '.length, sealed);
      end = index + stub.length;
    }
    writer?.keep(code.slice(end));
    const map = writer ? { version: 3, sources: [''], names: [], mappings: writer.mappings } : null;
    return { code: text + code.slice(end), map };
  }
}

/** Maps the unsealed code of a host's chunk to the sealed. */
class MapWriter {
  /** @type {Mappings} */
  mappings = [[]];
  #column = 0;
  #from = { line: 0, column: 0 };

  /** @param {string} text */
  keep(text) {
    text.split('\n').forEach((line, index) => {
      if (index > 0) {
        this.mappings.push([]);
        this.#column = 0;
        this.#from = { line: this.#from.line + 1, column: 0 };
      }
      const segments = this.mappings[this.mappings.length - 1];
      for (const token of line.matchAll(/[\w$]+|\S/g)) {
        segments.push([this.#column + token.index, 0, this.#from.line, this.#from.column + token.index]);
      }
      this.#column += line.length;
      this.#from.column += line.length;
    });
  }

  /**
   * @param {string} stub
   * @param {string} text
   * @param {number} shift How far right the function's first line is in `text`, compared with the chunk.
   * @param {Sealed} sealed
   */
  replace(stub, text, shift, { mappings, line: firstLine }) {
    const start = this.mappings.length - 1;
    for (let count = countLines(text); count > 0; count--) this.mappings.push([]);
    let dot = this.#from.line;
    require('@jridgewell/sourcemap-codec')
      .decode(mappings)
      .forEach((segments, line) => {
        const target = line < firstLine ? undefined : this.mappings[start + line - firstLine];
        const offset = line === firstLine ? this.#column + shift : 0;
        for (const [column] of segments) {
          dot++;
          target?.push([column + offset, 0, dot, 0]);
        }
      });
    this.#column = columnAfter(text, this.#column);
    this.#from = { line: this.#from.line + countLines(stub), column: columnAfter(stub, this.#from.column) };
  }
}

/**
 * @param {string} text
 * @param {number} column Where it starts.
 */
function columnAfter(text, column) {
  const lastBreak = text.lastIndexOf('\n');
  return lastBreak < 0 ? column + text.length : text.length - lastBreak - 1;
}

module.exports = { Seals, canSeal };
