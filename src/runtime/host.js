// What the bundle learns from the place where it runs.

/** @type {any} */
var __global = /* @__PURE__ */ (function () {
  return typeof globalThis === 'object' ? globalThis : typeof self === 'object' ? self : Function('return this')();
})();

/** Known only while the script first runs, which is why it is noted here. */
var __ownUrl = /* @__PURE__ */ (function () {
  if (__LOADING === 'import') return __IMPORT_META.url;
  if (__IS_NODE) return __REQUIRE('url').pathToFileURL(__filename).href;
  var script = typeof document !== 'undefined' && /** @type {HTMLScriptElement | null} */ (document.currentScript);
  return (script && script.src) || (typeof location !== 'undefined' ? location.href : '');
})();

var __rootUrl = /* @__PURE__ */ (function () {
  var folder = __ownUrl.replace(/^blob:|[?#].*/g, '').replace(/[^/]*$/, '');
  return __TO_ROOT && folder ? new URL(__TO_ROOT, folder).href : folder;
})();

/** @type {{ publicPath: string, nonce?: string }} */
var __settings = { publicPath: __PUBLIC_PATH === null ? __rootUrl : __PUBLIC_PATH };

var __importMeta = /* @__PURE__ */ (function () {
  if (__LOADING === 'import') return __IMPORT_META;
  return __IS_NODE ? { url: __ownUrl, filename: __filename, dirname: __dirname } : { url: __ownUrl };
})();

var __file = /* @__PURE__ */ __nodeUrl.fileURLToPath(__ownUrl);

var __folder = /* @__PURE__ */ __file.replace(/[\\/][^\\/]*$/, '');

var __hostRequire = /* @__PURE__ */ (function () {
  if (__IS_NODE && __LOADING === 'import') return __nodeModule.createRequire(__IMPORT_META.url);
  return typeof require === 'function' ? require : __notFound;
})();

/**
 * The dependencies of a UMD, AMD or SystemJS wrapper, for chunks that lie outside it.
 * @type {Record<string, unknown>}
 */
var __externals = {};

/** What a relative `publicPath` is relative to. */
var __baseUrl = /* @__PURE__ */ (function () {
  return (typeof document !== 'undefined' && document.baseURI) || __rootUrl;
})();

/**
 * The absolute URL of a file of the output.
 * @type {(url: string) => string}
 */
function __fileUrl(url) {
  return new URL(__settings.publicPath + url, __baseUrl).href;
}

/**
 * A worker's type has to be that of its bundle, whatever its source was.
 * @type {(given?: string | object) => object}
 */
function __workerOptions(given) {
  /** @type {any} */
  var options = Object.create(typeof given === 'string' ? { name: given } : given || null);
  return Object.defineProperty(options, 'type', { value: __LOADING === 'import' ? 'module' : 'classic' });
}

/** @type {(base64: string) => Uint8Array} */
function __bytes(base64) {
  return Uint8Array.from(atob(base64), function (character) {
    return character.charCodeAt(0);
  });
}
