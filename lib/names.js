// Hashes and templates, for the names of files.
'use strict';

const path = require('node:path');

/**
 * @param {Iterable<string | Uint8Array>} contents
 * @param {number} [length] In hexadecimal digits, of which there are 64.
 */
function hashOf(contents, length = 20) {
  const hash = require('node:crypto').createHash('sha256');
  for (const content of contents) hash.update(content);
  return hash.digest('hex').slice(0, length);
}

/**
 * Fills in `[name]` or `[contenthash:8]`, and leaves what `values` lacks. A function is called only if it is needed.
 * @param {string} template
 * @param {Record<string, string | (() => string)>} values
 */
function fillTemplate(template, values) {
  return template.replace(/\[(\w+)(?::(\d+))?\]/g, (placeholder, key, length) => {
    if (!Object.hasOwn(values, key)) return placeholder;
    const value = values[key];
    return (typeof value === 'function' ? value() : value).slice(0, length && Number(length));
  });
}

/**
 * The placeholders that describe a file.
 * @param {string} file Relative, with forward slashes.
 */
function placeholdersOf(file) {
  const { dir, base, name, ext } = path.posix.parse(file);
  return { file, path: dir && `${dir}/`, base, name, ext, query: '', fragment: '' };
}

module.exports = { fillTemplate, hashOf, placeholdersOf };
