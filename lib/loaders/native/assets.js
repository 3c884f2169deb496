// file-loader, url-loader and raw-loader, as asset modules.
'use strict';

const { words } = require('../../field.js');
const { HASH_PLACEHOLDER, asFolder, present } = require('../module-types.js');
const { NeedsRealLoader, nameOf, optionsOf } = require('./index.js');

/** @typedef {import('../../field.js').Field} Field */
/** @typedef {(options: Field, setting: import('./index.js').Setting) => Omit<import('./index.js').Served, 'count'>} Serve */

const FILE_KEYS = 'name outputPath publicPath postTransformPublicPath context emitFile regExp esModule';
const URL_KEYS = 'limit encoding mimetype generator fallback';

/** @param {Field} options */
const isEsModule = (options) => options.get('esModule').as('a boolean') ?? true;

/** @type {Serve} */
function fileLoader(options, { module }) {
  // The real loader lets unknown options pass.
  for (const key of options.keys()) if (!words(FILE_KEYS).includes(key)) options.get(key).ignore();
  for (const key of ['outputPath', 'publicPath', 'postTransformPublicPath']) {
    if (options.get(key).is('a function')) throw new NeedsRealLoader(options.get(key));
  }
  if (options.get('regExp').isPresent) throw new NeedsRealLoader(options.get('regExp'));
  const name = options.get('name').as('a string', 'a function') ?? '[contenthash].[ext]';
  if (typeof name === 'string' && name.includes('[emoji')) throw new NeedsRealLoader(options.get('name'));

  // Here `[ext]` has no dot, and a hash is 32 digits long.
  /** @param {string} template */
  const translate = (template) =>
    template
      .replace(HASH_PLACEHOLDER, (_, length = 32) => `[hash:${Math.min(length, 32)}]`)
      .replace(/(\.?)\[ext\]/g, (_, dot) => (dot ? '[ext]' : module.extension.slice(1)));
  /** @param {{ module: { resource: string } }} data */
  const nameFile = ({ module: { resource } }) => {
    const [file, query] = resource.split(/(?=\?)/);
    return translate(name(file, query));
  };
  const asset = present({
    filename: typeof name === 'string' ? translate(name) : nameFile,
    context: options.get('context').as('a string'),
    outputPath: asFolder(options.get('outputPath').as('a string')),
    publicPath: asFolder(options.get('publicPath').as('a string') || undefined),
    emit: options.get('emitFile').as('a boolean'),
    esModule: isEsModule(options),
  });
  return { type: 'asset/resource', asset };
}

/** @type {Serve} */
function urlLoader(options, setting) {
  const [limit, encoding, mimetype, generator, fallback] = words(URL_KEYS).map((key) => options.get(key));
  if (encoding.isPresent && encoding.value !== true && encoding.value !== 'base64') throw new NeedsRealLoader(encoding);
  if (mimetype.as('a string', 'a boolean') === false) throw new NeedsRealLoader(mimetype);
  // Only a generator that takes the content alone: the MIME type is not known here.
  if (generator.as('a function')?.length > 1) throw new NeedsRealLoader(generator);

  const passedOn = options.keys().filter((key) => !words(URL_KEYS).includes(key));
  const fileOptions = {
    ...Object.fromEntries(passedOn.map((key) => [key, options.value[key]])),
    ...readFallback(fallback),
  };
  const largest = limit.as('a number', 'a string', 'a boolean') ?? true;
  const inlineUpTo = typeof largest === 'boolean' ? (largest ? Infinity : -1) : Number.parseFloat(largest);
  if (Number.isNaN(inlineUpTo)) limit.reject('a number of bytes, or a boolean');
  const type = inlineUpTo === Infinity ? 'asset/inline' : inlineUpTo < 0 ? 'asset/resource' : 'asset';
  const asset = present({
    ...fileLoader(options.with(fileOptions), setting).asset,
    inlineUpTo: type === 'asset' ? Math.floor(inlineUpTo) : undefined,
    mimeType: mimetype.is('a string') ? mimetype.value : undefined,
    dataUrl: generator.value && ((/** @type {string} */ base64) => generator.value(Buffer.from(base64, 'base64'))),
  });
  return { type, asset };
}

/**
 * The options of a fallback that is file-loader.
 * @param {Field} fallback
 */
function readFallback(fallback) {
  const value = fallback.as('a string', 'an object') ?? 'file-loader';
  const [request, query] = String(value.loader ?? value).split('?');
  if (nameOf(request) !== 'file-loader') throw new NeedsRealLoader(fallback);
  return optionsOf({ options: fallback.with(query ?? value.options) }).value;
}

/** @type {Serve} */
function rawLoader(options) {
  return { type: 'asset/source', asset: { esModule: isEsModule(options.object({ supported: 'esModule' })) } };
}

module.exports = { 'file-loader': fileLoader, 'url-loader': urlLoader, 'raw-loader': rawLoader };
