// Top-level await, step for step as the specification has it.

var __waitingCount = 0;

/** @type {(unit: Unit, parent: Unit) => void} */
function __waitFor(unit, parent) {
  if (unit.failure) throw unit.failure.error;
  if (!unit.order) return;
  parent.pending = (parent.pending || 0) + 1;
  (unit.parents || (unit.parents = [])).push(parent);
}

/** @type {(unit: Unit, hasAwait: boolean) => void} */
function __startOrWait(unit, hasAwait) {
  if (!unit.pending && !hasAwait) return __resume(unit);
  unit.hasAwait = hasAwait;
  unit.order = ++__waitingCount;
  if (!unit.pending) __drive(unit);
}

/**
 * ExecuteAsyncModule, taking as many turns of the job queue as an async function does.
 * @type {(unit: Unit) => void}
 */
function __drive(unit) {
  new Promise(function (resolve, reject) {
    /** @type {(method: string, value?: unknown) => void} */
    function step(method, value) {
      try {
        var result = unit.body[method](value);
        if (result.done) resolve(undefined);
        else Promise.resolve(result.value).then(step.bind(null, 'next'), step.bind(null, 'throw'));
      } catch (error) {
        reject(error);
      }
    }
    step('next');
  }).then(__fulfil.bind(null, unit), __reject.bind(null, unit));
}

/** @type {(unit: Unit) => void} */
function __settle(unit) {
  unit.order = 0;
  (unit.waiters || []).forEach(function (waiter) {
    waiter();
  });
}

/**
 * AsyncModuleExecutionFulfilled.
 * @type {(unit: Unit) => void}
 */
function __fulfil(unit) {
  if (unit.failure) return;
  __settle(unit);
  /** @type {Unit[]} */
  var ready = [];
  (function gather(/** @type {Unit} */ done) {
    (done.parents || []).forEach(function (parent) {
      if (parent.failure || (parent.root || parent).failure) return;
      parent.pending = Number(parent.pending) - 1;
      if (parent.pending) return;
      ready.push(parent);
      if (!parent.hasAwait) gather(parent);
    });
  })(unit);
  ready.sort(function (a, b) {
    return Number(a.order) - Number(b.order);
  });
  ready.forEach(function (next) {
    if (next.failure) return;
    if (next.hasAwait) return __drive(next);
    try {
      __resume(next);
    } catch (error) {
      return __reject(next, error);
    }
    __settle(next);
  });
}

/**
 * AsyncModuleExecutionRejected.
 * @type {(unit: Unit, error: unknown) => void}
 */
function __reject(unit, error) {
  if (unit.failure) return;
  unit.failure = { error: error };
  __settle(unit);
  (unit.parents || []).forEach(function (parent) {
    __reject(parent, error);
  });
}

/** @type {(id: string) => Promise<Unit>} */
function __evaluateAsync(id) {
  return new Promise(function (resolve, reject) {
    var unit = __evaluate(id);
    var root = unit.root || unit;
    function report() {
      if (root.failure) reject(root.failure.error);
      else resolve(unit);
    }
    if (root.order) (root.waiters || (root.waiters = [])).push(report);
    else report();
  });
}

/**
 * The iterator of a top-level `for await`, whose waiting is left to the caller.
 * @type {(source: any) => object}
 */
function __asyncLoop(source) {
  var isAsync = source[Symbol.asyncIterator] !== undefined;
  var iterator = source[isAsync ? Symbol.asyncIterator : Symbol.iterator]();
  var isOpen = false;
  var loop = {
    value: undefined,
    next: function () {
      isOpen = false;
      var result = iterator.next();
      if (isAsync) return result;
      return Promise.resolve(result.value).then(function (value) {
        return { done: result.done, value: value };
      });
    },
    step: function (/** @type {IteratorResult<any>} */ result) {
      isOpen = !result.done;
      if (isOpen) loop.value = result.value;
      return isOpen;
    },
    isOpen: function () {
      return isOpen && iterator.return;
    },
    close: function () {
      isOpen = false;
      return iterator.return();
    },
  };
  return loop;
}
