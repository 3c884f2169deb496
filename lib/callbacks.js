// Answers Rust's questions by calling the functions in the config.
'use strict';

const { describe, encode } = require('./config.js');
const { BundleError } = require('./errors.js');
const { CannotWait } = require('./steps.js');

/** @typedef {import('./protocol.js').Questions} Questions */
/**
 * @typedef {{ [Hook in keyof Questions]: { hook: Hook } & Questions[Hook]['asks'] }[
 *   'call' | 'resolveId' | 'load' | 'external']} Question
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
    id,
    external: Boolean(external),
    moduleSideEffects: typeof hasEffects === 'boolean' ? hasEffects : null,
  };
}

/** @param {any} result */
function readLoaded(result) {
  const { code, map } = typeof result === 'object' ? result : { code: result, map: null };
  if (typeof code !== 'string' || (map && typeof map !== 'string' && typeof map !== 'object')) return undefined;
  // Rollup's way to say that there is no map.
  if (!map || map.mappings === '') return { code, map: null };
  return { code, map: typeof map === 'string' ? map : JSON.stringify(map) };
}

/**
 * webpack's functions answer through a callback, or else by what they return.
 * @param {Function} decide
 * @param {Question & { hook: 'external' }} question
 */
function askExternal(decide, { request, context, issuer, kind }) {
  const data = { request, context, contextInfo: { issuer }, dependencyType: kind };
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
  if (decide.length < 2) return returned;
  return new Promise((resolve, reject) => {
    onLateAnswer = () => resolve(undefined);
    Promise.resolve(returned).catch(reject);
  }).then(unwrap);
}

/**
 * Gives what Rust says of a module or a chunk the members that functions in webpack configs read.
 * @param {any} value
 * @returns {unknown}
 */
function revive(value) {
  if (value?.chunk?.$chunk) return { ...value, chunk: revive(value.chunk) };
  if (value?.$chunk) {
    const { id, name } = value.$chunk;
    const isInitial = () => Boolean(value.isInitial);
    return { id, name: name ?? undefined, canBeInitial: isInitial, isOnlyInitial: isInitial };
  }
  if (!value?.$module) return value;
  const resource = value.$module;
  const file = require('./paths.js').withoutQuery(resource);
  return {
    resource,
    context: require('node:path').dirname(file),
    type: value.isStylesheet ? 'css/mini-extract' : 'javascript/auto',
    identifier: () => resource,
    nameForCondition: () => file,
    size: () => value.size,
  };
}

/**
 * @param {Question} question
 * @param {import('./session.js').Session} session
 * @returns {Call}
 */
function callFor(question, { config, functions }) {
  switch (question.hook) {
    case 'call':
      return {
        label: `The config's function ${functions[question.index].name || '(anonymous)'}`,
        accepted: 'plain data',
        run: () => functions[question.index](...question.arguments.map(revive)),
        read: (result) => encode(result, []),
      };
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
 * @param {Question} question
 * @param {import('./session.js').Session} session
 * @returns {import('./steps.js').Steps<unknown>}
 */
function* answer(question, session) {
  const { label, accepted, run, read } = callFor(question, session);
  /** @type {(what: string, hint: string) => BundleError} */
  const refusal = (what, hint) => new BundleError([{ code: 'CALLBACK_RESULT', message: `${label} ${what}`, hint }]);
  let result, value;
  try {
    result = yield run();
    value = result === undefined || result === null ? null : read(result);
  } catch (/** @type {any} */ error) {
    if (error instanceof CannotWait) throw refusal(error.message, 'Use bundle(), or make the callback synchronous.');
    const reason = typeof error?.message === 'string' ? error.message : describe(error);
    throw new BundleError([{ code: 'CALLBACK_FAILED', message: `${label} threw: ${reason}` }], { cause: error });
  }
  if (value === undefined) throw refusal(`returned ${describe(result)}`, `It must return ${accepted}.`);
  return value;
}

module.exports = { answer, readResolvedId };
