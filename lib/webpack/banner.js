// BannerPlugin.
'use strict';

const { prependToInlineMap, prependToMap } = require('../map-text.js');
const { fillTemplate, hashOf, placeholdersOf } = require('../names.js');
const { optionsAt, readNameTest } = require('./options.js');

/** @param {string} text */
function toComment(text) {
  const lines = text.replaceAll('*/', '* /').split(/\r\n|[\r\n]/);
  if (lines.length === 1) return `/*! ${lines[0]} */`;
  return ['/*!', ...lines.map((line) => ` * ${line}`.trimEnd()), ' */'].join('\n');
}

/** @param {unknown} given */
function bannerPlugin(given) {
  const options = optionsAt('BannerPlugin options', given, 'banner raw entryOnly footer test include exclude stage');
  const { raw, entryOnly, footer } = options.value;
  const banner = options.get('banner').as('a string', 'a function') ?? options.get('banner').reject('given');
  const [test, include, exclude] = ['test', 'include', 'exclude'].map((key) =>
    options.value[key] ? readNameTest(options.get(key)) : () => key !== 'exclude',
  );
  /** @param {string} fileName */
  const isChosen = (fileName) => test(fileName) && include(fileName) && !exclude(fileName);

  /** @type {string | undefined} */
  let buildHash;
  /**
   * @param {any} context
   * @param {string} filename
   * @param {{ name: string, moduleIds?: string[] }} chunk
   */
  function render(context, filename, { name, moduleIds = [] }) {
    // A file cannot hold its own hash, so these are hashes of the sources.
    /** @param {Iterable<string>} ids */
    const hashSources = (ids) => hashOf(Array.from(ids, (id) => context.getModuleInfo(id)?.code ?? '').sort());
    const fullhash = () => (buildHash ??= hashSources(context.getModuleIds()));
    const chunkhash = () => hashSources(moduleIds);
    const data = {
      filename,
      chunk: { name, id: name },
      get hash() {
        return fullhash();
      },
    };
    const file = placeholdersOf(filename);
    const hashes = { hash: fullhash, fullhash, chunkhash, contenthash: chunkhash };
    const values = { ...file, ...hashes, filebase: file.base, name, id: name };
    const text = fillTemplate(String(typeof banner === 'function' ? banner(data) : banner), values);
    return raw ? text : toComment(text);
  }

  return {
    name: 'BannerPlugin',
    buildStart: () => void (buildHash = undefined),
    /** @param {any} chunk */
    [footer ? 'footer' : 'banner'](chunk) {
      return (chunk.isEntry || !entryOnly) && isChosen(chunk.fileName) ? render(this, chunk.fileName, chunk) : '';
    },
    // A banner's `#!` line takes the place of the source's.
    renderChunk: (/** @type {string} */ code) =>
      raw && TWO_SHEBANGS.test(code) ? { code: code.replace(TWO_SHEBANGS, '$1\n'), map: null } : null,
    /** @type {(options: unknown, bundle: Record<string, any>) => void} */
    generateBundle(_, bundle) {
      const files = Object.values(bundle);
      for (const sheet of files.filter((file) => isBundledCss(file) && isChosen(file.fileName))) {
        const entry = files.find((file) => file.isEntry && file.css?.includes(sheet.fileName));
        if (entryOnly && !entry) continue;
        const text = render(this, sheet.fileName, entry ?? placeholdersOf(sheet.fileName));
        if (footer) sheet.source = sheet.source.replace(SHEET_END, (/** @type {string} */ end) => `\n${text}${end}`);
        else prependToSheet(sheet, bundle[`${sheet.fileName}.map`], text);
      }
    },
  };
}

const TWO_SHEBANGS = /^#!.*\n(#!.*)/;
const SHEET_END = /\n?(\/\*# sourceMappingURL=[^*]*\*\/\n?)?$/;
const INLINE_MAP = /(?<=\/\*# sourceMappingURL=data:[^,]*base64,)[\w+/=]+/;

/**
 * Not a stylesheet that was copied as it is.
 * @param {any} file
 */
function isBundledCss({ type, fileName, originalFileName, source }) {
  return type === 'asset' && fileName.endsWith('.css') && !originalFileName && typeof source === 'string';
}

/**
 * @param {{ source: string }} sheet
 * @param {{ source: string } | undefined} mapFile
 * @param {string} text
 */
function prependToSheet(sheet, mapFile, text) {
  const lines = `${text}\n`;
  if (mapFile) mapFile.source = prependToMap(lines, String(mapFile.source));
  sheet.source = lines + sheet.source.replace(INLINE_MAP, (map) => prependToInlineMap(lines, map));
}

module.exports = { bannerPlugin };
