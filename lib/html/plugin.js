// HtmlWebpackPlugin.
'use strict';

const path = require('node:path');
const { invalid } = require('../config.js');
const { BundleError } = require('../errors.js');
const { fillTemplate, hashOf } = require('../names.js');
const { relativeName } = require('../paths.js');
const { addAsset } = require('../plugins/assets.js');
const { perform } = require('../steps.js');
const { sourcesOf } = require('./document.js');
const { entryChunk, filesOf, urlOf } = require('./entry-files.js');
const { inject } = require('./inject.js');
const { createTag, escapeHtml, printTag, urlPrefix } = require('./markup.js');
const { NAME, SCRIPT_ATTRIBUTES, readOptions } = require('./plugin-options.js');

/** @typedef {import('../builder.js').Draft} Draft */
/** @typedef {import('./markup.js').Tag} Tag */
/** @typedef {{ publicPath: string, js: string[], css: string[], favicon?: string }} Files */
/**
 * @template T
 * @typedef {import('../steps.js').Steps<T>} Steps
 */

/**
 * @param {Draft} draft
 * @param {any} instance
 */
function htmlPlugin(draft, instance) {
  const options = readOptions(instance);
  return {
    name: NAME,
    /** @this {any} */
    buildStart() {
      // The minifier is slow to load, so that is done while Rust is at work.
      const willMinify = !draft.occasion.isSync && minifies(options, this.rsbundle.settings);
      if (willMinify) setImmediate(() => require('html-minifier-terser')).unref();
    },
    /** @type {(options: unknown, bundle: Record<string, any>) => unknown} */
    generateBundle(_, bundle) {
      return perform(new Pages(draft, options, this, bundle).emitAll(), draft.occasion.isSync);
    },
  };
}

/**
 * @param {any} options
 * @param {import('../protocol.js').Settings} settings
 */
function minifies({ minify }, { mode }) {
  return minify === 'auto' ? mode === 'production' : Boolean(minify);
}

/** The pages of one plugin in one build. */
class Pages {
  /**
   * @param {Draft} draft
   * @param {any} options
   * @param {any} plugin Its context.
   * @param {Record<string, any>} bundle
   */
  constructor(draft, options, plugin, bundle) {
    this.draft = draft;
    this.options = options;
    this.plugin = plugin;
    this.bundle = bundle;
    /** @type {import('../protocol.js').Settings} */
    this.settings = plugin.rsbundle.settings;
    this.sources = sourcesOf(draft.config.virtual, this.settings.context);
    this.entryNames = this.settings.entries.map(({ name }) => name);
  }

  /** @type {string | undefined} */
  #hash;

