// ES modules that cannot run in place. A factory is a generator, so that it can stop between the
// specification's phases:
//
//   function* () {
//     __provide({ … });   // exports, with functions usable at once
//     yield;              // linked
//     __run('dependency');
//     yield 1;            // only if it has to wait: 1 if it has `await` of its own, else 0
//     …                   // its code, with `yield` for `await`
//   }
//
// Without generators it is a plain function, and its exports appear only when it starts.

/** @type {Record<string, Unit>} */
var __units = Object.create(null);

/** @type {Unit | undefined} */
var __current;

/**
 * Those whose cycle has not been started in full.
 * @type {Unit[]}
 */
var __stack = [];

/** @type {(id: string) => Unit} */
function __unit(id) {
  var unit = __units[id];
  if (unit) return unit;
  unit = __units[id] = { exports: {}, body: __HAS_GENERATORS ? __factories[id].call(undefined) : __factories[id] };
  if (__IS_HOT) unit.exports = __keptOf(id).exports || (__keptOf(id).exports = unit.exports);
  if (__HAS_GENERATORS) __resume(unit);
  return unit;
}

/** @type {(unit: Unit) => any} */
function __resume(unit) {
  var outer = __current;
  __current = unit;
  try {
    return __HAS_GENERATORS ? unit.body.next() : unit.body.call(undefined);
  } finally {
    __current = outer;
  }
}

/** @type {(id: string) => object} */
function __link(id) {
  return __unit(id).exports;
}

/** @type {(getters: Getters, namespace?: () => object) => void} */
function __provide(getters, namespace) {
  var unit = /** @type {Unit} */ (__current);
  if (__IS_HOT) __replaceExports(unit.exports, getters);
  else __export(unit.exports, getters);
  unit.namespace = namespace;
}

/**
 * InnerModuleEvaluation.
 * @type {(unit: Unit) => void}
 */
function __start(unit) {
  if (unit.failure) throw unit.failure.error;
  if (unit.index) return;
  var index = (unit.index = unit.ancestor = __stack.push(unit));
  var step = __resume(unit);
  if (__HAS_ASYNC && __HAS_GENERATORS && !step.done) __startOrWait(unit, step.value);
  if (unit.ancestor !== index) return;
  __stack.splice(index - 1).forEach(function (member) {
    member.root = unit;
  });
}

/**
 * An import statement of the current unit.
 * @type {(id: string) => void}
 */
function __run(id) {
  var parent = /** @type {Unit} */ (__current);
  var unit = __unit(id);
  __start(unit);
  if (!unit.root) parent.ancestor = Math.min(Number(parent.ancestor), Number(unit.ancestor));
  if (__HAS_ASYNC) __waitFor(unit.root || unit, parent);
}

/**
 * Evaluate. An error stays with every unit that it cut short.
 * @type {(id: string) => Unit}
 */
function __evaluate(id) {
  var unit = __unit(id);
  var height = __stack.length;
  try {
    __start(unit);
  } catch (error) {
    __stack.splice(height).forEach(function (member) {
      member.failure = { error: error };
    });
    throw error;
  }
  return unit;
}

/** @type {(id: string) => object} */
function __requireEs(id) {
  var unit = __evaluate(id);
  return unit.required || (unit.required = __toCommonJs(unit.namespace()));
}

/** @type {(specifier: string) => never} */
function __requireAsync(specifier) {
  /** @type {any} */
  var error = new Error("require() cannot load '" + specifier + "', which has top-level await. Use import().");
  error.code = 'ERR_REQUIRE_ASYNC_MODULE';
  throw error;
}
