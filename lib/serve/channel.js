// Tells the open pages what has changed.
'use strict';

const { WebSocketServer } = require('ws');

/** @typedef {import('./messages.js').Problem} Problem */

class Channel {
  #sockets = new WebSocketServer({ noServer: true, maxPayload: 1024 });
  /** Versions differ from those of any earlier server, so that a page notices a restart. */
  #epoch = Math.random().toString(36).slice(2, 10);
  #changes = 0;
  /** The version of the pages that have followed every change. */
  latest = `${this.#epoch}-0`;
  /** That of the files. It is behind from a hot update until the end of its build. */
  version = this.latest;
  /** @type {Problem[]} */
  #problems = [];
  #isBroken = false;

  /** The version that the next change will make. */
  get next() {
    return `${this.#epoch}-${this.#changes + 1}`;
  }

  /**
   * @param {import('node:http').IncomingMessage} request
   * @param {import('node:stream').Duplex} socket
   * @param {Buffer} head
   */
  accept(request, socket, head) {
    this.#sockets.handleUpgrade(request, socket, head, (page) => {
      page.on('error', () => page.terminate());
      page.send(JSON.stringify(this.#status()));
    });
  }

  /**
   * For a change that the files will have when the build ends.
   * @param {import('./messages.js').Change} change
   */
  announce(change) {
    const from = this.latest;
    this.latest = this.next;
    this.#changes++;
    this.#broadcast({ type: 'change', from, to: this.latest, ...change });
  }

  /**
   * For a change that no build is concerned with.
   * @param {string} reason
   */
  reload(reason) {
    const isCurrent = this.version === this.latest;
    this.announce({ reload: reason });
    if (isCurrent) this.version = this.latest;
  }

  /**
   * @param {boolean} isGood
   * @param {Problem[]} problems
   */
  endBuild(isGood, problems) {
    if (isGood) this.version = this.latest;
    this.#isBroken = !isGood;
    this.#problems = problems;
    this.#broadcast(this.#status());
  }

  /** @returns {import('./messages.js').StatusMessage} */
  #status() {
    return { type: 'status', version: this.#isBroken ? undefined : this.version, problems: this.#problems };
  }

  /** @param {import('./messages.js').Message} message */
  #broadcast(message) {
    if (this.#sockets.clients.size === 0) return;
    const json = JSON.stringify(message);
    for (const page of this.#sockets.clients) page.send(json);
  }

  close() {
    for (const page of this.#sockets.clients) page.terminate();
    this.#sockets.close();
  }
}

module.exports = { Channel };
