// Hot module replacement. Each factory says what it imports as it starts, and an update rises from the changed modules
// through their importers until it meets one that accepts it. All that it has passed is then run again.

/**
 * Of the modules that have run, by id.
 * @type {Record<string, HotModule>}
 */
var __hotModules = Object.create(null);

/**
 * What outlives a module's replacement: the object that importers read its variables from, and its `hot.data`.
 * @type {Record<string, { exports?: object, data?: object }>}
 */
var __kept = Object.create(null);

/**
 * The modules that have invalidated themselves, and are yet to be dealt with.
 * @type {string[]}
 */
var __invalidated = [];

/** @type {Promise<unknown> | undefined} */
var __lastUpdate;

var __hotStatus = 'idle';

/** @type {HotRuntime} */
var __hotRuntime = { name: __HOT_NAME, apply: __applyUpdate };

function __acceptUpdates() {
  var runtimes = __global.rsbundleHot || (__global.rsbundleHot = []);
  if (runtimes.indexOf(__hotRuntime) < 0) runtimes.push(__hotRuntime);
}

/** @type {(id: string) => { exports?: object, data?: object }} */
function __keptOf(id) {
  return __kept[id] || (__kept[id] = {});
}

/** @type {(target: any, getters: Getters) => void} */
function __replaceExports(target, getters) {
  Object.keys(getters).forEach(function (name) {
    Object.defineProperty(target, name, { configurable: true, get: getters[name] });
  });
}

/** @type {(id: string, imports: Record<string, string>, mayHaveComponents?: 1) => void} */
function __enter(id, imports, mayHaveComponents) {
  __hotModules[id] = {
    imports: imports,
    mayHaveComponents: mayHaveComponents,
    acceptors: [],
    disposers: [],
    pruners: [],
    rereaders: [],
    declined: [],
    listeners: [],
  };
}

/**
 * An ES module holds the value of a CommonJS one in a variable, which `reread` brings up to date.
 * @type {(id: string, dependency: string, reread: () => void) => void}
 */
function __onReplace(id, dependency, reread) {
  __hotModules[id].rereaders.push([dependency, reread]);
}

/**
 * The ids for what `accept` was given: requests that the module makes, or other spellings of the same files.
 * @type {(id: string, specifiers: string | string[]) => string[]}
 */
function __dependencyIds(id, specifiers) {
  var imports = __hotModules[id].imports;
  return /** @type {string[]} */ ([]).concat(specifiers).map(function (specifier) {
    if (Object.prototype.hasOwnProperty.call(imports, specifier)) return imports[specifier];
    var path = id.replace(/[^/]*$/, '') + specifier.replace(/^\.\/|\/$/g, '');
    while (path !== (path = path.replace(/\/(?!\.\.\/)[^/]+\/\.\.(?=\/)/, '')));
    var matches = Object.keys(__factories).filter(function (other) {
      return other.lastIndexOf(path, 0) === 0 && /^(\/index)?(\.\w+)?$/.test(other.slice(path.length));
    });
    return matches[0] || specifier;
  });
}

/** @type {(id: string) => unknown} */
function __valueOf(id) {
  return __units[id] ? __units[id].namespace() : __commonJsNamespace(id, 0);
}

/** @type {(id: string) => void} */
function __invalidate(id) {
  if (__invalidated.push(id) > 1) return;
  __enqueue(function () {
    return __replace([], []);
  }).then(function (reason) {
    if (reason && __hotRuntime.reload) __hotRuntime.reload(reason);
  });
}

/** @type {(record: HotModule, event: string, listener: Function) => void} */
function __listen(record, event, listener) {
  record.listeners.push([event, listener]);
}

/** @type {(record: HotModule, event: string, listener: Function) => void} */
function __stopListening(record, event, listener) {
  record.listeners = record.listeners.filter(function (pair) {
    return pair[0] !== event || pair[1] !== listener;
  });
}

/**
 * Tells of the start or the end of an update, in webpack's terms and in Vite's.
 * @type {(status: string, event: string, changed: string[]) => void}
 */
