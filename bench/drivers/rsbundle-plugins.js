// Like rsbundle.js, with one of these sets of plugins, which JSON could not carry.
'use strict';

/** @param {number} index */
function idlePlugin(index) {
  const handler = () => {
    throw new Error('A filter that should match nothing has matched');
  };
  return {
    name: `idle-${index}`,
    resolveId: { filter: { id: new RegExp(`^virtual:idle-${index}$`) }, handler },
    load: { filter: { id: new RegExp(`^\\0idle-${index}$`) }, handler },
    transform: { filter: { id: index % 2 === 0 ? new RegExp(`\\.idle${index}$`) : `**/*.idle${index}` }, handler },
  };
}

/** @type {Record<string, import('../../types/plugins.js').Plugin[] | undefined>} */
const SETS = {
  none: undefined,
  filtered: Array.from({ length: 10 }, (_, index) => idlePlugin(index)),
  unfiltered: [{ name: 'no-op', transform: () => null }],
};

const [config, set] = process.argv.slice(2);
require('../../index.js').bundle({ ...JSON.parse(config), plugins: SETS[set] });
