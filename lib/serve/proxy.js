// `devServer.proxy`: hands some requests to other servers.
'use strict';

const { words } = require('../field.js');
const { sendText } = require('./respond.js');

/** @typedef {import('../field.js').Field} Field */
/** @typedef {import('node:http').IncomingMessage} Request */
/** @typedef {import('node:http').ServerResponse} Response */

/** These mean the same to httpxy. */
const PASSED_ON = `agent auth autoRewrite changeOrigin cookieDomainRewrite cookiePathRewrite followRedirects headers
  hostRewrite ignorePath localAddress prependPath preserveHeaderKeyCase protocolRewrite proxyTimeout secure
  selfHandleResponse timeout toProxy xfwd`;
const EVENTS = {
  error: 'onError',
  proxyReq: 'onProxyReq',
  proxyReqWs: 'onProxyReqWs',
  proxyRes: 'onProxyRes',
  open: 'onOpen',
  close: 'onClose',
};

class ProxyRule {
  /** @type {import('httpxy', { with: { 'resolution-mode': 'import' } }).ProxyServer | undefined} */
  #server;

  /** @param {Field} field */
  constructor(field) {
    field.object({
      supported: `context path pathFilter target router pathRewrite bypass ws on ${Object.values(EVENTS).join(' ')} ${PASSED_ON}`,
      ignored: 'logLevel logProvider logger',
      refused: 'buffer ejectPlugins forward plugins ssl',
    });
    this.options = field.value;
    const filter = ['context', 'path', 'pathFilter'].map((key) => field.get(key)).find((key) => key.isPresent);
    this.filter = readFilter(filter ?? field.get('context'));
    this.rewrite = readRewrite(field.get('pathRewrite'));
    this.takesSockets = Boolean(field.get('ws').as('a boolean'));
    field.get('bypass').as('a function');
    field.get('router').as('a function', 'an object');
    const target = field.get('target');
    const isUrl = target.is('a string') ? /^(http|ws)s?:\/\//.test(target.value) && URL.canParse(target.value) : false;
    const isOptional = !target.isPresent && (this.options.router || this.options.bypass);
    if (!isUrl && !isOptional && typeof target.value !== 'object') target.reject('a URL such as http://localhost:3000');
    const on = field.get('on').object({ supported: Object.keys(EVENTS).join(' ') });
    /** @type {Record<string, any>} */
    this.listeners = {};
    for (const [event, key] of Object.entries(EVENTS)) {
      this.listeners[event] = on.get(event).as('a function') ?? field.get(key).as('a function');
    }
  }

  /** @param {Request} request */
  matches(request) {
    return this.filter(String(request.url).split('?')[0], request);
  }

  /**
   * Leaves the response alone, and gives `false`, if the request is for the development server after all.
   * @param {Request} request
   * @param {Response} response
   */
  async forward(request, response) {
    const verdict = await this.options.bypass?.(request, response, this.options);
    if (response.headersSent) return true;
    if (verdict === false) {
      sendText(response, 404, 'Not found');
      return true;
    }
    if (typeof verdict === 'string') request.url = verdict;
    const target = verdict === true || typeof verdict === 'string' ? undefined : await this.#route(request);
    if (target) await this.#connect().web(request, response, { target });
    return Boolean(target);
  }

  /**
   * @param {Request} request
   * @param {import('node:net').Socket} socket
   * @param {Buffer} head
   */
  async forwardSocket(request, socket, head) {
    const target = await this.#route(request);
    if (target && !socket.destroyed) await this.#connect().ws(request, socket, { target }, head);
    else socket.destroy();
  }

  /**
   * Gives the target, and rewrites the request's URL for it.
   * @param {Request} request
   */
  async #route(request) {
    const { router = {}, target } = this.options;
    /** @param {string} key A host, a path, or both. */
    const isRoute = (key) =>
      key.includes('/') ? `${request.headers.host}${request.url}`.includes(key) : key === request.headers.host;
    const routed =
      typeof router === 'function' ? await router(request) : router[Object.keys(router).find(isRoute) ?? ''];
    if (routed ?? target) request.url = (await this.rewrite(String(request.url), request)) ?? request.url;
    return routed ?? target;
  }

  #connect() {
    if (this.#server) return this.#server;
    const given = Object.entries(this.options).filter(([key]) => words(PASSED_ON).includes(key));
    const { createProxyServer } = require('httpxy');
    // Without an agent, no connection outlives its request.
    const server = createProxyServer({ agent: false, ...Object.fromEntries(given) });
    for (const [event, listener] of Object.entries({
      ...this.listeners,
      error: this.listeners.error ?? reportFailure,
    })) {
      if (listener) server.addListener(/** @type {'error'} */ (event), listener);
    }
    server.on('proxyReqWs', (/** @type {import('node:http').ClientRequest} */ outgoing, _, socket) => {
      socket.once('close', () => outgoing.socket?.destroy());
    });
    return (this.#server = server);
  }
}

/**
 * @param {NodeJS.ErrnoException} error
 * @param {Request} _
 * @param {Response | import('node:net').Socket} response
 */
function reportFailure(error, _, response) {
  if (!('writeHead' in response) || response.headersSent) response.destroy();
  else sendText(response, 502, `The target of devServer.proxy did not answer: ${error.message || error.code}`);
}

/**
 * @param {Field} field Prefixes, globs, or a function.
 * @returns {(pathname: string, request: Request) => boolean}
 */
function readFilter(field) {
  if (field.is('a function')) return field.value;
  const picomatch = require('picomatch');
  /** @param {string} pattern */
  const matcher = (pattern) =>
    picomatch.scan(pattern).isGlob
      ? picomatch(pattern, { dot: true })
      : (/** @type {string} */ pathname) => pathname.startsWith(pattern);
  const patterns = field.strings(['/']);
  const included = patterns.filter((pattern) => !pattern.startsWith('!')).map(matcher);
  const excluded = patterns.filter((pattern) => pattern.startsWith('!')).map((pattern) => matcher(pattern.slice(1)));
  return (pathname) =>
    (included.some((matches) => matches(pathname)) || (included.length === 0 && excluded.length > 0)) &&
    !excluded.some((matches) => matches(pathname));
}

/**
 * @param {Field} field A function, or patterns of which the first that matches is replaced.
 * @returns {(url: string, request: Request) => string | undefined | Promise<string | undefined>}
 */
function readRewrite(field) {
  if (field.is('a function')) return field.value;
  const rules = field.keys().map((source) => {
    const replacement = field.get(source).as('a string');
    try {
      return { pattern: new RegExp(source), replacement };
    } catch {
      return field.reject('an object whose keys are regular expressions');
    }
  });
  return (url) => {
    const rule = rules.find(({ pattern }) => pattern.test(url));
    return rule && url.replace(rule.pattern, rule.replacement);
  };
}

/** @param {Field} field */
function readProxies(field) {
  field.as('an array', 'an object');
  if (field.is('an array')) return field.items().map((item) => new ProxyRule(item));
  if (field.get('target').isPresent || field.get('router').isPresent) return [new ProxyRule(field)];
  return field.keys().map((key) => {
    const item = field.get(key);
    const options = item.is('a string') ? { target: item.value } : item.as('a string', 'an object');
    // As a key, `/api/*` means all that is below `/api`.
    return new ProxyRule(item.with({ context: key.replace(/(^|\/)\*$/, '') || '/', ...options }));
  });
}

module.exports = { readProxies };