function __announce(status, event, changed) {
  __hotStatus = status;
  var updates = changed.map(function (id) {
    return { type: 'js-update', path: id };
  });
  Object.values(__hotModules).forEach(function (record) {
    record.listeners.forEach(function (pair) {
      if (pair[0] === 'status') pair[1](status);
      if (pair[0] === event) pair[1]({ type: 'update', updates: updates });
    });
  });
}

/**
 * `module.hot`, as in webpack.
 * @type {(id: string) => object | undefined}
 */
function __webpackHot(id) {
  var record = __hotModules[id];
  // A worker takes no updates.
  if (!__IS_HOT || !record) return undefined;
  /** @type {(handler: (data: any) => void) => void} */
  function dispose(handler) {
    record.disposers.push(handler);
  }
  return (record.webpackHot = record.webpackHot || {
    active: true,
    data: __keptOf(id).data,
    accept: function (/** @type {any} */ dependencies, /** @type {any} */ callback, /** @type {any} */ onError) {
      var isSelf = dependencies === undefined || typeof dependencies === 'function';
      if (isSelf) record.acceptors.push({ ids: [id], onError: dependencies });
      else record.acceptors.push({ ids: __dependencyIds(id, dependencies), callback: callback, onError: onError });
    },
    decline: function (/** @type {any} */ dependencies) {
      record.declined = record.declined.concat(dependencies === undefined ? id : __dependencyIds(id, dependencies));
    },
    dispose: dispose,
    addDisposeHandler: dispose,
    removeDisposeHandler: function (/** @type {unknown} */ handler) {
      record.disposers = record.disposers.filter(function (other) {
        return other !== handler;
      });
    },
    invalidate: __invalidate.bind(null, id),
    status: function () {
      return __hotStatus;
    },
    addStatusHandler: __listen.bind(null, record, 'status'),
    removeStatusHandler: __stopListening.bind(null, record, 'status'),
  });
}

/**
 * `import.meta.hot`, as in Vite: callbacks get the new modules, and `data` is one object for all time.
 * @type {(id: string) => object | undefined}
 */
function __viteHot(id) {
  var record = __hotModules[id];
  if (!__IS_HOT || !record) return undefined;
  var kept = __keptOf(id);
  return (record.viteHot = record.viteHot || {
    data: (kept.data = kept.data || {}),
    accept: function (/** @type {any} */ dependencies, /** @type {any} */ callback) {
      var isSelf = dependencies === undefined || typeof dependencies === 'function';
      var ids = isSelf ? [id] : __dependencyIds(id, dependencies);
      var handler = isSelf ? dependencies : callback;
      record.acceptors.push({
        ids: ids,
        callback: function (/** @type {string[]} */ updated) {
          var values = ids.map(function (other) {
            return updated.indexOf(other) < 0 ? undefined : __valueOf(other);
          });
          if (handler) handler(Array.isArray(dependencies) ? values : values[0]);
        },
      });
    },
    decline: function () {
      record.declined.push(id);
    },
    dispose: [].push.bind(record.disposers),
    prune: [].push.bind(record.pruners),
    on: __listen.bind(null, record),
    off: __stopListening.bind(null, record),
    // It is for plugins of Vite's server, so nothing would hear it.
    send: function () {},
    invalidate: __invalidate.bind(null, id),
  });
}

/**
 * An injected stylesheet takes its own updates, unless its importers have to hear of new names.
 * @type {(id: string, names: object) => void}
 */
function __acceptStyle(id, names) {
  var record = __hotModules[id];
  if (!__IS_HOT) return;
  record.signature = JSON.stringify(names);
  record.acceptors.push({ ids: [id], callback: __checkSignature.bind(null, id, record.signature) });
  record.pruners.push(function () {
    if (__styles[id]) __styles[id].remove();
    delete __styles[id];
  });
}

/** @type {(id: string, before: string) => void} */
function __checkSignature(id, before) {
  if (__hotModules[id].signature !== before) __invalidate(id);
}

