'use strict';

/** @typedef {import('../index.js').Diagnostic} Diagnostic */

/** `errors` holds them all. */
const SHOWN_IN_MESSAGE = 20;

/**
 * @param {Diagnostic} diagnostic
 * @returns {string}
 */
function formatDiagnostic({ code, message, file, line, column, frame, hint }) {
  const path = require('node:path');
  const nearby = file && path.isAbsolute(file) ? path.relative(process.cwd(), file) : '..';
  const name = nearby.startsWith('..') ? file?.replaceAll('\0', '\\0') : nearby;
  const place = name && (line === undefined ? name : `${name}:${line}:${column}`);
  const heading = `${place ? `${place}: ` : ''}${message} [${code}]`;
  return [heading, frame, hint].filter(Boolean).join('\n');
}

class BundleError extends Error {
  /**
   * @param {Diagnostic[]} errors
   * @param {{ cause?: unknown }} [options]
   */
  constructor(errors, options) {
    const shown = errors.slice(0, SHOWN_IN_MESSAGE).map(formatDiagnostic);
    if (errors.length > shown.length) shown.push(`… and ${errors.length - shown.length} more`);
    const count = errors.length === 1 ? '1 error' : `${errors.length} errors`;
    super(`Build failed with ${count}:\n\n${shown.join('\n\n')}`, options);
    this.errors = errors;
    /** @type {string[]} */
    this.watchFiles = [];
    // Printing the error should not print these.
    Object.defineProperty(this, 'watchFiles', { enumerable: false });
  }
}

BundleError.prototype.name = 'BundleError';

/**
 * Leaves out what Rust sends as null, and the number of the cause.
 * @param {Record<string, any>} raw
 * @returns {Diagnostic}
 */
function toDiagnostic({ code, message, ...rest }) {
  const present = Object.entries(rest).filter(([key, value]) => value !== null && key !== 'cause');
  return /** @type {Diagnostic} */ ({ code, message, ...Object.fromEntries(present) });
}

module.exports = { BundleError, formatDiagnostic, toDiagnostic };
