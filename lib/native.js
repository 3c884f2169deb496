// Finds the addon. `src/binding/mod.rs` documents its methods.
'use strict';

/**
 * @typedef {object} NativeBuild
 * @property {() => void} wait
 * @property {() => string} news
 * @property {(ticket: number, json: string) => void} answer
 * @property {() => void} abort
 * @property {(chunk: number) => string} code
 * @property {(chunk: number) => string | null} map
 * @property {() => string} stats
 * @property {() => string} watchFiles
 * @property {() => void} release
 */

/** @typedef {{ Build: new (config: string, cwd: string, onNews?: () => void) => NativeBuild }} Addon */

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
