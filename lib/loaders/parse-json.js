// The loader that stands for `{ type: 'json', parser: { parse } }`.
'use strict';

/**
 * @this {{ getOptions(): { parse: (source: string) => unknown } }}
 * @param {string} source
 */
module.exports = function (source) {
  return JSON.stringify(this.getOptions().parse(source));
};
