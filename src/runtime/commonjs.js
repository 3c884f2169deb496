// The table of factories, and CommonJS.

/** @type {Record<string, Function>} */
var __factories = Object.create(null);

/** @type {Record<string, CommonJsModule>} */
var __cache = Object.create(null);

/** @type {(factories: Record<string, Function>) => void} */
function __install(factories) {
  for (var id in factories) __factories[id] = factories[id];
}

/** @type {(id: string) => any} */
function __require(id) {
  var record = __cache[id];
  if (record) return record.exports;
  record = __cache[id] = { id: id, exports: {}, loaded: false };
  // `finally` leaves an uncaught error's place in the source as it is, where `catch` would move it here.
  try {
    __factories[id].call(record.exports, record, record.exports);
    record.loaded = true;
  } finally {
    if (!record.loaded) delete __cache[id];
  }
  return record.exports;
}

/** @type {Record<string, { error: unknown }>} */
var __failedImports = Object.create(null);

/**
 * `require()` runs a module that threw again, but `import` does not.
 * @type {(id: string) => any}
 */
function __requireOnce(id) {
  if (__failedImports[id]) throw __failedImports[id].error;
  try {
    return __require(id);
  } catch (error) {
    __failedImports[id] = { error: error };
    throw error;
  }
}

/** @type {(id: string, isNodeStyle: number) => object} */
function __commonJsNamespace(id, isNodeStyle) {
  var exports = __requireOnce(id);
  var record = __cache[id];
  if (!record || !record.loaded) return __toNamespace(exports, isNodeStyle);
  var made = record.namespaces || (record.namespaces = []);
  return made[isNodeStyle] || (made[isNodeStyle] = __toNamespace(exports, isNodeStyle));
}

/** @type {(specifier: string) => never} */
function __notFound(specifier) {
  /** @type {any} */
  var error = new Error("Cannot find module '" + specifier + "'");
  error.code = 'MODULE_NOT_FOUND';
  throw error;
}

/** @type {{ id?: string }} */
var __entry = {};

/** `require.main`. The entry of a library is not the main module when something else has required it. */
function __mainModule() {
  var isRequired = __IS_LIBRARY && __IS_NODE && __LOADING === 'require' && require.main !== module;
  return isRequired ? require.main : __cache[/** @type {string} */ (__entry.id)];
}

/**
 * Each file has a function that loads it, and may have an id.
 * @type {(files: Record<string, [() => unknown, string?]>, isAsync?: boolean) => Function}
 */
function __context(files, isAsync) {
  /** @type {(key: string) => [() => unknown, string?]} */
  function find(key) {
    return Object.prototype.hasOwnProperty.call(files, key) ? files[key] : __notFound(key);
  }
  /** @type {(key: string) => unknown} */
  function context(key) {
    if (!isAsync) return find(key)[0]();
    return Promise.resolve().then(function () {
      return find(key)[0]();
    });
  }
  return __export(context, {
    keys: function () {
      return Object.keys.bind(null, files);
    },
    resolve: function () {
      return function (/** @type {string} */ key) {
        return find(key)[1];
      };
    },
  });
}
