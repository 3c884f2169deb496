// AMD. A dependency is a function that requires it, or one of the names that are looked up here.

/** @type {(dependencies: Array<string | Function>, record: any) => unknown[]} */
function __amdArguments(dependencies, record) {
  return dependencies.map(function (dependency) {
    if (typeof dependency === 'function') return dependency();
    if (dependency === 'require') return __hostRequire;
    if (dependency === 'module') return record;
    if (dependency === 'exports') return record && record.exports;
    var named = (record && record.amdModules) || {};
    return dependency in named ? named[dependency] : __notFound(dependency);
  });
}

/**
 * The `define` of one module. The last call decides what it exports.
 * @type {(record: CommonJsModule) => Function}
 */
function __amd(record) {
  /** @type {any} */
  var define = function () {
    var parts = Array.prototype.slice.call(arguments);
    var value = parts.pop();
    var name = typeof parts[0] === 'string' ? parts.shift() : undefined;
    if (record.amdModules) record.exports = {};
    if (typeof value === 'function') {
      value = value.apply(record.exports, __amdArguments(parts[0] || ['require', 'exports', 'module'], record));
    }
    if (value !== undefined) record.exports = value;
    if (name) (record.amdModules || (record.amdModules = {}))[name] = record.exports;
  };
  define.amd = {};
  return define;
}

/**
 * `require([…], callback)` and `require.ensure()`.
 * @type {(loaded: Promise<unknown>, callback: any, dependencies: any[], onError?: any, record?: unknown) => Promise<unknown>}
 */
function __whenLoaded(loaded, callback, dependencies, onError, record) {
  return loaded
    .then(function () {
      var values = __amdArguments(dependencies, record);
      return callback && callback.apply(null, values);
    })
    .catch(onError);
}
