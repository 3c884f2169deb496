// Tells a person how a build went. Problems go to stderr, and the rest to stdout.
'use strict';

const { formatDiagnostic } = require('../errors.js');
const { countOf } = require('../words.js');
const { formatFileTable } = require('./file-table.js');
const { formatTime } = require('./format.js');
const { listOutputs } = require('./outputs.js');
const { paint, print, printLabelled } = require('./terminal.js');

/** @typedef {import('../../index.js').Diagnostic} Diagnostic */
/** @typedef {import('./job.js').Outcome} Outcome */

/** These come with the warnings, but nothing is wrong. */
const NOTICES = ['SKIPPED_PLUGIN', 'TYPES_NOT_CHECKED'];

/** @param {Diagnostic} diagnostic */
function isWarning({ code }) {
  return !NOTICES.includes(code);
}

/**
 * Whether it only says how rsbundle takes a webpack config, and so is the same in every build.
 * @param {Diagnostic} diagnostic
 */
function isAboutConfig(diagnostic) {
  return !isWarning(diagnostic) || diagnostic.code === 'IGNORED_OPTION';
}

/**
 * What webpack's `stats` key asks to see. Errors are always shown.
 * @param {any} stats
 */
function readStats(stats) {
  const { preset, all, ...parts } = typeof stats === 'object' && stats !== null ? stats : { preset: stats };
  const name = preset === false ? 'none' : preset;
  const isSilent = ['none', 'errors-only', 'errors-warnings'].includes(name);
  return {
    warnings: parts.warnings ?? all ?? !['none', 'errors-only', 'summary'].includes(name),
    files: parts.assets ?? all ?? !(isSilent || name === 'summary' || name === 'minimal'),
    allFiles: name === 'verbose' || name === 'detailed',
    verdict: !isSilent,
  };
}

/**
 * @param {'error' | 'warning'} kind
 * @param {Diagnostic} diagnostic
 */
function printDiagnostic(kind, diagnostic) {
  const style = kind === 'error' ? 'red' : 'yellow';
  const frame = diagnostic.frame
    ?.replace(/^ +\| \s*\^.*$/m, (marker) => paint(process.stderr, style, marker))
    .replace(/^ +\d+ \|.*$/gm, (line) => paint(process.stderr, 'dim', line));
  const text = formatDiagnostic({ ...diagnostic, frame });
  const spaced = text.includes('\n') ? `${text}\n` : text;
  if (isWarning(diagnostic)) printLabelled(kind, style, spaced);
  else printLabelled('note', 'cyan', spaced);
}

/**
 * @param {Diagnostic[]} errors
 * @param {string} [label]
 */
function printFailure(errors, label) {
  for (const error of errors) printDiagnostic('error', error);
  const verdict = `${label ? `${label}: ` : ''}Build failed with ${countOf(errors.length, 'error')}.`;
  console.error(paint(process.stderr, 'red', verdict));
}

/** @param {Outcome} outcome */
function printProblems({ job, errors, warnings }) {
  if (readStats(job.stats).warnings) for (const warning of warnings) printDiagnostic('warning', warning);
  if (errors.length > 0) printFailure(errors, job.label);
}

/**
 * @param {Outcome} outcome
 * @param {string} action
 */
function printVerdict({ job, errors, warnings, milliseconds }, action) {
  if (errors.length > 0 || !readStats(job.stats).verdict) return;
  const count = warnings.filter(isWarning).length;
  const line = `${action} in ${formatTime(milliseconds)}${count > 0 ? ` with ${countOf(count, 'warning')}` : ''}.`;
  print((job.label && paint(process.stdout, 'bold', `${job.label}: `)) + paint(process.stdout, 'green', line));
}

/** @param {Outcome} outcome */
async function printFiles(outcome) {
  const { job, result } = outcome;
  if (!result) return;
  const shown = readStats(job.stats);
  const outputs = listOutputs(result, job.config);
  if (shown.files) print(`${await formatFileTable(outputs, job.folder, shown.allFiles)}\n`);
  printVerdict(outcome, `Built ${countOf(outputs.length, 'file')}`);
}

module.exports = { isAboutConfig, printFailure, printFiles, printProblems, printVerdict };
