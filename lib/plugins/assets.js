// Assets in Rollup's `bundle` object.
'use strict';

const { BundleError } = require('../errors.js');

/**
 * Rollup's `OutputAsset`, but for its `fileName`.
 * @param {any} file
 */
function describeAsset({ name, originalFileName = null, source, needsCodeReference = false }) {
  const [names, originalFileNames] = [name ? [name] : [], originalFileName ? [originalFileName] : []];
  return { type: 'asset', name, names, originalFileName, originalFileNames, source, needsCodeReference };
}

/**
 * Adds or replaces a file. Rollup's `emitFile` would refuse a name outside `output.path`, which webpack allows.
 * @param {Record<string, any>} bundle
 * @param {string} fileName
 * @param {string | Uint8Array} source
 */
function putAsset(bundle, fileName, source) {
  bundle[fileName] = { fileName, ...describeAsset({ source }) };
}

/**
 * Adds a file. The same content may be added twice under one name.
 * @param {Record<string, any>} bundle
 * @param {string} fileName
 * @param {string | Uint8Array} source
 */
function addAsset(bundle, fileName, source) {
  if (!Object.hasOwn(bundle, fileName)) {
    putAsset(bundle, fileName, source);
  } else if (!Buffer.from(bundle[fileName].source ?? bundle[fileName].code).equals(Buffer.from(source))) {
    throw new BundleError([
      { code: 'OUTPUT_CONFLICT', message: `Two different files would be written to ${fileName}` },
    ]);
  }
}

module.exports = { addAsset, describeAsset, putAsset };
