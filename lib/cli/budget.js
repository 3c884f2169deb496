// webpack's `performance` key.
'use strict';

const { formatSize } = require('../words.js');
const { listEntrypoints, listOutputs } = require('./outputs.js');

const DEFAULT_LIMIT = 250_000;

/**
 * Adds a warning, or an error, for each file and each entry that is over its limit.
 * @param {any} budget
 * @param {import('./job.js').Outcome} outcome
 */
function checkBudget(budget, { job, result, errors, warnings }) {
  const { maxAssetSize = DEFAULT_LIMIT, maxEntrypointSize = DEFAULT_LIMIT, assetFilter } = budget;
  const hints = budget.hints ?? (job.config.mode === 'production' && 'warning');
  if (!hints || !result) return;
  /** @type {(subject: string, size: number, key: string, limit: number) => void} */
  const check = (subject, size, key, limit) => {
    if (size <= limit) return;
    const message = `${subject} is ${formatSize(size)}, over the ${formatSize(limit)} of performance.${key}`;
    (hints === 'error' ? errors : warnings).push({ code: 'SIZE_LIMIT', message });
  };

  const counted = listOutputs(result, job.config).filter(({ name, isMap }) =>
    assetFilter ? assetFilter(name) : !isMap,
  );
  for (const { name, size } of counted) check(name, size, 'maxAssetSize', maxAssetSize);
  for (const { name, files } of listEntrypoints(result)) {
    const size = counted.reduce((sum, output) => sum + (files.includes(output.name) ? output.size : 0), 0);
    check(`The entry "${name}"`, size, 'maxEntrypointSize', maxEntrypointSize);
  }
}

module.exports = { checkBudget };
