// The paths of URLs.
'use strict';

/**
 * Decoded, without the query. Nothing for one that is malformed, or could lead out of a folder on any system.
 * @param {string} url As a request gives it.
 */
function safePathOf(url) {
  try {
    const pathname = decodeURIComponent(url.split(/[?#]/)[0]);
    const isSafe = pathname.startsWith('/') && !pathname.includes('\0') && !/\\|\/\.\.?(\/|$)/.test(pathname);
    return isSafe ? pathname.replace(/\/{2,}/g, '/') : undefined;
  } catch {
    return undefined;
  }
}

/**
 * Where files are served for a public path: `https://cdn.example/app` → `/app/`.
 * @param {string | null} publicPath
 */
function mountOf(publicPath) {
  const url = publicPath === null || publicPath === 'auto' ? '/' : publicPath;
  const pathname = URL.canParse(url, 'http://host') ? safePathOf(new URL(url, 'http://host').pathname) : undefined;
  return (pathname ?? '').replace(/\/?$/, '/');
}

module.exports = { mountOf, safePathOf };
