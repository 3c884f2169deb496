// Reads `config.devServer`.
'use strict';

const http = require('node:http');
const { Field } = require('../field.js');
const { contextOf } = require('../paths.js');
const { readHistory } = require('./history.js');
const { readOpen } = require('./open.js');
const { readProxies } = require('./proxy.js');
const { readStatic } = require('./static.js');
const { readWatched } = require('./watched.js');

/** @typedef {ReturnType<typeof readOptions>} Options */
/** @typedef {import('../../index.js').Diagnostic} Diagnostic */

/**
 * Keys of webpack-dev-server 3 and 4, and what has taken their place.
 * @type {Record<string, string>}
 */
const RENAMED = {
  contentBase: 'static',
  contentBasePublicPath: 'static.publicPath',
  watchContentBase: 'static.watch',
  clientLogLevel: 'client.logging',
  disableHostCheck: 'allowedHosts',
  hotOnly: "hot: 'only'",
  openPage: 'open',
  overlay: 'client.overlay',
  publicPath: 'devMiddleware.publicPath',
  writeToDisk: 'devMiddleware.writeToDisk',
};

/** @param {import('../../index.js').Config} config */
function readOptions(config) {
  /** @type {Diagnostic[]} */
  const warnings = [];
  const field = new Field(config.devServer || {}, 'config.devServer', (warning) => warnings.push(warning));
  checkKeys(field);
  const context = contextOf(config);
  const folders = readStatic(field.get('static'), context);
  const middleware = field.get('devMiddleware').object({
    supported: 'headers index mimeTypes publicPath writeToDisk',
    ignored: 'cacheControl cacheImmutable etag lastModified methods mimeTypeDefault stats',
    refused: 'modifyResponseData outputFileSystem serverSideRender',
  });
  const [index, mimeTypes] = [middleware.get('index'), middleware.get('mimeTypes')];
  return {
    warnings,
    context,
    host: readHost(field.get('host')),
    port: readPort(field.get('port')),
    allowedHosts: field.get('allowedHosts').strings([]).map(readAllowedHost),
    /** @type {boolean | 'only'} */
    hot: field.get('hot').among(true, false, 'only') ?? true,
    /** @type {boolean} */
    liveReload: field.get('liveReload').as('a boolean') ?? true,
    client: field.get('webSocketServer').value === false ? undefined : readClient(field.get('client')),
    headers: readHeaders(field.get('headers')),
    proxies: readProxies(field.get('proxy')),
    fallback: readHistory(field.get('historyApiFallback')),
    tabs: readOpen(field.get('open')),
    folders,
    watched: readWatched(field.get('watchFiles'), folders, config, context),
    output: {
      headers: readHeaders(middleware.get('headers')),
      /** @type {string | false} */
      index: index.as('a string', 'a boolean') === true ? 'index.html' : (index.value ?? 'index.html'),
      mimeTypes: Object.fromEntries(mimeTypes.keys().map((key) => [key, mimeTypes.get(key).as('a string')])),
      /** @type {string | undefined} */
      publicPath: middleware.get('publicPath').as('a string'),
      /** @type {boolean | ((file: string) => boolean) | undefined} */
      writeToDisk: middleware.get('writeToDisk').as('a boolean', 'a function'),
    },
  };
}

/** @param {Field} field */
function checkKeys(field) {
  for (const key of field.keys().filter((name) => Object.hasOwn(RENAMED, name))) {
    field.get(key).refuse(`Use devServer.${RENAMED[key]} instead.`);
  }
  field.object({
    supported: `allowedHosts client compress devMiddleware headers historyApiFallback host hot https liveReload open port
      proxy server static watchFiles webSocketServer`,
    ignored: 'bonjour inline magicHtml noInfo onListening quiet setupExitSignals stats',
    refused: 'after app before http2 ipc onAfterSetupMiddleware onBeforeSetupMiddleware setupMiddlewares',
  });
  for (const key of ['compress', 'webSocketServer']) if (field.get(key).value) field.get(key).ignore();
  const { server = 'http', https } = field.value;
  const hint = 'The development server speaks plain HTTP. Put a proxy that adds TLS in front of it.';
  if (https) field.get('https').refuse(hint);
  if ((server?.type ?? server ?? 'http') !== 'http') field.get('server').refuse(hint);
}

/**
 * @param {Field} field
 * @returns {string}
 */
