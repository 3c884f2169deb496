(function (root, make) {
  if (typeof define === 'function' && define.amd) define(['./base.cjs'], make);
  else if (typeof module === 'object' && module.exports) module.exports = make(require('./base.cjs'));
  else root.casePlugin = make(root.caseBase);
})(globalThis, function (base) { return { describe: () => `plugin of ${base.name}` }; });
