// Runs a build on a host's behalf, and passes on its warnings, errors and files to watch.
'use strict';

const { BundleError, formatDiagnostic } = require('../errors.js');

/** @typedef {import('../../index.js').Diagnostic} Diagnostic */

/**
 * @param {Diagnostic} diagnostic
 * @returns {import('./host.js').Log}
 */
function toLog({ code, message, hint, file, line, column = 0, frame }) {
  return {
    message: hint ? `${message}\n${hint}` : message,
    pluginCode: code,
    ...(file && { id: file }),
    ...(file && line && { loc: { file, line, column } }),
    ...(frame && { frame }),
  };
}

/**
 * A host shows one position, so the other errors go into the message.
 * @param {unknown} error
 */
function toHostError(error) {
  if (!(error instanceof BundleError)) return error;
  const [first, ...others] = error.errors;
  const { message, ...details } = toLog(first);
  const text = [message, ...others.map(formatDiagnostic)].join('\n\n');
  return Object.assign(new Error(text, 'cause' in error ? { cause: error.cause } : {}), details);
}

/**
 * @param {import('./host.js').Host} host
 * @param {import('../../index.js').Config} config
 */
async function bundleFor(host, config) {
  try {
    const result = await require('../bundle.js').bundle(config);
    for (const file of result.watchFiles) host.watch(file);
    // Nobody can act on a warning about an installed package.
    const warnings = result.warnings.filter(({ file }) => !/[\\/]node_modules[\\/]/.test(file ?? ''));
    for (const warning of warnings) host.warn(toLog(warning));
    return result;
  } catch (/** @type {any} */ error) {
    for (const file of error?.watchFiles ?? []) host.watch(file);
    throw error;
  }
}

/**
 * Wraps a hook so that it fails in the shape that hosts print.
 * @template {any[]} Arguments
 * @template Result
 * @param {(this: any, ...args: Arguments) => Result} hook
 */
function reporting(hook) {
  /**
   * @this {any}
   * @param {Arguments} args
   */
  return async function (...args) {
    try {
      return await hook.apply(this, args);
    } catch (error) {
      /** @type {any} */
      const failure = toHostError(error);
      // Rollup adds the position to the message only of an error that it makes itself.
      const isMadeByHost = failure !== error && !this.meta.rolldownVersion;
      return this.error(isMadeByHost ? { ...failure, message: failure.message, cause: failure.cause } : failure);
    }
  };
}

module.exports = { bundleFor, reporting, toHostError };