  get buildHash() {
    const contents = () => Object.values(this.bundle).filter(({ fileName }) => !/\.(html|map)$/.test(fileName));
    return (this.#hash ??= hashOf(contents().map((file) => file.code ?? file.source)));
  }

  /** @returns {Steps<void>} */
  *emitAll() {
    const { filename, minify } = this.options;
    const { outputPath } = this.settings;
    /** @param {string} name */
    const nameFor = (name) => (typeof filename === 'function' ? filename(name) : fillTemplate(filename, { name }));
    for (const given of new Set(this.entryNames.map(nameFor))) {
      const template = relativeName(outputPath, path.resolve(outputPath, given.split('?')[0]));
      const { text, mark } = yield* this.#render(template);
      let html = text;
      if (minifies(this.options, this.settings)) {
        const { isSync } = this.draft.occasion;
        html = yield require('./minify.js').minifyHtml(html, typeof minify === 'object' ? minify : true, isSync);
      }
      const [contenthash, fullhash] = [() => hashOf([html]), () => this.buildHash];
      const fileName = fillTemplate(template, { contenthash, templatehash: contenthash, fullhash, hash: fullhash });
      addAsset(this.bundle, fileName, mark + html);
    }
  }

  /**
   * @param {string} fileName
   * @returns {Steps<{ text: string, mark: string }>}
   */
  *#render(fileName) {
    const { options } = this;
    const template = options.templateContent === false ? this.#findTemplate() : undefined;
    const files = this.#files(fileName);
    const tags = this.#tags(files);
    const parameters = yield* this.#parameters(files, tags, { ...options, filename: fileName });

    const content = options.templateContent === false ? defaultPage(options.title) : options.templateContent;
    const html = template
      ? yield* this.#runTemplate(template, parameters, files.publicPath)
      : yield typeof content === 'function' ? content(parameters) : content;
    if (typeof html !== 'string') throw invalid(`templateContent of ${NAME}`, 'or give a string', html);
    // A function that makes the page may have put the title in as it is.
    let text = html.replace(`<title>${options.title}</title>`, () => `<title>${escapeHtml(options.title)}</title>`);
    if (options.inject) {
      const hasViewport = /<meta\s[^>]*name=["']?viewport\b/i.test(text);
      const head = tags.headTags.filter(({ attributes }) => !(hasViewport && attributes.name === 'viewport'));
      text = inject(text, String(head), String(tags.bodyTags));
    }
    return { text, mark: template?.mark ?? '' };
  }

  #findTemplate() {
    const isAuto = this.options.template === 'auto';
    const [, loaders, name, query] =
      /^(.*!(?![^!]*[\\/]!))?([^?]*)(.*)$/s.exec(isAuto ? 'src/index.ejs' : this.options.template) ?? [];
    const whole = path.resolve(this.settings.context, this.options.template);
    const file = this.sources.has(whole) ? whole : path.resolve(this.settings.context, name);
    if (isAuto && !this.sources.has(file)) return undefined;
    this.#need(file, 'template');
    return { file, request: file === whole ? file : (loaders ?? '') + file + query, ...this.sources.read(file) };
  }

