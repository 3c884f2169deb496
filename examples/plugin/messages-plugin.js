// A Rollup plugin for translations. It runs in rsbundle and in Rollup alike.
//
//   import messages from './en.messages';        an object, from lines of `key = text`
//   import languages from 'virtual:languages';   { en: () => import('…/en.messages'), … }
//
// It also warns of keys that a language lacks, and adds `languages.json` to the output.
'use strict';

const fs = require('node:fs');
const path = require('node:path');

const EXTENSION = '.messages';
// By convention, an id that starts with \0 is not a file, and other plugins leave it alone.
const LANGUAGES = '\0languages';

/**
 * @param {{ folder: string }} options
 * @returns {import('rsbundle').Plugin}
 */
function messages({ folder }) {
  return {
    name: 'messages',

    // Filters run in Rust, so these hooks cost nothing for any other module.
    resolveId: {
      filter: { id: /^virtual:languages$/ },
      handler: () => LANGUAGES,
    },

    load: {
      filter: { id: new RegExp(`^${LANGUAGES}$`) },
      handler() {
        this.addWatchFile(folder);
        const names = fs.readdirSync(folder).filter((name) => name.endsWith(EXTENSION));
        const properties = names.sort().map((name) => {
          const language = JSON.stringify(path.basename(name, EXTENSION));
          return `${language}: () => import(${JSON.stringify(path.join(folder, name))})`;
        });
        return `export default { ${properties.join(', ')} };`;
      },
    },

    transform: {
      filter: { id: /\.messages$/ },
      handler(source) {
        const entries = source.split(/\r\n?|\n/).flatMap((line, index) => {
          if (/^\s*(#|$)/.test(line)) return [];
          const [, key, text] =
            /^(\w+)\s*=\s*(.*)$/.exec(line) ?? this.error('Expected "key = text"', { line: index + 1, column: 0 });
          return [[key, text]];
        });
        return {
          code: `export default ${JSON.stringify(Object.fromEntries(entries))};`,
          map: { mappings: '' },
          // Unlike a variable of the plugin, `meta` stays right when a rebuild reuses the module, or drops it.
          meta: { messages: { keys: entries.map(([key]) => key) } },
        };
      },
    },

    generateBundle() {
      const languages = [...this.getModuleIds()].sort().flatMap((id) => {
        /** @type {string[] | undefined} */
        const keys = this.getModuleInfo(id)?.meta.messages?.keys;
        return keys ? { id, keys } : [];
      });
      const allKeys = [...new Set(languages.flatMap(({ keys }) => keys))];
      const report = languages.map(({ id, keys }) => {
        const missing = allKeys.filter((key) => !keys.includes(key));
        if (missing.length > 0) this.warn({ message: `No text for ${missing.join(', ')}`, id });
        return { language: path.basename(id, EXTENSION), missing };
      });
      this.emitFile({ type: 'asset', fileName: 'languages.json', source: JSON.stringify(report, null, 2) });
    },
  };
}

module.exports = { messages };
