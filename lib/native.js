// Finds the addon.
'use strict';

/** @typedef {import('./protocol.js').Addon} Addon */

/** @type {Addon | undefined} */
let addon;

function platformPackage() {
  const name = `rsbundle-${process.platform}-${process.arch}`;
  if (process.platform !== 'linux') return name;
  const report = /** @type {{ header: { glibcVersionRuntime?: string } }} */ (process.report.getReport());
  return `${name}-${report.header.glibcVersionRuntime ? 'gnu' : 'musl'}`;
}

/**
 * @param {string} specifier
 * @returns {Addon | undefined}
 */
function requireIfPresent(specifier) {
  try {
    return require(specifier);
  } catch (error) {
    if (/** @type {NodeJS.ErrnoException} */ (error).code !== 'MODULE_NOT_FOUND') throw error;
    return undefined;
  }
}

function loadAddon() {
  addon ??= requireIfPresent('../rsbundle.node') ?? requireIfPresent(platformPackage());
  if (addon) return addon;
  throw new Error(
    `rsbundle's native addon is missing. Install the package ${platformPackage()}, ` +
      "or run `npm run build` in rsbundle's folder, which needs Rust.",
  );
}

module.exports = { loadAddon };
