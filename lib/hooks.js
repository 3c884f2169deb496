// Answers Rust's questions by calling the user's callbacks.
'use strict';

const { describe, encode, wellFormed } = require('./config.js');

/**
 * @typedef {{ hook: 'resolveId', specifier: string, importer: string | null, kind: string }
 *   | { hook: 'load', id: string }
 *   | { hook: 'external', index: number, request: string, context: string, issuer: string, kind: string }} Question
 */

/**
 * @typedef {object} Call
 * @property {string} label Says which call this is, in messages.
 * @property {string} accepted
 * @property {() => unknown} run
 * @property {(result: any) => unknown} read Gives `undefined` for a result that is not accepted.
 */

/** @param {any} hook */
const handlerOf = (hook) => (typeof hook === 'function' ? hook : hook.handler);

/**
 * @param {any} result
 * @param {string} specifier
 */
function readResolvedId(result, specifier) {
  const { id, external, moduleSideEffects } =
    typeof result === 'object' ? result : { id: result === false ? specifier : result, external: result === false };
  if (typeof id !== 'string' || id === '') return undefined;
  const hasEffects = moduleSideEffects === 'no-treeshake' ? true : moduleSideEffects;
  return {
    id: wellFormed(id),
    external: Boolean(external),
    moduleSideEffects: typeof hasEffects === 'boolean' ? hasEffects : null,
  };
}

/** @param {any} result */
function readLoaded(result) {
  const { code, map } = typeof result === 'object' ? result : { code: result, map: null };
  if (typeof code !== 'string' || (map && typeof map !== 'string' && typeof map !== 'object')) return undefined;
  // Rollup's way to say that there is no map.
  if (!map || map.mappings === '') return { code: wellFormed(code), map: null };
  return { code: wellFormed(code), map: wellFormed(typeof map === 'string' ? map : JSON.stringify(map)) };
}

/**
 * webpack's functions answer through a callback, or else by what they return.
 * @param {Function} decide
 * @param {Question & { hook: 'external' }} question
 */
function askExternal(decide, { request, context, issuer, kind }) {
  const data = { request, context, contextInfo: { issuer }, dependencyType: kind };
  if (decide.length < 2) return decide(data);
  /** @type {{ error: unknown, value: unknown } | undefined} */
  let outcome;
  let onLateAnswer = () => {};
  /** @type {(error: unknown, value?: unknown, type?: string) => void} */
  const callback = (error, value, type) => {
    outcome ??= { error, value: type && typeof value === 'string' ? `${type} ${value}` : value };
    onLateAnswer();
  };
  const unwrap = () => {
    if (outcome?.error) throw outcome.error;
    return outcome?.value;
  };
  const returned = decide.length === 3 ? decide(context, request, callback) : decide(data, callback);
  if (outcome) return unwrap();
  return new Promise((resolve, reject) => {
    onLateAnswer = () => resolve(undefined);
    Promise.resolve(returned).catch(reject);
  }).then(unwrap);
}

/**
 * @param {Question} question
 * @param {import('../index.js').Config} config
 * @param {Function[]} functions
 * @returns {Call}
 */
function callFor(question, config, functions) {
  switch (question.hook) {
    case 'resolveId':
      return {
        label: `resolveId(${JSON.stringify(question.specifier)})`,
        accepted: 'an id, { id, external?, moduleSideEffects? }, false, null or undefined',
        run: () =>
          handlerOf(config.resolveId)(question.specifier, question.importer ?? undefined, { kind: question.kind }),
        read: (result) => readResolvedId(result, question.specifier),
      };
    case 'load':
      return {
        label: `load(${JSON.stringify(question.id)})`,
        accepted: 'a string, { code, map? }, null or undefined',
        run: () => handlerOf(config.load)(question.id),
        read: readLoaded,
      };
    default:
      return {
        label: `The externals function, asked about ${JSON.stringify(question.request)},`,
        accepted: 'what an externals object may hold',
        run: () => askExternal(functions[question.index], question),
        read: (result) => encode(result, []),
      };
  }
}

/**
 * Sends exactly one answer, now or later, whatever the callback does.
 * @param {Call} call
 * @param {{ isSync: boolean, causes: unknown[] }} build
 * @param {(json: string) => void} send
 */
function answer({ label, accepted, run, read }, { isSync, causes }, send) {
  /** @type {(result: string, hint: string) => void} */
  const refuse = (result, hint) =>
    send(JSON.stringify({ invalid: { message: wellFormed(`${label} returned ${result}`), hint } }));
  /** @param {any} error */
  const fail = (error) => {
    const reason = typeof error?.message === 'string' ? error.message : describe(error);
    send(
      JSON.stringify({ threw: { message: wellFormed(`${label} threw: ${reason}`), cause: causes.push(error) - 1 } }),
    );
  };
  /** @param {unknown} result */
  const succeed = (result) => {
    const value = result === undefined || result === null ? null : read(result);
    if (value === undefined) refuse(describe(result), `It must return ${accepted}.`);
    else send(JSON.stringify({ value }));
  };
  try {
    const result = /** @type {any} */ (run());
    if (typeof result?.then !== 'function') return succeed(result);
    if (!isSync) return void Promise.resolve(result).then(succeed).catch(fail);
    // Nobody is left to hear how it ends.
    Promise.resolve(result).catch(() => {});
    refuse('a promise, which bundleSync() cannot wait for', 'Use bundle(), or make the callback synchronous.');
  } catch (error) {
    fail(error);
  }
}

module.exports = { answer, callFor };
