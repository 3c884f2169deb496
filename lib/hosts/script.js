// Bundles the script of a `?bundle` or `?bundle-url` import.
'use strict';

const path = require('node:path');
const { BundleError } = require('../errors.js');
const { relativeName, withoutQuery } = require('../paths.js');
const { compareText } = require('../text.js');
const { nameOf, toId, toRequest } = require('./ids.js');
const { inlineMapComment } = require('./maps.js');
const { mergeConfigs } = require('./options.js');
const { bundleFor } = require('./report.js');
const { findScript } = require('./requests.js');
const { Resolver } = require('./resolve.js');

/** @typedef {import('./host.js').Request} Request */
/** @typedef {import('../../index.js').OutputFile} OutputFile */

/**
 * @typedef {object} Script
 * @property {string} fileName
 * @property {string} code
 * @property {string | null} map
 * @property {OutputFile[]} companions Chunks and assets, named relative to the script.
 */

const ASSET = /\.(a?png|jpe?g|gif|webp|avif|svg|ico|bmp|woff2?|[ot]tf|eot|mp[34]|webm|ogg|wav|flac|pdf)$/i;
const INJECT_STYLES = {
  test: /\.css$/i,
  resourceQuery: { not: /\b(raw|url|inline)\b/ },
  use: ['style-loader', 'css-loader'],
};
const INLINE_ASSETS = [
  { test: ASSET, resourceQuery: { not: /\braw\b/ }, type: 'asset/inline' },
  { dependency: 'url', type: 'asset/inline' },
];

/**
 * @param {import('./host.js').Host} host
 * @param {Request} request
 * @param {Request[]} parents The scripts that import this one, outermost first.
 * @returns {Promise<Script>}
 */
async function bundleScript(host, request, parents = []) {
  const config = host.configs.script;
  const resolver = new Resolver(host, 'script');
  /** @type {OutputFile[]} */
  const adopted = [];

  /** @param {Request} inner */
  async function loadInnerScript(inner) {
    const chain = [...parents, request];
    refuseImpossible(inner, chain, config.context);
    const script = await bundleScript(host, inner, chain);
    const own = inner.kind === 'url' ? [toChunk(script)] : [];
    adopted.push(...own, ...script.companions);
    if (inner.kind === 'text') return `export default ${JSON.stringify(script.code)};`;
    return `export default __webpack_public_path__ + ${JSON.stringify(encodeURI(script.fileName))};`;
  }

  /** @type {import('../../index.js').Config} */
  const callbacks = {
    async resolveId(specifier, importer, { kind }) {
      if (kind === 'entry') return request.file;
      const inner = await findScript(host, specifier, importer);
      if (inner) return toId(inner, config.context);
      const found = await resolver.byHost(specifier, importer, kind);
      // A script runs apart from the host's output, so it cannot share its externals.
      return found?.external ? null : found?.id;
    },
    load(id) {
      const inner = toRequest(id, config.context);
      return inner ? loadInnerScript(inner) : resolver.load(id);
    },
  };

  const output = { filename: '[name]-[contenthash:8].js', chunkFilename: '[name]-[contenthash:8].js' };
  const entry = { [nameOf(request)]: './script' };
  const merged = mergeConfigs({ entry, output }, config, packagingOf(config, request.kind));
  const { files } = await bundleFor(host, { ...merged, ...callbacks });
  const [main, ...companions] = /** @type {[import('../../index.js').OutputChunk, ...OutputFile[]]} */ (files);
  const all = [...companions, ...adopted.sort((a, b) => compareText(a.fileName, b.fileName))];
  const lost = request.kind === 'text' && parents.length === 0 && all[0];
  if (lost) {
    const message = `${labelOf(request, config.context)} is bundled as text, so ${lost.fileName}, which it needs, is left out. Use ?bundle-url.`;
    host.warn({ message, pluginCode: 'PLUGIN_WARNING' });
  }
  return { fileName: main.fileName, code: main.code, map: main.map, companions: all };
}

/**
 * No page links a script's stylesheet, and text has no URL that other files could be found from.
 * @param {any} config
 * @param {Request['kind']} kind
 */
function packagingOf({ module }, kind) {
  // The user's own rules say what becomes of stylesheets and assets.
  const rules = module?.rules ?? [INJECT_STYLES, ...(kind === 'text' ? INLINE_ASSETS : [])];
  return { module: { ...module, rules }, output: kind === 'text' ? { asyncChunks: false } : {} };
}

/**
 * @param {Request} request
 * @param {string} root
 */
function labelOf({ file }, root) {
  return path.isAbsolute(file) ? relativeName(root, withoutQuery(file)) : file.replace('\0', '');
}

/**
 * @param {Request} inner
 * @param {Request[]} chain
 * @param {string} root
 */
function refuseImpossible(inner, chain, root) {
  /** @param {Request} request */
  const show = (request) => labelOf(request, root);
  /** @param {string} message */
  const refuse = (message) => {
    throw new BundleError([{ code: 'PLUGIN_ERROR', message }]);
  };
  if (chain.some(({ file }) => file === inner.file)) {
    refuse(`A script cannot contain itself: ${[...chain, inner].map(show).join(' → ')}`);
  }
  const parent = chain[chain.length - 1];
  if (parent.kind === 'text' && inner.kind === 'url') {
    refuse(`${show(parent)} is bundled as text, so it has no URL to find ${show(inner)} from. Use ?bundle for both.`);
  }
}

/**
 * @param {Script} script
 * @returns {OutputFile}
 */
function toChunk({ fileName, code, map }) {
  return /** @type {OutputFile} */ ({ type: 'chunk', fileName, code, map });
}

/**
 * The code, with its map inside.
 * @param {{ code: string, map: string | null }} chunk
 */
function withInlineMap({ code, map }) {
  return map ? code + inlineMapComment(map) : code;
}

module.exports = { bundleScript, toChunk, withInlineMap };
