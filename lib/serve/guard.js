// Keeps other sites, open in the same browser, from reading the project's code or using its proxies.
'use strict';

const net = require('node:net');

/**
 * Without brackets. Nothing for text that is no URL, such as the origin `null`.
 * @param {string | undefined} url
 */
function hostnameOf(url = '') {
  return URL.canParse(url) ? new URL(url).hostname.replace(/^\[|\]$/g, '') : undefined;
}

/** @param {string} hostname */
function isLoopback(hostname) {
  return /(^|\.)localhost$|^::1$/.test(hostname) || (net.isIPv4(hostname) && hostname.startsWith('127.'));
}

/** @param {string} host */
function isWildcard(host) {
  return host === '0.0.0.0' || host === '::';
}

/**
 * @param {string} host What the server listens on.
 * @param {string[]} allowedHosts Lower case.
 * @returns {(request: import('node:http').IncomingMessage) => string | undefined} Gives why a request is refused.
 */
function createGuard(host, allowedHosts) {
  if (allowedHosts.includes('all')) return () => undefined;
  const names = isWildcard(host) ? allowedHosts : [host.toLowerCase(), ...allowedHosts];
  /** @param {string | undefined} hostname */
  const isTrusted = (hostname) =>
    hostname !== undefined &&
    (isLoopback(hostname) ||
      names.some((name) => (name.startsWith('.') ? `.${hostname}`.endsWith(name) : hostname === name)));

  return ({ headers }) => {
    const own = /^[\w.:[\]-]+$/.test(headers.host ?? '') ? hostnameOf(`http://${headers.host}`) : undefined;
    // A foreign name may have been pointed at this machine. An address cannot be.
    const isOwnAddress = own !== undefined && net.isIP(own) !== 0 && !isLoopback(host);
    if (!isTrusted(own) && !isOwnAddress) return 'Host';

    /** @param {string | undefined} url */
    const isWelcome = (url) => hostnameOf(url) === own || isTrusted(hostnameOf(url));
    if (headers.origin !== undefined) return isWelcome(headers.origin) ? undefined : 'Origin';
    // A `<script>` sends no Origin, and could still read the modules that it has loaded.
    const isEmbedded = headers['sec-fetch-site'] === 'cross-site' && headers['sec-fetch-mode'] !== 'navigate';
    return isEmbedded && !isWelcome(headers.referer) ? 'Referer' : undefined;
  };
}

module.exports = { createGuard, isWildcard };