  /**
   * @param {string} file
   * @param {string} option
   */
  #need(file, option) {
    this.plugin.addWatchFile(file);
    if (this.sources.has(file)) return;
    throw new BundleError([
      { code: 'READ_FAILED', message: `The ${option} of ${NAME} does not exist`, file, plugin: NAME },
    ]);
  }

  /**
   * @param {import('./template.js').Template} template
   * @param {object} parameters
   * @param {string} publicPath
   * @returns {Steps<string>}
   */
  *#runTemplate(template, parameters, publicPath) {
    const { draft, plugin, bundle } = this;
    const mayHaveLoaders = draft.original.module || template.request !== template.file;
    if (!mayHaveLoaders && /\.(html?|ejs)$/i.test(template.file) && !template.text.includes('<%')) return template.text;
    /** @param {{ code: string }} job */
    const build = (job) => require('./nested-build.js').buildNested(draft, plugin, bundle, { ...job, publicPath });
    return yield* require('./template.js').renderTemplate(template, build, { parameters, title: this.options.title });
  }

  #chosenEntries() {
    const { chunks, excludeChunks, chunksSortMode: sort } = this.options;
    const isListed = (/** @type {string} */ name) => !Array.isArray(chunks) || chunks.includes(name);
    const names = this.entryNames.filter((name) => isListed(name) && !excludeChunks.includes(name));
    if (typeof sort === 'function') names.sort(sort);
    if (sort === 'manual' && Array.isArray(chunks)) names.sort((a, b) => chunks.indexOf(a) - chunks.indexOf(b));
    return names.map((name) => entryChunk(this.bundle, name)).filter(Boolean);
  }

  /**
   * @param {string} fileName
   * @returns {Files}
   */
  #files(fileName) {
    const { options, settings } = this;
    const publicPath = urlPrefix(
      options.publicPath === 'auto' ? settings.publicPath : options.publicPath,
      fileName,
      settings.outputPath,
    );
    /** @param {{ fileName: string, query?: string }} file */
    const toUrl = (file) =>
      urlOf(publicPath, file) + (options.hash ? `${file.query ? '&' : '?'}${this.buildHash}` : '');
    const { scripts, styles } = filesOf(this.#chosenEntries(), this.bundle);
    const favicon = options.favicon && { favicon: toUrl({ fileName: this.#emitFavicon() }) };
    return { publicPath, js: scripts.map(toUrl), css: styles.map(toUrl), ...favicon };
  }

  #emitFavicon() {
    const file = path.resolve(this.settings.context, this.options.favicon);
    this.#need(file, 'favicon');
    addAsset(this.bundle, path.basename(file), this.sources.bytes(file));
    return path.basename(file);
  }

  /** @param {Files} files */
  #tags({ js, css, favicon }) {
    const { base, meta, inject: place, xhtml } = this.options;
    const isModule = this.settings.format === 'esm' && this.options.scriptLoading !== 'systemjs-module';
    const loading = isModule ? 'module' : this.options.scriptLoading;
    const scripts = js.map((src) => createTag('script', { ...SCRIPT_ATTRIBUTES[loading], src }));
    const inHead = place === 'head' || (place !== 'body' && loading !== 'blocking');
    const head = [
      ...(base ? [createTag('base', typeof base === 'string' ? { href: base } : base)] : []),
      ...Object.entries(meta || {})
        .filter(([, content]) => content !== false && content != null)
        .map(([name, content]) =>
          createTag('meta', typeof content === 'object' ? content : { name, content: String(content) }),
        ),
      ...(favicon ? [createTag('link', { rel: 'icon', href: favicon })] : []),
      // A blocking script in the head comes last, so that it does not hold up the styles.
      ...(inHead && loading !== 'blocking' ? scripts : []),
      ...css.map((href) => createTag('link', { href, rel: 'stylesheet' })),
      ...(inHead && loading === 'blocking' ? scripts : []),
    ];
    return { headTags: TagList.printable(head, xhtml), bodyTags: TagList.printable(inHead ? [] : scripts, xhtml) };
  }

  /**
   * @param {Files} files
   * @param {object} tags
   * @param {any} options
   * @returns {Steps<object>}
   */
  *#parameters(files, tags, options) {
    const given = options.templateParameters;
    if (given === false) return {};
    const { original } = this.draft;
    const { mode, context, outputPath, publicPath } = this.settings;
    const output = { ...original.output, path: outputPath, publicPath: publicPath ?? 'auto' };
    const webpackConfig = { ...original, mode, context, output };
    const compilation = Object.defineProperties(
      { options: webpackConfig, outputOptions: output },
      {
        hash: { get: () => this.buildHash },
        fullHash: { get: () => this.buildHash },
        assets: {
          get: () => Object.fromEntries(Object.entries(this.bundle).map(([name, file]) => [name, asSource(file)])),
        },
      },
    );
    if (typeof given === 'function') return yield given(compilation, files, tags, options);
    return { compilation, webpackConfig, htmlWebpackPlugin: { tags, files, options }, ...given };
  }
}

/**
 * webpack's view of a file, with which templates inline one.
 * @param {any} file
 */
function asSource(file) {
  const source = () => file.code ?? file.source;
  return { source, size: () => Buffer.byteLength(source()) };
}

/** Prints as markup, and so does any part that a template filters out of it. */
class TagList extends Array {
  /**
   * @param {Tag[]} tags
   * @param {boolean} isXhtml
   */
  static printable(tags, isXhtml) {
    const printer = {
      /** @this {Tag} */
      toString() {
        return printTag(this, isXhtml);
      },
    };
    return TagList.from(tags, (tag) => ({ ...tag, meta: { plugin: 'html-webpack-plugin' }, ...printer }));
  }

  toString() {
    return this.join('');
  }
}

/** @param {unknown} title */
function defaultPage(title) {
  return `<!DOCTYPE html>
<html>
  <head>
    <meta charset="utf-8">
    <title>${escapeHtml(title)}</title>
  </head>
  <body>
  </body>
</html>`;
}

module.exports = { htmlPlugin };
