// Reads `config.module`, and splits each rule into conditions, which Rust matches, and an effect, which stays here.
'use strict';

const path = require('node:path');
const { words } = require('../field.js');
const { MODULE_TYPES, readExportsPresence, readGenerator, readParser } = require('./module-types.js');
const { readUse } = require('./use.js');

/** @typedef {import('../field.js').Field} Field */
/** @typedef {import('../protocol.js').Condition} Condition */
/** @typedef {import('../protocol.js').RuleConditions} RuleConditions */

/**
 * What a rule does to the modules that match it.
 * @typedef {object} Effect
 * @property {'pre' | 'post'} [enforce]
 * @property {import('./use.js').UseItem[]} use
 * @property {string} [type]
 * @property {boolean} [sideEffects]
 * @property {boolean} [noParse]
 * @property {import('./module-types.js').TypeOptions} options From `parser` and `generator`.
 */

const PATH_CONDITIONS = 'test include exclude resource realResource issuer';
const CONDITIONS = `${PATH_CONDITIONS} resourceQuery resourceFragment dependency`;
const EFFECTS = 'use loader type sideEffects parser generator';

const RULE_KEYS = {
  supported: `${CONDITIONS} ${EFFECTS} options enforce resolve rules oneOf compiler issuerLayer mimetype scheme`,
  ignored: 'extractSourceMap',
  refused: 'assert descriptionData descriptionRelativePath glob layer phase with',
};

const MODULE_KEYS = {
  supported: 'rules defaultRules parser generator noParse strictExportPresence',
  ignored: 'unsafeCache exprContextCritical unknownContextCritical wrappedContextCritical',
  refused: `strictThisContextOnImports exprContextRecursive exprContextRegExp exprContextRequest
    unknownContextRecursive unknownContextRegExp unknownContextRequest wrappedContextRecursive wrappedContextRegExp`,
};

const RULE_RESOLVE_KEYS = {
  supported: 'fullySpecified extensions',
  ignored: 'cache cachePredicate cacheWithContext unsafeCache useSyncFileSystemCalls',
  refused: `alias aliasFields byDependency conditionNames descriptionFiles enforceExtension exportsFields extensionAlias
    fallback fileSystem importsFields mainFields mainFiles modules plugins preferAbsolute preferRelative resolver
    restrictions roots symlinks tsconfig`,
};

class ModuleConfig {
  /** @type {Effect[]} */
  effects = [];
  /**
   * `module.parser` and `module.generator`, by module type.
   * @type {Record<string, import('./module-types.js').TypeOptions>}
   */
  byType = {};

  /**
   * @param {Field} module
   * @param {any} config Takes the settings that rsbundle has only for the whole build.
   */
  constructor(module, config) {
    this.config = config;
    module.object(MODULE_KEYS);
    this.warnsOfMissingExports = readExportsPresence(module);
    this.#readByType(module.get('parser'), (parser, type) => readParser(parser, type, config));
    this.#readByType(module.get('generator'), readGenerator);

    const defaultRules = module.get('defaultRules');
    if (defaultRules.isPresent && !defaultRules.as('an array').includes('...')) {
      defaultRules.refuse("Add '...' to it, which keeps the built-in rules.");
    }
    this.conditions = [...this.#readRules(defaultRules), ...this.#readRules(module.get('rules'))];
    const noParse = module.get('noParse');
    if (noParse.isPresent) {
      const effect = this.effects.push({ use: [], options: {}, noParse: true }) - 1;
      this.conditions.push({ path: noParse.path, test: readCondition(noParse, true), effect });
    }
    // Settings by type also reach the files that no rule matches.
    if (Object.values(this.byType).some((options) => Object.keys(options).length > 0)) {
      this.conditions.unshift(this.#readRule(module.with({ parser: {} })));
    }
  }

  /**
   * @param {Field} table
   * @param {(field: Field, type: string) => import('./module-types.js').TypeOptions} read
   */
  #readByType(table, read) {
    table.object({ supported: `javascript ${Object.keys(MODULE_TYPES).join(' ')}`, refused: 'html' });
    for (const type of table.keys()) this.byType[type] = { ...this.byType[type], ...read(table.get(type), type) };
  }

  /** @param {Field} list */
  #readRules(list) {
    const rules = list.items().filter((rule) => rule.value !== '...');
    return rules.filter((rule) => this.#canMatch(rule.object(RULE_KEYS))).map((rule) => this.#readRule(rule));
  }

  /**
   * Settles the conditions that are the same for every module.
   * @param {Field} rule
   */
  #canMatch(rule) {
    const known = { compiler: this.config.name ?? '', issuerLayer: '', mimetype: '', scheme: '' };
    return Object.entries(known).every(([key, value]) => {
      const field = rule.get(key);
      if (!field.isPresent || matches(readCondition(field, false), value)) return true;
      if (key === 'mimetype' || key === 'scheme') {
        field.warn({ code: 'IGNORED_OPTION', message: `${rule.path} is ignored: rules do not apply to URLs` });
      }
      return false;
    });
  }

