!function (root, make) {
  'object' == typeof exports && 'undefined' != typeof module ? module.exports = make() : 'function' == typeof define && define.amd ? define(make) : root.caseBase = make();
}(this, function () { return { name: 'base' }; });
