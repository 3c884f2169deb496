'use strict';

const { runNode } = require('./project.js');

/** For each format, a script that loads `file` with that format's real loader and gives its exports to `use`. */
const loaders = {
  esm: `import(pathToFileURL(file).href).then(use);`,
  cjs: `Promise.resolve(require(file)).then(use);`,
  amd: `
    const requirejs = require(${JSON.stringify(require.resolve('requirejs'))});
    requirejs.config({ baseUrl: path.dirname(file), nodeRequire: require });
    for (const [name, value] of Object.entries(externals)) requirejs.define(name, [], () => value);
    requirejs([path.parse(file).name], (exports) => Promise.resolve(exports).then(use));`,
  system: `
    const { System, applyImportMap } = require(${JSON.stringify(require.resolve('systemjs'))});
    for (const [name, value] of Object.entries(externals)) {
      applyImportMap(System, { imports: { [name]: 'app:' + name } });
      System.set('app:' + name, value);
    }
    System.import(pathToFileURL(file).href).then(use);`,
};
loaders.umd = loaders.cjs;

/** Loads `file` in a child process and resolves to what is printed. `use` is sent as text, so it captures nothing. */
function loadWith(format, file, use, externals = {}) {
  const script = `{
    const path = require('node:path');
    const { pathToFileURL } = require('node:url');
    const [file, externals, use] = [${JSON.stringify(file)}, ${JSON.stringify(externals)}, ${use}];
    ${loaders[format]}
  }`;
  // `node -e` makes these global, which would mislead a UMD wrapper under another loader.
  return runNode(['-e', `delete globalThis.module; delete globalThis.exports; ${script}`]);
}

/** Output options under which that loader finds the file. */
const outputFor = (format) => ({ format, filename: `[name].${format === 'esm' ? 'mjs' : 'js'}` });

module.exports = { loadWith, outputFor };