/** @type {(id: string) => (type: unknown, name: string) => void} */
function __refreshRegistrar(id) {
  return function (type, name) {
    if (__global.rsbundleRefresh) __global.rsbundleRefresh.register(type, id + ' ' + name);
  };
}

function __refreshSignature() {
  if (__global.rsbundleRefresh) return __global.rsbundleRefresh.createSignatureFunctionForTransform();
  return function (/** @type {unknown} */ type) {
    return type;
  };
}

/**
 * If a module exports React components, and otherwise only constants, registers them. Returns what importers rely on:
 * their names, and the constants.
 * @type {(id: string) => string | undefined}
 */
function __components(id) {
  var refresh = __global.rsbundleRefresh;
  if (!refresh || !__hotModules[id].mayHaveComponents || !__units[id]) return undefined;
  var exports = __units[id].namespace();
  var names = Object.keys(exports).filter(function (name) {
    return Object(exports[name]) === exports[name] || typeof exports[name] === 'symbol';
  });
  var areComponents = names.every(function (name) {
    var value = exports[name];
    // React would take any function for a component, but hooks and helpers are not named like one.
    return (
      refresh.isLikelyComponentType(value) && /^[A-Z]|^default$/.test(name === 'default' ? value.name || name : name)
    );
  });
  if (!names.length || !areComponents) return undefined;
  names.forEach(function (name) {
    refresh.register(exports[name], id + ' export ' + name);
  });
  return JSON.stringify(
    Object.keys(exports).map(function (name) {
      return names.indexOf(name) < 0 ? [name, typeof exports[name], String(exports[name])] : name;
    }),
  );
}

/** @type {(acceptors: Acceptor[], id: string) => Acceptor[]} */
function __acceptorsOf(acceptors, id) {
  return acceptors.filter(function (acceptor) {
    return acceptor.ids.indexOf(id) >= 0;
  });
}

/** @type {(id: string) => Acceptor[]} */
function __selfAcceptors(id) {
  var own = __acceptorsOf(__hotModules[id].acceptors, id);
  var components = __components(id);
  if (!components) return own;
  return own.concat({
    ids: [id],
    callback: function () {
      if (__components(id) !== components) __invalidate(id);
    },
  });
}

/**
 * What has to run again, and who has accepted what. A string says why that is not possible.
 * @type {(changed: string[], invalidated: string[]) => { outdated: Set<string>, boundaries: Boundary[] } | string}
 */
function __findBoundaries(changed, invalidated) {
  /** @type {Record<string, Set<string>>} */
  var importers = Object.create(null);
  Object.keys(__hotModules).forEach(function (id) {
    Object.values(__hotModules[id].imports).forEach(function (imported) {
      (importers[imported] || (importers[imported] = new Set())).add(id);
    });
  });
  var outdated = new Set(changed.concat(invalidated));
  /** @type {Boundary[]} */
  var boundaries = [];
  var refusal = '';
  outdated.forEach(function (id) {
    var own = invalidated.indexOf(id) < 0 ? __selfAcceptors(id) : [];
    if (__hotModules[id].declined.indexOf(id) >= 0) refusal = id + ' declines updates';
    if (own.length) return void boundaries.push({ id: id, owner: id, acceptors: own });
    if (!importers[id] || __HOT_ENTRIES.indexOf(id) >= 0) return void (refusal = 'nothing accepts ' + id);
    importers[id].forEach(function (importer) {
      var acceptors = __acceptorsOf(__hotModules[importer].acceptors, id);
      if (__hotModules[importer].declined.indexOf(id) >= 0) refusal = importer + ' declines updates of ' + id;
      if (acceptors.length) boundaries.push({ id: id, owner: importer, acceptors: acceptors });
      else outdated.add(importer);
    });
  });
  // An importer that is to run again has no use for its old callbacks.
  boundaries = boundaries.filter(function (boundary) {
    return boundary.owner === boundary.id || !outdated.has(boundary.owner);
  });
  return refusal || { outdated: outdated, boundaries: boundaries };
}

