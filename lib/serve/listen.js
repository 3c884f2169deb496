// Opens the port.
'use strict';

const { once } = require('node:events');
const http = require('node:http');
const net = require('node:net');
const { BundleError } = require('../errors.js');
const { isWildcard } = require('./guard.js');

const FIRST_PORT = 8080;
const MOST_TRIES = 100;

/** @typedef {(request: http.IncomingMessage, socket: net.Socket, head: Buffer) => void} OnUpgrade */

class Listener {
  /** @type {http.Server[]} */
  #servers = [];
  /**
   * A server forgets a connection once it is upgraded.
   * @type {Set<net.Socket>}
   */
  #sockets = new Set();

  /**
   * @param {http.RequestListener} onRequest
   * @param {OnUpgrade} onUpgrade
   */
  constructor(onRequest, onUpgrade) {
    this.onRequest = onRequest;
    this.onUpgrade = onUpgrade;
  }

  /**
   * @param {string} host
   * @param {number | 'auto'} wanted
   * @returns {Promise<string>} The server's URL.
   */
  async listen(host, wanted) {
    for (let tries = 0; ; tries++) {
      try {
        const port = await this.#bind(host, wanted === 'auto' ? FIRST_PORT + tries : wanted);
        // A browser may take either address for `localhost`, so neither may be another program's.
        if (host === 'localhost') await this.#bind('::1', port).catch(rethrowIfTaken);
        return `http://${isWildcard(host) ? 'localhost' : net.isIPv6(host) ? `[${host}]` : host}:${port}/`;
      } catch (/** @type {any} */ error) {
        await this.close();
        const mayMove = wanted === 'auto' || wanted === 0;
        if (!mayMove || error.code !== 'EADDRINUSE' || tries === MOST_TRIES) throw failure(error, host);
      }
    }
  }

  /**
   * @param {string} host
   * @param {number} port
   */
  async #bind(host, port) {
    const server = http.createServer(this.onRequest);
    server.on('upgrade', (request, /** @type {net.Socket} */ socket, head) => {
      if (request.headers.upgrade?.toLowerCase() === 'websocket') return this.onUpgrade(request, socket, head);
      // Some clients offer HTTP/2 with every request. Node has let go of the connection, so it is handed back.
      socket.unshift(Buffer.concat([withoutUpgrade(request), head]));
      server.emit('connection', socket);
    });
    server.on('connection', (socket) => {
      if (this.#sockets.has(socket)) return;
      this.#sockets.add(socket);
      socket.once('close', () => this.#sockets.delete(socket));
    });
    await once(server.listen(port, host === 'localhost' ? '127.0.0.1' : host), 'listening');
    this.#servers.push(server);
    return /** @type {net.AddressInfo} */ (server.address()).port;
  }

  async close() {
    const closed = this.#servers.splice(0).map((server) => once(server.close(), 'close'));
    for (const socket of this.#sockets) socket.destroy();
    await Promise.all(closed);
  }
}

/**
 * The request's line and headers, as they would have been sent with no offer of another protocol.
 * @param {http.IncomingMessage} request
 */
function withoutUpgrade({ method, url, httpVersion, rawHeaders }) {
  const lines = rawHeaders.flatMap((name, index) =>
    index % 2 === 1 || name.toLowerCase() === 'upgrade' ? [] : `${name}: ${rawHeaders[index + 1]}\r\n`,
  );
  return Buffer.from(`${method} ${url} HTTP/${httpVersion}\r\n${lines.join('')}\r\n`, 'latin1');
}

/**
 * Any other error means that the machine has no IPv6.
 * @param {NodeJS.ErrnoException} error
 */
function rethrowIfTaken(error) {
  if (error.code === 'EADDRINUSE') throw error;
}

/**
 * @param {any} cause
 * @param {string} host
 */
function failure(cause, host) {
  const isTaken = cause.code === 'EADDRINUSE';
  const message = isTaken
    ? `Port ${cause.port} of ${host} is already in use (EADDRINUSE)`
    : `Cannot listen on ${host}: ${cause.message}`;
  const hint = isTaken
    ? "Stop the program that has it, or set devServer.port to another port or to 'auto'."
    : 'Check devServer.host and devServer.port.';
  return new BundleError([{ code: 'LISTEN_FAILED', message, hint }], { cause });
}

module.exports = { Listener };
