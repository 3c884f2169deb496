// `devMiddleware.writeToDisk`. The build does not write these itself, as they must hold the client.
'use strict';

const fs = require('node:fs');
const path = require('node:path');
const { BundleError } = require('../errors.js');
const { realPath, statOf } = require('../files.js');

/**
 * Leaves a file alone if it has that content.
 * @param {Map<string, string | Uint8Array>} contents By absolute path.
 * @param {Set<string>} inputs
 */
function writeFiles(contents, inputs) {
  for (const file of contents.keys()) {
    if (!inputs.has(file) && !inputs.has(realPath(file))) continue;
    const message = 'An output file would overwrite this input';
    throw new BundleError([{ code: 'OUTPUT_CONFLICT', message, file, hint: 'Choose another output.path.' }]);
  }
  for (const [file, content] of contents) {
    const bytes = Buffer.from(content);
    try {
      if (statOf(file)?.size === bytes.length && bytes.equals(fs.readFileSync(file))) continue;
      fs.mkdirSync(path.dirname(file), { recursive: true });
      fs.writeFileSync(file, bytes);
    } catch (/** @type {any} */ cause) {
      throw new BundleError([{ code: 'WRITE_FAILED', message: `Cannot write: ${cause.message}`, file }], { cause });
    }
  }
}

module.exports = { writeFiles };
