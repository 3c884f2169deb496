// `devServer.historyApiFallback`: the page for a path that only the app's router knows.
'use strict';

/**
 * @param {import('../field.js').Field} field
 * @returns {(request: import('node:http').IncomingMessage, mount: string) => string[]} Gives the URLs to try.
 */
function readHistory(field) {
  if (!field.as('a boolean', 'an object')) return () => [];
  const options = field.value === true ? field.with({}) : field;
  options.object({ supported: 'index rewrites disableDotRule htmlAcceptHeaders', ignored: 'verbose logger' });
  const index = options.get('index').as('a string');
  const allowsDots = options.get('disableDotRule').as('a boolean');
  const pageTypes = options.get('htmlAcceptHeaders').strings(['text/html', '*/*']);
  const rewrites = options
    .get('rewrites')
    .items()
    .map((item) => {
      const [from, to] = [item.object({ supported: 'from to' }).get('from'), item.get('to')];
      if (!from.isPresent || !to.isPresent) item.reject('an object with from and to');
      return { from: from.as('a regular expression', 'a string'), to: to.as('a string', 'a function') };
    });

  return (request, mount) => {
    const { accept = '' } = request.headers;
    if (accept.startsWith('application/json') || !pageTypes.some((type) => accept.includes(type))) return [];
    const parsedUrl = parseUrl(request.url ?? '');
    for (const { from, to } of rewrites) {
      const match = parsedUrl.pathname.match(from);
      if (match) return [rooted(typeof to === 'function' ? to({ parsedUrl, match, request }) : to)];
    }
    if (!allowsDots && /\.[^/]*$/.test(parsedUrl.pathname)) return [];
    return index === undefined ? ['/index.html', `${encodeURI(mount)}index.html`] : [rooted(index)];
  };
}

/** @param {unknown} url */
function rooted(url) {
  return String(url).replace(/^\.?\/?/, '/');
}

/**
 * In the shape of Node's `url.parse`, which the functions of `rewrites` expect.
 * @param {string} url
 */
function parseUrl(url) {
  const [pathname] = url.split('?');
  const search = url.slice(pathname.length) || null;
  return { pathname, search, query: search?.slice(1) ?? null, path: url, href: url };
}

module.exports = { readHistory };
