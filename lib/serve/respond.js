// Writes responses. A header that `devServer.headers` has set is left as it is.
'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { pipeline } = require('node:stream/promises');
const { contentType } = require('mime-types');
const { encodeFileName } = require('../html/markup.js');

/** @typedef {import('node:http').ServerResponse} Response */

/**
 * @param {string} fileName
 * @param {Record<string, string>} [overrides] By extension, without its dot.
 */
function typeOf(fileName, overrides = {}) {
  const extension = path.extname(fileName).slice(1);
  if (Object.hasOwn(overrides, extension)) return overrides[extension];
  return contentType(extension) || 'application/octet-stream';
}

/**
 * @param {Response} response
 * @param {number} status
 * @param {string} type
 * @param {number} length
 */
function begin(response, status, type, length) {
  if (!response.hasHeader('Content-Type')) response.setHeader('Content-Type', type);
  if (!response.hasHeader('Cache-Control')) response.setHeader('Cache-Control', 'no-cache');
  response.writeHead(status, { 'Content-Length': length });
}

/**
 * @param {Response} response
 * @param {number} status
 * @param {string} text
 */
function sendText(response, status, text, type = 'text/plain; charset=utf-8') {
  response.setHeader('Content-Type', type).setHeader('X-Content-Type-Options', 'nosniff');
  begin(response, status, type, Buffer.byteLength(text));
  response.end(text);
}

/**
 * Keeps the query.
 * @param {Response} response
 * @param {string} pathname
 */
function redirect(response, pathname) {
  response.setHeader('Location', encodeFileName(pathname) + (/\?.*/.exec(response.req.url ?? '')?.[0] ?? ''));
  sendText(response, 302, '');
}

/**
 * Sends the headers for the bytes that the request asks for, and gives their span if they are to follow.
 * @param {Response} response
 * @param {string} type
 * @param {number} size
 */
function beginContent(response, type, size) {
  const { headers, method } = response.req;
  // There are no validators for an If-Range to match. Several ranges at once get the whole file too.
  const [, first, last] = (!headers['if-range'] && /^bytes=(\d*)-(\d*)$/.exec(headers.range ?? '')) || [];
  const isPartial = Boolean(first || last);
  const start = !isPartial ? 0 : first ? Number(first) : Math.max(0, size - Number(last));
  const end = first && last ? Math.min(Number(last) + 1, size) : size;
  response.setHeader('Accept-Ranges', 'bytes');
  if (isPartial) response.setHeader('Content-Range', `bytes ${start < end ? `${start}-${end - 1}` : '*'}/${size}`);
  begin(response, !isPartial ? 200 : start < end ? 206 : 416, type, Math.max(0, end - start));
  if (start < end && method !== 'HEAD') return { start, end };
  response.end();
  return undefined;
}

/**
 * @param {Response} response
 * @param {string} type
 * @param {string | Uint8Array} content
 */
function sendContent(response, type, content) {
  const bytes = typeof content === 'string' ? Buffer.from(content) : content;
  const span = beginContent(response, type, bytes.length);
  if (span) response.end(bytes.subarray(span.start, span.end));
}

/**
 * @param {Response} response
 * @param {string} type
 * @param {string} file
 */
async function sendFile(response, type, file) {
  const handle = await fs.promises.open(file);
  try {
    const span = beginContent(response, type, (await handle.stat()).size);
    if (span) await pipeline(handle.createReadStream({ start: span.start, end: span.end - 1 }), response);
  } finally {
    await handle.close();
  }
}

module.exports = { redirect, sendContent, sendFile, sendText, typeOf };
