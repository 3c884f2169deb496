// A value of the config together with its path, so that each complaint can say where it stands.
'use strict';

const { invalid, isRegExp } = require('./config.js');
const { BundleError } = require('./errors.js');
const { closestWord } = require('./words.js');

/** @typedef {(warning: import('../index.js').Diagnostic) => void} Warn */
/** @typedef {keyof typeof KINDS} Kind */

/** @satisfies {Record<string, (value: any) => boolean>} */
const KINDS = {
  'a string': (value) => typeof value === 'string',
  'a boolean': (value) => typeof value === 'boolean',
  'a number': (value) => typeof value === 'number' && !Number.isNaN(value),
  'a function': (value) => typeof value === 'function',
  'a regular expression': isRegExp,
  'an array': Array.isArray,
  'an object': (value) => Object.prototype.toString.call(value) === '[object Object]',
};

class Field {
  /**
   * @param {any} value
   * @param {string} path
   * @param {Warn} warn
   */
  constructor(value, path, warn) {
    this.value = value ?? undefined;
    this.path = path;
    this.warn = warn;
  }

  get isPresent() {
    return this.value !== undefined;
  }

  /** @param {string} key */
  get(key) {
    const step = /^[\w$]+$/.test(key) ? `.${key}` : `[${JSON.stringify(key)}]`;
    return new Field(this.value?.[key], this.path + step, this.warn);
  }

  /** The same place, holding something else. @param {unknown} value */
  with(value) {
    return new Field(value, this.path, this.warn);
  }

  /** @param {Kind} kind */
  is(kind) {
    return KINDS[kind](this.value);
  }

  /** The value, which must be absent or of one of these kinds. @param {Kind[]} kinds */
  as(...kinds) {
    if (this.isPresent && !kinds.some((kind) => this.is(kind))) this.reject(either(kinds));
    return this.value;
  }

  /** The value, which must be absent or one of these. @param {unknown[]} choices */
  among(...choices) {
    if (this.isPresent && !choices.includes(this.value)) {
      this.reject(either(choices.map((choice) => JSON.stringify(choice))));
    }
    return this.value;
  }

  /** An array's items, without the falsy ones that `isProduction && rule` leaves. @returns {Field[]} */
  items() {
    /** @type {unknown[]} */
    const items = this.as('an array') ?? [];
    return items.flatMap((item, index) => (item ? [new Field(item, `${this.path}[${index}]`, this.warn)] : []));
  }

  /**
   * A string, a list of them, or `false` for none.
   * @param {string[]} fallback
   * @returns {string[]}
   */
  strings(fallback) {
    if (!this.isPresent) return fallback;
    if (this.value === false) return [];
    this.as('a string', 'an array');
    return this.is('a string') ? [this.value] : this.items().map((item) => item.as('a string'));
  }

  /** The keys of an object that have a value. */
  keys() {
    return Object.keys(this.as('an object') ?? {}).filter((key) => this.get(key).isPresent);
  }

  /**
   * Checks that this is absent, or an object with known keys. Each list is words parted by white space.
   * @param {{ supported: string, ignored?: string, refused?: string }} lists
   */
  object({ supported, ignored = '', refused = '' }) {
    for (const key of this.keys()) {
      if (words(ignored).includes(key)) this.get(key).ignore();
      else if (words(refused).includes(key)) this.get(key).refuse();
      else if (!words(supported).includes(key)) {
        throw unknownKey(this.get(key).path, key, words(`${supported} ${ignored} ${refused}`));
      }
    }
    return this;
  }

  /**
   * @param {string} accepted
   * @returns {never}
   */
  reject(accepted) {
    throw invalid(this.path, accepted, this.value);
  }

  ignore() {
    this.warn({ code: 'IGNORED_OPTION', message: `${this.path} is ignored: rsbundle does not implement it` });
  }

  /** @returns {never} */
  refuse(hint = 'Remove it from the config.') {
    const message = `${this.path} is not supported, and ignoring it could change what the output does`;
    throw new BundleError([{ code: 'UNSUPPORTED_OPTION', message, hint }]);
  }
}

/** @param {string} list */
function words(list) {
  return list.split(/\s+/).filter(Boolean);
}

/** @param {string[]} choices */
function either(choices) {
  return choices.length > 1 ? `${choices.slice(0, -1).join(', ')} or ${choices.at(-1)}` : choices[0];
}

/**
 * @param {string} path
 * @param {string} key
 * @param {string[]} known
 */
function unknownKey(path, key, known) {
  const closest = closestWord(key, known);
  const hint = closest ? `Did you mean "${closest}"?` : `The accepted keys are: ${known.join(', ')}.`;
  return new BundleError([{ code: 'INVALID_CONFIG', message: `${path} is not a known option`, hint }]);
}

module.exports = { Field, words };