  /**
   * @param {Field} rule
   * @returns {RuleConditions}
   */
  #readRule(rule) {
    /** @type {any} */
    const conditions = { path: rule.path };
    for (const key of words(CONDITIONS).filter((name) => rule.get(name).isPresent)) {
      conditions[key] = readCondition(rule.get(key), words(PATH_CONDITIONS).includes(key));
    }
    this.#readResolve(rule.get('resolve'));
    const use = readUse(rule);
    if (words(EFFECTS).some((key) => rule.get(key).isPresent)) {
      const type = rule.get('type');
      if (/^(webassembly\/|html$)/.test(type.value)) type.refuse();
      /** @type {Effect} */
      const effect = {
        enforce: rule.get('enforce').among('pre', 'post'),
        use,
        type: type.among(...Object.keys(MODULE_TYPES)),
        sideEffects: rule.get('sideEffects').as('a boolean'),
        options: { ...readParser(rule.get('parser'), type.value), ...readGenerator(rule.get('generator')) },
      };
      conditions.effect = this.effects.push(effect) - 1;
    }
    for (const key of ['rules', 'oneOf']) {
      if (rule.get(key).isPresent) conditions[key] = this.#readRules(rule.get(key));
    }
    return conditions;
  }

  /**
   * One resolver serves all modules. It never asks for a fully specified request, and can take more extensions.
   * @param {Field} resolve
   */
  #readResolve(resolve) {
    resolve.object(RULE_RESOLVE_KEYS).get('fullySpecified').as('a boolean');
    for (const extension of resolve.get('extensions').items()) {
      // `.web.js` is there to win over `.js`, which it would not do from the end of the list.
      if (/^\.\w+\./.test(extension.as('a string'))) extension.refuse('Move it to resolve.extensions.');
      const { extensions = ['...'] } = this.config.resolve ?? {};
      if (!Array.isArray(extensions) || extensions.includes(extension.value)) continue;
      this.config.resolve = { ...this.config.resolve, extensions: [...extensions, extension.value] };
    }
  }
}

/**
 * @param {Field} field
 * @param {boolean} isPath
 * @returns {Condition}
 */
function readCondition(field, isPath) {
  const value = field.as('a regular expression', 'a string', 'a function', 'an array', 'an object');
  if (field.is('a string') && value && isPath && !path.isAbsolute(value)) {
    field.reject('an absolute path, a regular expression or a function');
  }
  if (field.is('a function')) return (text) => Boolean(value(text));
  /** @param {Field} list */
  const readAll = (list) => list.items().map((item) => readCondition(item, isPath));
  if (field.is('an array')) return readAll(field);
  if (!field.is('an object')) return value;
  const keys = field.object({ supported: 'and or not' }).keys();
  if (keys.length === 0) field.reject('an object with "and", "or" or "not"');
  return Object.fromEntries(
    keys.map((key) => [key, key === 'not' ? readCondition(field.get(key), isPath) : readAll(field.get(key))]),
  );
}

/**
 * @param {any} condition
 * @param {string} text
 * @returns {boolean}
 */
function matches(condition, text) {
  if (typeof condition === 'string') return condition ? text.startsWith(condition) : !text;
  if (typeof condition === 'function') return condition(text);
  if (Array.isArray(condition)) return condition.some((item) => matches(item, text));
  if (condition.test) return text.search(condition) >= 0;
  const { and = [], or, not } = condition;
  const all = and.every((/** @type {Condition} */ item) => matches(item, text));
  return all && (!or || matches(or, text)) && !(not && matches(not, text));
}

module.exports = { ModuleConfig };
