// Loading on demand. A chunk is a function that is given the runtime and installs its factories.

/**
 * By module id.
 * @type {Record<string, ChunkFile[]>}
 */
var __chunksOf = Object.create(null);

/** @type {Record<string, Promise<void> | undefined>} */
var __loading = Object.create(null);

/** @type {Record<string, number>} */
var __failures = Object.create(null);

/** @type {(files: ChunkFile[], indices: Record<string, number[]>) => void} */
function __register(files, indices) {
  Object.keys(indices).forEach(function (id) {
    __chunksOf[id] = indices[id].map(function (index) {
      return files[index];
    });
  });
}

/** @type {(element: HTMLScriptElement | HTMLLinkElement, url: string) => Promise<unknown>} */
function __addElement(element, url) {
  return new Promise(function (resolve, reject) {
    if (__CROSS_ORIGIN) element.crossOrigin = __CROSS_ORIGIN;
    if (__settings.nonce) element.setAttribute('nonce', __settings.nonce);
    element.onload = resolve;
    element.onerror = function () {
      if (element.parentNode) element.parentNode.removeChild(element);
      reject(__chunkError(url));
    };
    document.head.appendChild(element);
  });
}

/** @type {(url: string) => Promise<unknown>} */
function __addScript(url) {
  var script = document.createElement('script');
  script.src = url;
  return __addElement(script, url);
}

/** @type {(url: string) => Promise<unknown> | undefined} */
function __addStylesheet(url) {
  if (typeof document === 'undefined') return undefined;
  var link = document.createElement('link');
  link.rel = 'stylesheet';
  link.href = url;
  var isThere = [].some.call(document.styleSheets, function (/** @type {StyleSheet} */ sheet) {
    return sheet.href === link.href;
  });
  return isThere ? undefined : __addElement(link, url);
}

/** @type {(url: string) => Error} */
function __chunkError(url) {
  var error = new Error('Loading chunk ' + url + ' failed.');
  error.name = 'ChunkLoadError';
  return error;
}

/** @type {(url: string, name: string) => Promise<unknown>} */
function __scriptExternal(url, name) {
  return Promise.resolve(name in __global || __addScript(url)).then(function () {
    return __global[name];
  });
}

/**
 * Scripts put themselves in one table, where no two bundles must collide. One that a page may load is there under a
 * hash of its content. One that only the runtime loads has a key that starts with `~`, and is taken out as it arrives.
 * Outside a page they load at once.
 * @type {(file: ChunkFile) => Function | undefined}
 */
function __scriptNow(file) {
  var table = __global.rsbundleChunks || (__global.rsbundleChunks = {});
  var key = /** @type {string} */ (file[1]);
  if (!table[key] && typeof document === 'undefined') {
    if (typeof importScripts === 'function') importScripts(__settings.publicPath + file[0]);
    else __REQUIRE('./' + __TO_ROOT + decodeURIComponent(file[0].split('?')[0]));
  }
  var chunk = table[key];
  if (key[0] === '~') delete table[key];
  return chunk;
}

/** @type {(file: ChunkFile) => unknown} */
function __fetch(file) {
  var url = file[0];
  if (__HAS_LAZY_CSS && !file[1]) return __addStylesheet(__settings.publicPath + url);
  if (__LOADING === 'script') {
    return __scriptNow(file) || __addScript(__settings.publicPath + url).then(__scriptNow.bind(null, file));
  }
  // Engines remember a failed import, so another try needs another URL.
  if (__LOADING === 'import' && (__IS_HOT || __failures[url] || (!__IS_NODE && __settings.publicPath !== __rootUrl))) {
    var retry = __failures[url] ? (url.indexOf('?') < 0 ? '?' : '&') + 'retry=' + __failures[url] : '';
    var base = __IS_NODE ? __rootUrl : new URL(__settings.publicPath || './', __baseUrl).href;
    return __IMPORT(base + url + retry);
  }
  return /** @type {Function} */ (file[1])();
}

/** @type {(file: ChunkFile) => Promise<void> | undefined} */
function __loadChunk(file) {
  var url = file[0];
  if (__loading[url]) return __loading[url];
  return (__loading[url] = new Promise(function (resolve) {
    resolve(__fetch(file));
  })
    .then(function (chunk) {
      if (__HAS_LAZY_CSS && !file[1]) return;
      if (!chunk) throw __chunkError(url);
      (chunk.default || chunk)(__runtime);
    })
    .catch(function (error) {
      __loading[url] = undefined;
      __failures[url] = (__failures[url] || 0) + 1;
      throw error;
    }));
}

/** @type {(id: string) => Promise<unknown>} */
function __load(id) {
  return __HAS_CHUNKS ? Promise.all((__chunksOf[id] || []).map(__loadChunk)) : Promise.resolve();
}

/** @type {(ids: string[]) => Promise<unknown>} */
function __loadAll(ids) {
  return Promise.all(ids.map(__load));
}

/** @type {(id: string) => Promise<unknown>} */
function __import(id) {
  return __load(id)
    .then(function () {
      return __HAS_ASYNC ? __evaluateAsync(id) : __evaluate(id);
    })
    .then(function (unit) {
      return unit.namespace();
    });
}

/** @type {(id: string, isNodeStyle: number) => Promise<unknown>} */
function __importCommonJs(id, isNodeStyle) {
  return __load(id).then(function () {
    return __commonJsNamespace(id, isNodeStyle);
  });
}

/**
 * `import()` of something that is not in the bundle.
 * @type {(get: () => unknown) => Promise<unknown>}
 */
function __later(get) {
  return Promise.resolve().then(get);
}

/**
 * Starts an entry that needs other chunks: at once if they are there, or else when they have come.
 * @type {(files: ChunkFile[], main: () => unknown) => unknown}
 */
function __startWith(files, main) {
  if (__LOADING !== 'script' || !files.every(__scriptNow)) return Promise.all(files.map(__loadChunk)).then(main);
  files.forEach(function (file) {
    /** @type {Function} */ (__scriptNow(file))(__runtime);
  });
  return main();
}
