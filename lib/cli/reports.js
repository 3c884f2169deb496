// `--json` and `--analyze`.
'use strict';

const path = require('node:path');
const { isFile, readInput, realPath, replaceFile } = require('../disk.js');
const { BundleError } = require('../errors.js');
const { formatPath } = require('./format.js');
const { listEntrypoints, listOutputs } = require('./outputs.js');
const { print } = require('./terminal.js');

/** @typedef {import('./job.js').Outcome} Outcome */

/**
 * Replaces the file in one step, unless it is one of the builds' own.
 * @param {string} file
 * @param {string} text
 * @param {Outcome[]} outcomes
 */
function saveReport(file, text, outcomes) {
  const filesOf = (/** @type {Outcome} */ { job, result }) => [
    ...job.sources,
    ...(result?.watchFiles ?? []),
    ...(result?.files.map(({ fileName }) => path.join(job.folder, fileName)) ?? []),
  ];
  const real = realPath(file);
  if (outcomes.flatMap(filesOf).some((taken) => taken === file || taken === real)) {
    throw conflict(file, 'The report would replace a file of the build');
  }
  replaceFile(file, text);
}

/**
 * @param {string} file
 * @param {string} message
 */
function conflict(file, message) {
  return new BundleError([{ code: 'OUTPUT_CONFLICT', message, file }]);
}

/**
 * Whether it holds anything but earlier stats.
 * @param {string} file
 */
function hasOtherContent(file) {
  const content = isFile(file) ? readInput(file) : Buffer.alloc(0);
  return content.length > 0 && !content.includes('"errorsCount":');
}

/** @param {Pick<Outcome, 'errors' | 'warnings'>} problems */
function problemsToJson({ errors, warnings }) {
  return { errors, errorsCount: errors.length, warnings, warningsCount: warnings.length };
}

/**
 * `result.stats`, with the fields of webpack's stats that scripts mostly read.
 * @param {Outcome} outcome
 */
function outcomeToJson({ job, result, errors, warnings }) {
  const head = { name: job.config.name, ...problemsToJson({ errors, warnings }) };
  if (!result) return head;
  const assets = new Map(listOutputs(result, job.config).map(({ name, size }) => [name, { name, size }]));
  const entrypoints = listEntrypoints(result);
  return {
    ...head,
    outputPath: job.folder,
    publicPath: job.config.output.publicPath ?? 'auto',
    assets: [...assets.values()],
    assetsByChunkName: Object.fromEntries(entrypoints.map(({ name, files }) => [name, files])),
    entrypoints: Object.fromEntries(
      entrypoints.map(({ name, files }) => [name, { name, assets: files.map((file) => assets.get(file)) }]),
    ),
    ...result.stats,
  };
}

/**
 * @param {Outcome[]} outcomes
 * @param {string | true} destination A file, or stdout.
 */
function reportJson(outcomes, destination) {
  const [errors, warnings] = [outcomes.flatMap(({ errors }) => errors), outcomes.flatMap(({ warnings }) => warnings)];
  const children = outcomes.map(outcomeToJson);
  const json = JSON.stringify(
    outcomes[0].job.label ? { ...problemsToJson({ errors, warnings }), children } : children[0],
  );
  if (destination === true) return print(json);
  const file = path.resolve(destination);
  // A failed build has not come to all of its inputs.
  if (errors.length > 0 && hasOtherContent(file)) {
    throw conflict(file, 'The report would replace a file that may be an input of the failed build');
  }
  saveReport(file, `${json}\n`, outcomes);
}

/**
 * @param {Outcome[]} outcomes
 * @returns {string[]} The pages, as paths to show.
 */
function writeAnalyses(outcomes) {
  /** @type {string[]} */
  const pages = [];
  for (const { job, result } of outcomes) {
    if (!result) continue;
    const earlier = pages.filter((page) => path.dirname(page) === job.folder).length;
    const page = path.join(job.folder, earlier === 0 ? 'report.html' : `report-${earlier + 1}.html`);
    saveReport(page, require('../explain/page.js').renderPage(result.stats), outcomes);
    pages.push(page);
  }
  return pages.map(formatPath);
}

/**
 * Writes what the flags ask for.
 * @param {Outcome[]} outcomes
 * @param {import('./arguments.js').Flags} flags
 */
function writeReports(outcomes, { analyze, json }) {
  const pages = analyze ? writeAnalyses(outcomes) : [];
  if (json) reportJson(outcomes, json);
  if (json === true) return;
  for (const page of pages) print(`The analysis is in ${page}.`);
  if (json) print(`The stats are in ${json}.`);
}

module.exports = { problemsToJson, writeReports };
