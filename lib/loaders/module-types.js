// webpack's module types, and the options that `parser` and `generator` give them.
'use strict';

const { words } = require('../field.js');
const { relativeName } = require('../paths.js');

/** @typedef {import('../field.js').Field} Field */
/** @typedef {import('../protocol.js').Plan} Plan */
/** @typedef {Record<string, any>} TypeOptions The checked options of both kinds, whose keys do not clash. */

/** @type {Record<string, Plan['type']>} */
const MODULE_TYPES = {
  'javascript/auto': 'javascript',
  'javascript/esm': 'module',
  'javascript/dynamic': 'commonjs',
  json: 'json',
  asset: 'asset',
  'asset/resource': 'asset/resource',
  'asset/inline': 'asset/inline',
  'asset/source': 'asset/source',
  'asset/bytes': 'asset/bytes',
  css: 'css',
  'css/auto': 'css',
  'css/module': 'css',
  'css/global': 'css',
};

/**
 * The JavaScript parser's options, with the values that describe what rsbundle does anyway.
 * @type {Record<string, unknown[]>}
 */
const PARSER_BEHAVIOUR = {
  amd: [],
  browserify: [false],
  commonjs: [true],
  dynamicImportMode: ['lazy'],
  esm: [true],
  harmony: [true],
  import: [true],
  importMeta: [true],
  importMetaContext: [true],
  requireContext: [true],
  requireEnsure: [true, false],
  requireInclude: [false],
  requireJs: [false],
  system: [false],
  url: [true],
  worker: [true],
};

const PRESENCE = 'exportsPresence importExportsPresence reexportExportsPresence strictExportPresence';

const PARSER_KEYS = {
  supported: `${Object.keys(PARSER_BEHAVIOUR).join(' ')} ${PRESENCE} dataUrlCondition parse exportType namedExports`,
  ignored: `dynamicImportCssPreload dynamicImportFetchPriority dynamicImportPrefetch dynamicImportPreload exportsDepth
    exprContextCritical fontPreload parseErrors pureFunctions strictModeViolations typescript unknownContextCritical
    urlHints wrappedContextCritical`,
  refused: `animation anonymousDefaultExportName as commonjsMagicComments container createRequire customIdents
    customMedia customSelectors dashedIdents deferImport dynamicUrl exprContextRecursive exprContextRegExp
    exprContextRequest function grid node overrideStrict pure sourceImport specNamespaceObject
    strictThisContextOnImports topLevelThis unknownContextRecursive unknownContextRegExp unknownContextRequest worklet
    wrappedContextRecursive wrappedContextRegExp`,
};

const GENERATOR_KEYS = {
  supported: `filename outputPath publicPath emit dataUrl localIdentName localIdentHashSalt exportsConvention
    exportsOnly exportType`,
  ignored: 'binary esModule JSONParse localIdentHashDigest localIdentHashDigestLength localIdentHashFunction',
};

const CONVENTIONS = ['as-is', 'camel-case', 'camel-case-only', 'dashes', 'dashes-only'];
const DELIVERIES = { link: 'extract', style: 'inject', text: 'string', 'css-style-sheet': 'sheet' };

/**
 * @param {Field} parser
 * @param {string | undefined} type
 * @param {any} [config] Given for `module.parser`, some of whose options the config has another name for.
 * @returns {TypeOptions}
 */
function readParser(parser, type, config) {
  parser.object(PARSER_KEYS);
  // The CSS parser has a `url` and an `import` too.
  const isCss = type?.startsWith('css');
  for (const key of parser.keys()) {
    const field = parser.get(key);
    if (config && key === 'amd' && field.value === false) config.amd = false;
    else if (config && key === 'dynamicImportMode' && field.value === 'eager') {
      config.output = { ...config.output, asyncChunks: false };
    } else if (words(PRESENCE).includes(key)) {
      // For the whole build, `readExportsPresence` has it.
      if (!config && field.value !== 'error' && field.value !== true) field.ignore();
    } else if (!isCss && PARSER_BEHAVIOUR[key]?.includes(field.value) === false) field.refuse();
  }
  const condition = parser.get('dataUrlCondition');
  if (!condition.is('a function')) condition.object({ supported: 'maxSize' }).get('maxSize').as('a number');
  return present({
    dataUrlCondition: condition.value,
    parse: parser.get('parse').as('a function') && parser.get('parse'),
    exportType: parser.get('exportType').among(...Object.keys(DELIVERIES)),
    ...(isCss && { url: parser.get('url').as('a boolean'), import: parser.get('import').as('a boolean') }),
  });
}

/**
 * Whether a missing export is a warning (`true`), nothing (`false`) or an error. Imports and re-exports share that.
 * @param {Field} module
 */
