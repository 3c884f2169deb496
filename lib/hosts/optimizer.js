// Keeps prebundled packages out of what Vite's own optimiser bundles in development, which would be a second React.
'use strict';

const path = require('node:path');
const { isPrebundled } = require('./options.js');
const { MODULE_EXPORTS } = require('./packages.js');

/** Before a specifier, this asks the dev server for what `require` gives. */
const REQUIRE_PREFIX = 'rsbundle-require:';
const SHIM = '\0rsbundle-shim:';

/**
 * @param {import('./options.js').Options} options
 * @param {() => string} getRoot
 * @returns {Record<string, any> & ThisType<any>} A Rolldown plugin.
 */
function optimizerPlugin(options, getRoot) {
  return {
    // The name is part of the key of Vite's cache.
    name: `rsbundle:${options.prebundle.join(',')}`,
    /** @type {(this: any, specifier: string, importer: string | undefined, details: any) => Promise<unknown>} */
    async resolveId(specifier, importer, { kind }) {
      if (specifier.startsWith(REQUIRE_PREFIX)) return { id: specifier, external: true };
      if (!importer || !isPrebundled(options, specifier)) return null;
      // The optimiser's output is resolved from the project, which may see another version, or none.
      const importers = [importer, path.join(getRoot(), 'index.html')];
      const [found, visible] = await Promise.all(importers.map((from) => this.resolve(specifier, from, { kind })));
      if (!found || found.external || found.id !== visible?.id) return found;
      return kind === 'require-call' ? SHIM + specifier : { id: specifier, external: true };
    },
    /** @param {string} id */
    load(id) {
      if (!id.startsWith(SHIM)) return null;
      const source = JSON.stringify(REQUIRE_PREFIX + id.slice(SHIM.length));
      return `import { ${MODULE_EXPORTS} } from ${source}; module.exports = ${MODULE_EXPORTS};`;
    },
  };
}

module.exports = { REQUIRE_PREFIX, optimizerPlugin };
