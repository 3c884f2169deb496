'use strict';

const path = require('node:path');
const { TraceMap, originalPositionFor } = require('@jridgewell/trace-mapping');
const { rollup } = require('rollup');
const rsbundle = require('../../rollup.js');
const { runNode } = require('./project.js');

/** Rollup's options for `dir/main.js`. The plugin goes between `before` and `after`. */
function rollupOptions(dir, { options, before = [], after = [], ...rest } = {}) {
  const plugins = [...before, rsbundle({ context: dir, ...options }), ...after];
  return { input: path.join(dir, 'main.js'), plugins, ...rest };
}

/** Builds with Rollup into `dir/dist`. `run()` resolves to what the first chunk prints. */
async function buildWithRollup(dir, { output, ...settings } = {}) {
  const warnings = [];
  const build = await rollup({ ...rollupOptions(dir, settings), onwarn: (warning) => warnings.push(warning) });
  const extension = (output?.format ?? 'es') === 'es' ? 'mjs' : 'cjs';
  const names = { entryFileNames: `[name].${extension}`, chunkFileNames: `[name]-[hash].${extension}` };
  const { output: files } = await build.write({ dir: path.join(dir, 'dist'), ...names, ...output });
  await build.close();
  const run = async () => (await runNode([path.join(dir, 'dist', files[0].fileName)])).trimEnd();
  return { files, warnings, run, cache: build.cache, code: files.map((file) => file.code ?? '').join('\n') };
}

/** A host plugin that serves `virtual:<name>` modules. */
function virtualModules(modules) {
  return {
    name: 'virtual-modules',
    resolveId: (specifier) => (Object.hasOwn(modules, specifier) ? `\0${specifier}` : null),
    load: (id) => (id.startsWith('\0') ? modules[id.slice(1)] : null),
  };
}

/** Where the first `text` in `code` came from, as `file:line:column` with the last two parts of the path. */
function originOf(text, code, map) {
  const lines = code.slice(0, code.indexOf(text)).split('\n');
  const position = { line: lines.length, column: lines.at(-1).length };
  const { source, line, column } = originalPositionFor(new TraceMap(map), position);
  return `${source?.split('/').slice(-2).join('/')}:${line}:${column}`;
}

/** Files for `node_modules`, from `{ name: { file: text } }`. */
function packages(contents) {
  const entries = Object.entries(contents).flatMap(([name, files]) =>
    Object.entries({ 'package.json': { name }, ...files }).map(([file, text]) => [
      `node_modules/${name}/${file}`,
      text,
    ]),
  );
  return Object.fromEntries(entries);
}

/** Waits until `read()` gives something that matches. */
async function eventually(read, pattern) {
  let value;
  for (let tries = 0; tries < 600; tries++) {
    value = await Promise.resolve().then(read).catch(String);
    if (pattern.test(value)) return value;
    await new Promise((resolve) => setTimeout(resolve, 50));
  }
  throw new Error(`Expected ${pattern}, but the last value was: ${value}`);
}

/** The plugin is an ES module only. */
const alias = async (options) => (await import('@rollup/plugin-alias')).default(options);

module.exports = { alias, buildWithRollup, eventually, originOf, packages, rollupOptions, virtualModules };