function readExportsPresence(module) {
  const parser = module.get('parser').get('javascript');
  const isStrict =
    parser.get('strictExportPresence').as('a boolean') ?? module.get('strictExportPresence').as('a boolean');
  /** @param {string} key */
  const level = (key) => parser.get(key).among('error', 'warn', 'auto', false);
  const both = level('exportsPresence') ?? (isStrict === false ? 'warn' : 'error');
  const levels = [level('importExportsPresence') ?? both, level('reexportExportsPresence') ?? both];
  return levels.every((each) => each === 'error') ? undefined : levels.some(Boolean);
}

/**
 * @param {Field} generator
 * @returns {TypeOptions}
 */
function readGenerator(generator) {
  generator.object(GENERATOR_KEYS);
  const dataUrl = generator.get('dataUrl');
  if (!dataUrl.is('a function')) {
    dataUrl.object({ supported: 'encoding mimetype' }).get('encoding').among('base64', false);
    dataUrl.get('mimetype').as('a string');
  }
  return present({
    filename: generator.get('filename').as('a string', 'a function'),
    outputPath: generator.get('outputPath').as('a string', 'a function'),
    publicPath: generator.get('publicPath').as('a string', 'a function'),
    emit: generator.get('emit').as('a boolean'),
    dataUrl: dataUrl.value,
    localIdentName: generator.get('localIdentName').as('a string'),
    hashSalt: generator.get('localIdentHashSalt').as('a string'),
    convention: generator.get('exportsConvention').among(...CONVENTIONS),
    exportsOnly: generator.get('exportsOnly').as('a boolean'),
    exportType: generator.get('exportType').among(...Object.keys(DELIVERIES)),
  });
}

/** Whether these have a function that is called while a module is planned. @param {TypeOptions} options */
function dependsOnModule({ outputPath, publicPath }) {
  return typeof outputPath === 'function' || typeof publicPath === 'function';
}

/**
 * @param {TypeOptions} options
 * @param {{ path: string, query: string }} module
 * @param {string} context
 * @returns {import('../protocol.js').AssetOptions}
 */
function assetOptions({ filename, outputPath, publicPath, emit, dataUrl, dataUrlCondition }, module, context) {
  const pathData = {
    filename: relativeName(context, module.path) + module.query,
    module: { resource: module.path + module.query },
  };
  /** @param {any} option */
  const settle = (option) => (typeof option === 'function' ? option(pathData, {}) : option);
  /** @type {(callback: Function) => (base64: string, file: string) => unknown} */
  const withContent = (callback) => (base64, file) =>
    callback(Buffer.from(base64, 'base64'), { filename: file, module: { resource: file } });
  return present({
    filename: typeof filename === 'function' ? (/** @type {object} */ data) => filename(data, {}) : filename,
    outputPath: asFolder(settle(outputPath)),
    publicPath: settle(publicPath),
    emit,
    inlineUpTo:
      typeof dataUrlCondition === 'function'
        ? withContent((/** @type {unknown[]} */ ...values) => Boolean(dataUrlCondition(...values)))
        : dataUrlCondition?.maxSize,
    ...(typeof dataUrl === 'function'
      ? { dataUrl: withContent(dataUrl) }
      : { mimeType: dataUrl?.mimetype, base64: dataUrl?.encoding === false ? false : undefined }),
  });
}

/**
 * @param {string} type
 * @param {TypeOptions} options
 * @returns {import('../protocol.js').CssOptions}
 */
function cssOptions(type, options) {
  const { localIdentName, hashSalt, convention, exportsOnly, exportType } = options;
  const scope = { 'css/auto': { auto: true }, 'css/module': {}, 'css/global': { mode: 'global' } }[type];
  return present({
    delivery: exportsOnly ? 'none' : DELIVERIES[/** @type {keyof DELIVERIES} */ (exportType)],
    url: options.url,
    import: options.import,
    modules: scope ? present({ ...scope, localIdentName: identTemplate(localIdentName), hashSalt, convention }) : false,
  });
}

/** `[hash]`, `[contenthash:8]`, `[sha1:hash:hex:4]` and so on. The group is the length. */
const HASH_PLACEHOLDER = /\[(?:[^[:\]]+:)?(?:content|full)?hash(?::[a-z]+\d*)?(?::(\d+))?\]/gi;

/** @param {string | undefined} template */
function identTemplate(template) {
  return template?.replace(HASH_PLACEHOLDER, (_, length) => (length ? `[hash:base64:${length}]` : '[hash]'));
}

/** @param {string | undefined} name */
function asFolder(name) {
  return name && !name.endsWith('/') ? `${name}/` : name;
}

/**
 * Without the keys that have no value, so that it can be spread over defaults.
 * @param {object} object
 * @returns {any}
 */
function present(object) {
  return Object.fromEntries(Object.entries(object).filter(([, value]) => value !== undefined));
}

module.exports = {
  CONVENTIONS,
  HASH_PLACEHOLDER,
  MODULE_TYPES,
  asFolder,
  assetOptions,
  cssOptions,
  dependsOnModule,
  identTemplate,
  present,
  readExportsPresence,
  readGenerator,
  readParser,
};