function readHost(field) {
  const host = field.as('a string')?.replace(/^\[(.*)\]$/, '$1') || 'localhost';
  if (!/^local-ip(v[46])?$/.test(host)) return host;
  const families = { 'local-ipv4': ['IPv4'], 'local-ipv6': ['IPv6'] }[String(host)] ?? ['IPv4', 'IPv6'];
  const addresses = Object.values(require('node:os').networkInterfaces()).flatMap((list) => list ?? []);
  const usable = addresses.filter(({ internal, scopeid }) => !internal && !scopeid);
  return families.flatMap((wanted) => usable.filter(({ family }) => family === wanted))[0]?.address ?? 'localhost';
}

/**
 * @param {Field} field
 * @returns {number | 'auto'}
 */
function readPort(field) {
  if (!field.isPresent || field.value === 'auto') return 'auto';
  const port = field.is('a string') && /^\d+$/.test(field.value) ? Number(field.value) : field.value;
  return Number.isInteger(port) && port >= 0 && port <= 65535
    ? port
    : field.reject("a port from 0 to 65535, or 'auto'");
}

/**
 * Ports make no difference to the guard.
 * @param {string} name
 */
function readAllowedHost(name) {
  return name.toLowerCase().replace(/^\[(.*)\](:\d+)?$|^([^:]*):\d+$/, '$1$3');
}

/**
 * @param {Field} field
 * @returns {(request: http.IncomingMessage, response: http.ServerResponse) => void}
 */
function readHeaders(field) {
  const fixed = field.is('a function') ? undefined : listHeaders(field);
  return (request, response) => {
    const headers = fixed ?? listHeaders(field.with(field.value(request, response)));
    for (const [name] of headers) response.removeHeader(name);
    for (const [name, value] of headers) response.appendHeader(name, value);
  };
}

/**
 * @param {Field} field
 * @returns {Array<[string, string]>}
 */
function listHeaders(field) {
  field.as('an object', 'an array', 'a function');
  const pairs = field.is('an array')
    ? field.items().map((item) => [item.object({ supported: 'key value' }).value.key, item.value.value])
    : field.keys().map((key) => [key, field.value[key]]);
  return pairs.flatMap(([name, values]) =>
    [values].flat().map((value) => {
      try {
        http.validateHeaderName(name);
        http.validateHeaderValue(name, value);
      } catch {
        field.reject('valid HTTP headers');
      }
      return /** @type {[string, string]} */ ([name, String(value)]);
    }),
  );
}

/** @param {Field} field */
function readClient(field) {
  if (field.as('a boolean', 'an object') === false) return undefined;
  const client = (field.value === true ? field.with({}) : field).object({
    supported: 'logging overlay progress reconnect webSocketURL',
    ignored: 'webSocketTransport',
  });
  if (client.get('progress').value) client.get('progress').ignore();
  return {
    ...readOverlay(client.get('overlay')),
    settings: {
      logging: client.get('logging').among('none', 'error', 'warn', 'info', 'log', 'verbose') ?? 'info',
      reconnect: client.get('reconnect').as('a boolean', 'a number') ?? true,
      socket: readSocketUrl(client.get('webSocketURL')),
    },
  };
}

/** @param {Field} field */
function readOverlay(field) {
  const isOn = field.as('a boolean', 'an object') !== false;
  const overlay = (field.is('an object') ? field : field.with({})).object({
    supported: 'errors warnings runtimeErrors trustedTypesPolicyName',
  });
  if (overlay.get('runtimeErrors').value) overlay.get('runtimeErrors').ignore();
  /** @type {(key: string, fallback: boolean) => (diagnostic: Diagnostic) => boolean} */
  const filter = (key, fallback) => {
    const value = overlay.get(key).as('a boolean', 'a function') ?? fallback;
    return typeof value === 'function' ? value : () => value;
  };
  return { showsError: filter('errors', isOn), showsWarning: filter('warnings', false) };
}

/**
 * @param {Field} field
 * @returns {import('./messages.js').ClientSettings['socket']}
 */
function readSocketUrl(field) {
  const given = field.as('a string', 'an object') ?? {};
  if (!field.is('a string'))
    field.object({ supported: 'protocol hostname port pathname', refused: 'username password' });
  else if (!URL.canParse(given)) field.reject('a URL');
  const { protocol, hostname, port, pathname } = field.is('a string') ? new URL(given) : given;
  const parts = { protocol: protocol?.replace(/:?$/, ':'), hostname, port, pathname: pathname?.replace(/^\/?/, '/') };
  return Object.fromEntries(
    Object.entries(parts).flatMap(([key, part]) => (part == null ? [] : [[key, String(part)]])),
  );
}

module.exports = { readOptions };
