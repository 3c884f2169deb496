// Namespace objects, and the views that ES modules and CommonJS have of each other.

/** @type {(target: any, getters: Getters) => any} */
function __export(target, getters) {
  Object.keys(getters).forEach(function (name) {
    Object.defineProperty(target, name, { enumerable: true, get: getters[name] });
  });
  return target;
}

/** @type {(object: any) => any} */
function __tag(object) {
  if (typeof Symbol === 'function') Object.defineProperty(object, Symbol.toStringTag, { value: 'Module' });
  return object;
}

/**
 * It stays open if `export *` has names to add at run time.
 * @type {(getters: Getters, staysOpen?: 1) => object}
 */
function __namespace(getters, staysOpen) {
  var namespace = __tag(__export(Object.create(null), getters));
  return staysOpen ? namespace : Object.preventExtensions(namespace);
}

/**
 * Forwards the properties of `source` that `target` lacks.
 * @type {(target: any, source: any, withDefault?: 1) => any}
 */
function __forward(target, source, withDefault) {
  if (Object(source) !== source) return target;
  Object.keys(source).forEach(function (name) {
    if (Object.prototype.hasOwnProperty.call(target, name)) return;
    if (!withDefault && (name === 'default' || name === '__esModule')) return;
    Object.defineProperty(target, name, {
      enumerable: true,
      get: function () {
        return source[name];
      },
    });
  });
  return target;
}

/** @type {(target: any) => any} */
function __markEs(target) {
  return '__esModule' in target ? target : Object.defineProperty(target, '__esModule', { value: true });
}

/**
 * What `require()` gives for an ES module.
 * @type {(namespace: any) => any}
 */
function __toCommonJs(namespace) {
  return 'module.exports' in namespace ? namespace['module.exports'] : __tag(__markEs(__forward({}, namespace, 1)));
}

/** @type {(exports: any) => { default: unknown }} */
function __interop(exports) {
  return exports && exports.__esModule ? exports : { default: exports };
}

/**
 * What `import * as` gives for CommonJS.
 * @type {(exports: any, isNodeStyle?: number) => object}
 */
function __toNamespace(exports, isNodeStyle) {
  var holder = isNodeStyle ? { default: exports } : __interop(exports);
  var namespace = __forward(__forward(Object.create(null), holder, 1), exports);
  return Object.preventExtensions(__tag(namespace));
}

/**
 * Stands in for an import that is assigned to.
 * @type {(value: unknown) => { value: unknown }}
 */
function __readOnly(value) {
  return {
    get value() {
      return value;
    },
    set value(_) {
      throw new TypeError('Assignment to constant variable.');
    },
  };
}

/** @type {Array<() => void>} */
var __watchers = [];

/**
 * Stands in for a variable that the bundle exports a copy of.
 * @type {(read: () => unknown, write: (value: unknown) => void) => { value: unknown }}
 */
function __watch(read, write) {
  return {
    get value() {
      return read();
    },
    set value(value) {
      write(value);
      __watchers.forEach(function (watcher) {
        watcher();
      });
    },
  };
}

/**
 * Gives a renamed function or class its name back, unless it has a static member of that name.
 * @type {(value: unknown, name: string) => void}
 */
function __name(value, name) {
  var current = typeof value === 'function' && Object.getOwnPropertyDescriptor(value, 'name');
  if (current && current.configurable && current.writable === false)
    Object.defineProperty(value, 'name', { value: name });
}

/** @type {(name: string) => never} */
function __notDefined(name) {
  throw new ReferenceError(name + ' is not defined in ES module scope');
}
