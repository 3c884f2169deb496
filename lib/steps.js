// One piece of code serves both `bundle` and `bundleSync`: a generator that yields whatever may be a promise.
'use strict';

/**
 * @template T
 * @typedef {Generator<unknown, T, any>} Steps
 */

/** Thrown into the steps that yield a promise under `bundleSync`. */
class CannotWait extends Error {
  constructor() {
    super('returned a promise, which bundleSync() cannot wait for');
  }
}

/**
 * @param {any} value
 * @returns {value is PromiseLike<unknown>}
 */
function isThenable(value) {
  return typeof value?.then === 'function';
}

/**
 * Runs at once for as long as nothing has to be waited for, so the result is a promise only if one was yielded.
 * @template T
 * @param {Steps<T>} steps
 * @param {boolean} isSync
 * @param {IteratorResult<unknown, T>} [step]
 * @returns {T | Promise<T>}
 */
function perform(steps, isSync, step = steps.next()) {
  while (!step.done) {
    if (!isThenable(step.value)) {
      step = steps.next(step.value);
    } else if (isSync) {
      // Nobody is left to hear how it ends.
      Promise.resolve(step.value).catch(() => {});
      step = steps.throw(new CannotWait());
    } else {
      return Promise.resolve(step.value).then(
        (value) => perform(steps, false, steps.next(value)),
        (error) => perform(steps, false, steps.throw(error)),
      );
    }
  }
  return step.value;
}

module.exports = { CannotWait, isThenable, perform };
