// Answers requests: from the output, a proxy, a static folder or the history fallback, in that order.
'use strict';

const { encodeFileName } = require('../html/markup.js');
const { createGuard } = require('./guard.js');
const { safePathOf } = require('./paths.js');
const { failurePage } = require('./problems.js');
const { redirect, sendContent, sendFile, sendText, typeOf } = require('./respond.js');
const { findStatic } = require('./static.js');

/** @typedef {import('node:http').IncomingMessage} Request */
/** @typedef {import('node:http').ServerResponse} Response */

/** The client alone, for a page that loads no entry. */
const CLIENT_PATH = '/__rsbundle/client.js';
const [HTML, SCRIPT] = [typeOf('page.html'), typeOf('script.js')];

class Router {
  /**
   * @param {import('./options.js').Options} options
   * @param {import('./site.js').Site} site
   */
  constructor(options, site) {
    this.options = options;
    this.site = site;
    this.guard = createGuard(options.host, options.allowedHosts);
  }

  /**
   * @param {Request} request
   * @param {Response} response
   */
  async answer(request, response) {
    try {
      const foreign = this.guard(request);
      if (foreign)
        sendText(response, 403, `Invalid ${foreign} header. To allow it, add its host to devServer.allowedHosts.`);
      else await this.#route(request, response);
    } catch (/** @type {any} */ error) {
      if (response.headersSent) response.destroy();
      else sendText(response, 500, `The development server failed: ${error?.message ?? error}`);
    }
  }

  /**
   * @param {Request} request
   * @param {import('node:net').Socket} socket
   * @param {Buffer} head
   */
  upgrade(request, socket, head) {
    socket.on('error', () => socket.destroy());
    /** @param {string} status */
    const refuse = (status) =>
      socket.end(`HTTP/1.1 ${status}\r\nConnection: close\r\nContent-Length: 0\r\n\r\n`, () => socket.destroy());
    if (this.guard(request)) return void refuse('403 Forbidden');
    if (request.url?.split('?')[0] === this.site.socketPath) return this.site.channel.accept(request, socket, head);
    const forward = async () => {
      const proxy = this.options.proxies.find((rule) => rule.takesSockets && rule.matches(request));
      await (proxy ? proxy.forwardSocket(request, socket, head) : refuse('404 Not Found'));
    };
    forward().catch(() => socket.destroy());
  }

  /**
   * @param {Request} request
   * @param {Response} response
   */
  async #route(request, response) {
    const { options, site } = this;
    options.headers(request, response);
    if (!request.url?.startsWith('/')) return sendText(response, 400, 'Bad path');
    const isRead = request.method === 'GET' || request.method === 'HEAD';
    if (isRead) await site.whenIdle();
    if (isRead && this.#sendOutput(request.url, response)) return;
    for (const proxy of options.proxies) {
      if (proxy.matches(request) && (await proxy.forward(request, response))) return;
    }
    if (!isRead) {
      response.setHeader('Allow', 'GET, HEAD, OPTIONS');
      return request.method === 'OPTIONS' ? sendText(response, 200, '') : sendText(response, 405, 'Method not allowed');
    }

    // A proxy's `bypass` may have changed the URL.
    const pathname = safePathOf(request.url);
    if (pathname === undefined) return sendText(response, 400, 'Bad path');
    if (await this.#sendAny(request.url, response)) return;
    for (const url of options.fallback(request, site.output?.mount ?? '/')) {
      if (await this.#sendAny(url, response)) return;
    }
    this.#sendMissing(pathname, response);
  }

  /**
   * @param {string} url
   * @param {Response} response
   * @returns {Promise<boolean>} Whether there is such a file.
   */
  async #sendAny(url, response) {
    if (this.#sendOutput(url, response)) return true;
    const pathname = safePathOf(url);
    const found = pathname && findStatic(this.options.folders, pathname);
    if (!found) return false;
    if (found.needsSlash) {
      redirect(response, `${pathname}/`);
      return true;
    }
    const type = typeOf(found.file);
    this.site.requested.add(found.file);
    this.#stamp(response, type);
    found.folder.setHeaders?.(response, found.file, found.stats);
    await sendFile(response, type, found.file);
    return true;
  }

  /**
   * @param {string} url
   * @param {Response} response
   * @returns {boolean} Whether there is such a file.
   */
  #sendOutput(url, response) {
    const { site } = this;
    const { index, mimeTypes, headers } = this.options.output;
    const request = response.req;
    const prelude = () => site.prelude(String(request.headers.host));
    const asked = safePathOf(url) ?? '';
    if (asked === CLIENT_PATH && site.hasClient) {
      sendContent(response, SCRIPT, prelude());
      return true;
    }
    const pathname = asked.endsWith('/') && index ? asked + index : asked;
    const file = site.output?.files.get(pathname);
    let content = file && site.contentOf(file, prelude);
    if (!file || content == null) {
      const isFolder = Boolean(asked && index && site.output?.files.has(`${asked}/${index}`));
      if (isFolder) redirect(response, `${asked}/`);
      return isFolder;
    }
    if (file.kind === 'page' && wantsPage(request) && !this.#loadsEntry(content)) {
      content = Buffer.concat([Buffer.from(content), Buffer.from(this.#clientTag())]);
    }
    const type = typeOf(file.fileName, mimeTypes);
    site.requested.add(pathname);
    this.#stamp(response, type);
    headers(request, response);
    sendContent(response, type, content);
    return true;
  }

  /**
   * @param {string} pathname
   * @param {Response} response
   */
  #sendMissing(pathname, response) {
    const { site } = this;
    const { output, errors } = site;
    const request = response.req;
    if (output && pathname === '/' && output.files.has(output.mount + this.options.output.index)) {
      return redirect(response, output.mount);
    }
    // Until there is an output, anything may be part of it. What stands in shows the errors, and reloads after the fix.
    if (!output && site.hasClient && /\.[cm]?js$/.test(pathname)) {
      return sendText(response, 200, site.prelude(String(request.headers.host)), SCRIPT);
    }
    if (!output && (wantsPage(request) || /\/$|\.html?$/.test(pathname))) {
      return sendText(response, 500, failurePage(errors) + this.#clientTag(), HTML);
    }
    sendText(response, 404, 'Not found');
  }

  /** @param {string | Uint8Array} page */
  #loadsEntry(page) {
    const html = Buffer.from(page).toString();
    return [...(this.site.output?.files.values() ?? [])].some(
      ({ isEntry, fileName }) => isEntry && html.includes(encodeFileName(fileName)),
    );
  }

  #clientTag() {
    return this.site.hasClient ? `<script src="${CLIENT_PATH}"></script>\n` : '';
  }

  /**
   * Lets the client learn which version a page is from.
   * @param {Response} response
   * @param {string} type
   */
  #stamp(response, type) {
    if (type === HTML) response.appendHeader('Server-Timing', `rsbundle;desc="${this.site.channel.version}"`);
  }
}

/** @param {Request} request */
function wantsPage({ headers }) {
  return Boolean(headers.accept?.includes('text/html'));
}

module.exports = { Router };
