'use strict';

const { ScriptError } = require('./process.js');

/**
 * Runs the steps named, or all if none is. It goes on after a failure, so that one run shows every problem.
 * @param {Record<string, () => void>} steps
 * @param {string[]} names
 */
function runSteps(steps, names) {
  const known = Object.keys(steps);
  const unknown = names.find((name) => !known.includes(name));
  if (unknown !== undefined) throw new ScriptError(`There is no step "${unknown}". Choose from: ${known.join(', ')}.`);

  const failed = [];
  for (const name of names.length > 0 ? names : known) {
    console.log(`> ${name}`);
    try {
      steps[name]();
    } catch (error) {
      if (!(error instanceof ScriptError)) throw error;
      failed.push(`${name}: ${error.message}`);
    }
  }
  if (failed.length > 0) throw new ScriptError(`\n${failed.join('\n')}`);
}

module.exports = { runSteps };
