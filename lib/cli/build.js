'use strict';

const { BundleError, bundle } = require('../../index.js');
const { formatDiagnostic } = require('../errors.js');
const { toConfig } = require('./config.js');
const { printFailure, printSuccess } = require('./summary.js');
const { printError, printWarning } = require('./terminal.js');

/**
 * Builds once and reports the outcome.
 * @param {import('./arguments.js').Arguments} args
 * @returns {Promise<boolean>} Whether the build succeeded.
 */
async function build(args) {
  const config = toConfig(args);
  const startedAt = performance.now();
  try {
    const result = await bundle(config);
    const milliseconds = performance.now() - startedAt;
    for (const warning of result.warnings) printWarning(`${formatDiagnostic(warning)}\n`);
    printSuccess(result, config, milliseconds);
    return true;
  } catch (failure) {
    if (!(failure instanceof BundleError)) throw failure;
    for (const error of failure.errors) printError(`${formatDiagnostic(error)}\n`);
    printFailure(failure.errors.length);
    return false;
  }
}

module.exports = { build };
