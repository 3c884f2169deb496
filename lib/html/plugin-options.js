// The options of HtmlWebpackPlugin.
'use strict';

const { invalid } = require('../config.js');

const NAME = 'HtmlWebpackPlugin';
const VIEWPORT = 'width=device-width, initial-scale=1';

const DEFAULTS = {
  template: 'auto',
  templateContent: false,
  filename: 'index.html',
  title: 'Webpack App',
  publicPath: 'auto',
  hash: false,
  scriptLoading: 'defer',
  favicon: false,
  minify: 'auto',
  chunks: 'all',
  excludeChunks: [],
  chunksSortMode: 'auto',
  meta: {},
  base: false,
  xhtml: false,
};

/** @type {Record<string, import('./markup.js').Attributes>} */
const SCRIPT_ATTRIBUTES = {
  blocking: {},
  defer: { defer: true },
  module: { type: 'module' },
  'systemjs-module': { type: 'systemjs-module' },
};

/**
 * Any other key is for the template to read.
 * @param {any} plugin
 */
function readOptions(plugin) {
  const given = Object.entries(plugin.options ?? plugin.userOptions).filter(([, value]) => value !== undefined);
  /** @type {any} */
  const options = { ...DEFAULTS, ...Object.fromEntries(given) };
  // The original's default, which expects webpack's compilation.
  if (options.templateParameters?.name === 'templateParametersGenerator') delete options.templateParameters;
  if (options.template === 'auto' && options.templateContent === false && options.meta) {
    options.meta = { ...options.meta, viewport: options.meta.viewport ?? VIEWPORT };
  }
  options.inject ??= options.scriptLoading === 'blocking' ? 'body' : 'head';

  /** @type {(key: string, accepted: string, isValid: boolean) => void} */
  const check = (key, accepted, isValid) => {
    if (!isValid) throw invalid(`${key} of ${NAME}`, accepted, options[key]);
  };
  const { template, filename, scriptLoading, chunks, excludeChunks, chunksSortMode: sort } = options;
  check('template', 'a path', typeof template === 'string');
  check('filename', 'a name or a function', /^(string|function)$/.test(typeof filename) && filename !== '');
  check('inject', "true, false, 'head' or 'body'", [true, false, 'head', 'body'].includes(options.inject));
  check('scriptLoading', Object.keys(SCRIPT_ATTRIBUTES).join(' or '), Object.hasOwn(SCRIPT_ATTRIBUTES, scriptLoading));
  check('chunks', "'all' or an array of entry names", typeof chunks === 'string' || Array.isArray(chunks));
  check('excludeChunks', 'an array of entry names', Array.isArray(excludeChunks));
  check(
    'chunksSortMode',
    "'auto', 'manual' or a function",
    typeof sort === 'function' || /^(auto|none|manual)$/.test(sort),
  );
  return options;
}

module.exports = { NAME, SCRIPT_ATTRIBUTES, readOptions };
