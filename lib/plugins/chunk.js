// Rollup's description of a chunk.
'use strict';

const { defineLazy } = require('../result.js');

/** @typedef {import('../protocol.js').NativeOutput} NativeOutput */

/** A chunk that holds no module. Each call gives lists of its own. */
function blankChunk() {
  return {
    type: 'chunk',
    isEntry: false,
    isDynamicEntry: false,
    isImplicitEntry: false,
    facadeModuleId: null,
    imports: [],
    dynamicImports: [],
    exports: [],
    importedBindings: {},
    implicitlyLoadedBefore: [],
    referencedFiles: [],
    moduleIds: [],
    modules: {},
    globals: [],
    css: [],
    query: '',
  };
}

/**
 * @param {NativeOutput} native
 * @param {number} file
 * @param {import('../protocol.js').ModuleFacts[]} modules
 */
function describeModules(native, file, modules) {
  /** @type {Buffer | undefined} */
  let bytes;
  /** @type {import('../protocol.js').RenderedModule[]} */
  const rendered = JSON.parse(native.renderedModules(file));
  const entries = rendered.map(({ module, start, end, usedExports }) => {
    const { id, size, exports } = modules[module];
    const description = {
      get code() {
        return (bytes ??= Buffer.from(native.text(file))).toString('utf8', start, end);
      },
      originalLength: size,
      renderedLength: end - start,
      renderedExports: usedExports,
      removedExports: exports.filter((name) => name !== '*' && !usedExports.includes(name)),
    };
    return [id, description];
  });
  return Object.fromEntries(entries);
}

/**
 * @param {import('../protocol.js').ChunkSummary} summary
 * @param {NativeOutput} native
 * @param {number} file
 * @param {() => import('../protocol.js').ModuleFacts[]} modules
 * @returns {any} A `RenderedChunk`.
 */
function describeChunk(summary, native, file, modules) {
  const { fileName, name, query, isEntry, facade, imports, dynamicImports, exports, globals, css } = summary;
  const isDynamicEntry = !isEntry && facade !== null;
  const chunk = {
    ...blankChunk(),
    fileName,
    name,
    query,
    isEntry,
    isDynamicEntry,
    imports,
    dynamicImports,
    exports,
    globals,
    css,
  };
  defineLazy(chunk, 'facadeModuleId', () => (facade === null ? null : modules()[facade].id));
  defineLazy(chunk, 'modules', () => describeModules(native, file, modules()));
  defineLazy(chunk, 'moduleIds', () => Object.keys(chunk.modules));
  return chunk;
}

module.exports = { blankChunk, describeChunk };