/** @type {(id: string, isRemoved?: boolean) => void} */
function __dispose(id, isRemoved) {
  var record = __hotModules[id];
  var kept = __keptOf(id);
  var data = (kept.data = (record.viteHot && kept.data) || {});
  record.disposers.concat(isRemoved ? record.pruners : []).forEach(function (handler) {
    handler(data);
  });
  delete __hotModules[id];
  delete __units[id];
  delete __cache[id];
}

/** @type {(id: string) => boolean} */
function __hasRun(id) {
  return id in __hotModules;
}

/**
 * Those in `passedOn` have invalidated themselves in this update already. One that does so each time it runs would
 * never let it end.
 * @type {(changed: string[], passedOn: string[]) => Promise<string | undefined> | string | undefined}
 */
function __replace(changed, passedOn) {
  var invalidated = __invalidated.splice(0).filter(function (id) {
    return __hasRun(id) && passedOn.indexOf(id) < 0;
  });
  var found = __findBoundaries(changed, invalidated);
  if (typeof found === 'string') return found;
  var boundaries = found.boundaries;
  found.outdated.forEach(function (id) {
    __dispose(id);
  });
  /** @type {Map<Acceptor, string[]>} */
  var calls = new Map();
  /** @type {Promise<unknown>} */
  var done = Promise.resolve();
  boundaries.forEach(function (boundary) {
    /** @type {(error: unknown) => void} */
    function fail(error) {
      var onError = boundary.acceptors[0].onError;
      if (!onError) throw error;
      onError(error, { moduleId: boundary.owner, dependencyId: boundary.id });
    }
    function succeed() {
      __hotModules[boundary.owner].rereaders.forEach(function (rereader) {
        if (rereader[0] === boundary.id) rereader[1]();
      });
      boundary.acceptors.forEach(function (acceptor) {
        calls.set(acceptor, (calls.get(acceptor) || []).concat(boundary.id));
      });
    }
    done = done.then(function () {
      return Promise.resolve(boundary.id).then(__runAgain).then(succeed, fail);
    });
  });
  return done.then(function () {
    calls.forEach(function (ids, acceptor) {
      if (acceptor.callback) acceptor.callback(ids);
    });
    if (__invalidated.length) return __replace([], passedOn.concat(invalidated));
    if (__global.rsbundleRefresh) __global.rsbundleRefresh.performReactRefresh();
    return undefined;
  });
}

/** @type {(id: string) => unknown} */
function __runAgain(id) {
  return __factories[id].length ? __require(id) : __evaluateAsync(id);
}

/** @type {(step: () => Promise<string | undefined> | string | undefined) => Promise<string | undefined>} */
function __enqueue(step) {
  return (__lastUpdate = Promise.resolve(__lastUpdate)
    .then(step)
    .catch(function (error) {
      console.error(error);
      return 'the update threw ' + error;
    }));
}

/** A module that was loaded on demand may have come to need a chunk or a stylesheet that only others did. */
function __loadMissingChunks() {
  var loads = Object.keys(__chunksOf)
    .filter(__hasRun)
    .map(function (id) {
      return Promise.all(__chunksOf[id].map(__loadChunk));
    });
  return Promise.all(loads);
}

/** @type {HotRuntime['apply']} */
function __applyUpdate(update, install) {
  return __enqueue(function () {
    if (update.name !== __HOT_NAME) return undefined;
    var lacksHelper = update.helpers.some(function (name) {
      return !(name in __runtime);
    });
    if (lacksHelper) return 'the update needs more of the runtime';
    var hasFailed = Object.keys(__hotModules).some(function (id) {
      return __units[id] ? __units[id].failure && !__hotModules[id].acceptors.length : __failedImports[id];
    });
    if (hasFailed) return 'a module has thrown';
    __announce('apply', 'vite:beforeUpdate', update.changed);
    install(__runtime);
    update.removed.filter(__hasRun).forEach(function (id) {
      __dispose(id, true);
    });
    var replaced = __loadMissingChunks().then(function () {
      return __replace(update.changed.filter(__hasRun), []);
    });
    return replaced.then(function (reason) {
      __announce('idle', 'vite:afterUpdate', update.changed);
      return reason;
    });
  });
}
