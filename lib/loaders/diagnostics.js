// Turns what loaders throw or emit into diagnostics.
'use strict';

const path = require('node:path');
const { fileURLToPath } = require('node:url');
const { stripVTControlCharacters } = require('node:util');
const { describe } = require('../config.js');

/** @typedef {import('../../index.js').Diagnostic} Diagnostic */
/** @typedef {{ file?: unknown, line: number, column: number, reason?: string }} Position */

/**
 * Each tool has its own way to say where, and counts from its own number.
 * @param {any} error
 * @returns {Position | undefined}
 */
function positionIn(error) {
  if (typeof error !== 'object' || error === null) return undefined;
  const { span, loc, linePos, line, column } = error;
  if (span?.start?.line !== undefined) {
    const file = span.url?.protocol === 'file:' ? fileURLToPath(span.url) : undefined;
    return { file, line: span.start.line + 1, column: span.start.column, reason: error.sassMessage };
  }
  const esbuild = error.errors?.[0];
  if (esbuild?.location) return { ...esbuild.location, reason: esbuild.text };
  if (linePos?.[0]) return { line: linePos[0].line, column: linePos[0].col - 1 };
  const start = loc?.start ?? loc;
  if (start?.line) return { file: loc.file, line: start.line, column: start.column };
  // PostCSS's errors have a `reason`, and its warnings a `text`.
  const reason = error.reason ?? error.text;
  if (line && typeof reason === 'string') {
    return { file: error.file ?? error.node?.source?.input?.file, line, column: column - 1, reason };
  }
  if (line) return { file: error.filename ?? error.file, line, column, reason: error.message };
  if (error.cause && error.cause !== error) return positionIn(error.cause);
  // babel-loader keeps only the text: "Unexpected token (3:8)".
  const [, row, offset] = /^.* \((\d+):(\d+)\):?$/m.exec(String(error.message)) ?? [];
  return row ? { line: Number(row), column: Number(offset) } : undefined;
}

/**
 * @param {'LOADER_ERROR' | 'LOADER_WARNING'} code
 * @param {any} problem
 * @param {string} loader
 * @param {string} resource
 * @returns {Diagnostic}
 */
function toLoaderDiagnostic(code, problem, loader, resource) {
  const { file, line, column, reason } = positionIn(problem) ?? {};
  const said = reason ?? (typeof problem === 'string' ? problem : problem?.message);
  const text = stripVTControlCharacters(typeof said === 'string' ? said : describe(problem)).trim();
  const isPlaced = Number.isInteger(line) && Number(line) > 0;
  return {
    code,
    // Where there is a position, the rest is the tool's own picture of the source.
    message: `${loader}: ${isPlaced ? text.replace(/\s*\n\s*\n(?:>?\s*\d+ \||[^]*\^)[^]*/, '') : text}`,
    file: typeof file === 'string' && path.isAbsolute(file) ? file : resource,
    ...(isPlaced && { line, column: Number.isInteger(column) ? Math.max(0, Number(column)) : 0 }),
  };
}

module.exports = { toLoaderDiagnostic };
