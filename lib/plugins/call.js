// Calls hooks, and says which plugin failed.
'use strict';

const { Lifeline } = require('../stall.js');
const { isThenable, perform } = require('../steps.js');
const { createContext } = require('./context.js');
const { toBundleError } = require('./logs.js');

/** @typedef {import('./hooks.js').Hook} Hook */
/** @typedef {import('./driver.js').Driver} Driver */
/**
 * @template T
 * @typedef {import('../steps.js').Steps<T>} Steps
 */

/**
 * What a hook is being called about.
 * @typedef {object} Subject
 * @property {import('./load.js').Loading} [loading] In `load` and `transform`.
 * @property {string} [importer] In `resolveId`.
 * @property {import('../../index.js').ImportKind} [kind]
 * @property {import('./resolve.js').Skip[]} [skips]
 */

/** @type {Subject} */
const WHOLE_BUILD = {};

/**
 * Rejects if Node runs out of work first. Otherwise the process would end in silence, as if the build had succeeded.
 * @param {PromiseLike<unknown>} promise
 * @param {Driver['waits']} waits Through which an abort rejects it too.
 */
function unlessStalled(promise, waits) {
  const lifeline = new Lifeline(() => false);
  lifeline.countCommand(1);
  return new Promise((resolve, reject) => {
    waits.set(promise, reject);
    lifeline.awaitAnswer(() => reject(new Error('Its promise never settled, and Node has nothing else to wait for')));
    promise.then(resolve, reject);
  }).finally(() => {
    waits.delete(promise);
    lifeline.countCommand(-1);
  });
}

/**
 * @param {Driver} driver
 * @param {Hook} hook
 * @param {unknown[]} parameters
 * @param {Subject} [subject]
 * @param {(result: any) => any} [read] Checks a result that is not nullish. What it throws is the plugin's failure.
 * @returns {Steps<any>}
 */
function* callHook(driver, hook, parameters, subject = WHOLE_BUILD, read) {
  try {
    const returned = hook.handler.apply(createContext(driver, hook, subject), parameters);
    // The session looks after the hooks that answer its questions.
    const result = yield subject === WHOLE_BUILD && isThenable(returned)
      ? unlessStalled(returned, driver.waits)
      : returned;
    return read && result != null ? read(result) : result;
  } catch (error) {
    throw toBundleError(error, hook, subject.loading);
  }
}

/**
 * Starts them all, and then waits for them all. The first in order to fail decides the error.
 * @template T
 * @param {Array<Steps<T>>} tasks
 * @param {boolean} isSync
 * @returns {Steps<T[]>}
 */
function* together(tasks, isSync) {
  const results = tasks.map((task) => {
    const result = perform(task, isSync);
    // An earlier failure would leave it with no listener.
    if (isThenable(result)) result.then(undefined, () => {});
    return result;
  });
  const values = [];
  for (const result of results) values.push(yield result);
  return values;
}

/**
 * Rollup's parallel hooks: none waits for another, unless one of the two is `sequential`.
 * @param {Driver} driver
 * @param {import('./hooks.js').HookName} name
 * @param {unknown[]} parameters
 * @returns {Steps<void>}
 */
function* callAll(driver, name, ...parameters) {
  const batch = [];
  for (const hook of driver.hooks[name]) {
    const call = callHook(driver, hook, parameters);
    if (hook.isSequential) {
      yield* together(batch.splice(0), driver.isSync);
      yield* call;
    } else {
      batch.push(call);
    }
  }
  yield* together(batch, driver.isSync);
}

module.exports = { callAll, callHook, together };
