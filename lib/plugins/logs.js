// Turns what plugins throw and log into diagnostics.
'use strict';

const { describe } = require('../config.js');
const { BundleError } = require('../errors.js');
const { CannotWait } = require('../steps.js');

/** @typedef {import('../../index.js').Diagnostic} Diagnostic */
/** @typedef {import('./hooks.js').Hook} Hook */
/** @typedef {{ id: string, code: string | null }} Source The module at hand, as the hook was given it. */
/** @typedef {number | { line: number, column: number }} Position */

/**
 * Rollup's log object, from any of the forms that `this.warn` takes.
 * @param {any} log
 * @param {Position} [position]
 */
function toLog(log, position) {
  const value = typeof log === 'function' ? log() : log;
  const fields = typeof value === 'object' && value !== null ? value : { message: String(value) };
  const place = typeof position === 'number' ? { pos: position, loc: undefined } : position && { loc: position };
  return { ...fields, message: typeof fields.message === 'string' ? fields.message : describe(value), ...place };
}

/**
 * What `this.error` throws.
 * @param {unknown} log
 * @param {Position} [position]
 */
function toError(log, position) {
  const error = log instanceof Error ? log : new Error();
  // An error may be frozen, or have getters.
  for (const [key, value] of Object.entries(toLog(log, position))) Reflect.set(error, key, value);
  return error;
}

/**
 * @param {any} log
 * @param {Source} [source]
 * @returns {Partial<Diagnostic>}
 */
function placeOf({ id, loc, pos, frame }, source) {
  const file = [loc?.file, id, source?.id].find((name) => typeof name === 'string');
  if (file === undefined) return {};
  const { positionAt, renderFrame } = require('../frame.js');
  const code = file === source?.id ? source?.code : null;
  const hasLine = Number.isInteger(loc?.line) && loc.line > 0;
  if (!hasLine && !(code && Number.isInteger(pos) && pos >= 0)) return { file };

  const { line, column } = hasLine ? loc : positionAt(code ?? '', pos);
  const position = { line, column: Number.isInteger(column) && column > 0 ? column : 0 };
  const shown = typeof frame === 'string' ? frame : code && renderFrame(code, position);
  return { file, ...position, ...(shown && { frame: shown }) };
}

/**
 * @param {{ message: string }} log
 * @param {Hook} hook
 * @param {Source} [source]
 * @returns {Diagnostic}
 */
function toWarning(log, { owner }, source) {
  const message = `Plugin "${owner.name}": ${log.message}`;
  return { code: 'PLUGIN_WARNING', message, plugin: owner.name, ...placeOf(log, source) };
}

/**
 * @param {unknown} thrown
 * @param {Hook} hook
 * @param {Source} [source]
 */
function toBundleError(thrown, { owner, name }, source) {
  if (thrown instanceof BundleError) return thrown;
  const log = toLog(() => thrown);
  /** @type {Diagnostic} */
  const diagnostic = {
    code: 'PLUGIN_ERROR',
    message: `Plugin "${owner.name}" failed in ${name}: ${log.message}`,
    plugin: owner.name,
    ...placeOf(log, source),
  };
  if (!(thrown instanceof CannotWait)) return new BundleError([diagnostic], { cause: thrown });
  const message = `The ${name} hook of plugin "${owner.name}" ${thrown.message}`;
  return new BundleError([{ ...diagnostic, message, hint: 'Use bundle().' }]);
}

/**
 * For a hook's `read`.
 * @param {unknown} result
 * @param {string} accepted
 */
function wrongResult(result, accepted) {
  return new TypeError(`It returned ${describe(result)}, but must return ${accepted}, null or undefined`);
}

module.exports = { toBundleError, toError, toLog, toWarning, wrongResult };
