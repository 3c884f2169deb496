// How a file's bytes are to be read as text.
'use strict';

/**
 * UTF-8, unless a byte-order mark says otherwise.
 * @param {Buffer} bytes
 */
function encodingOf(bytes) {
  return { fffe: 'utf-16le', feff: 'utf-16be' }[bytes.toString('hex', 0, 2)] ?? 'utf-8';
}

module.exports = { encodingOf };
