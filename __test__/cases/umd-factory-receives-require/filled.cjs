(function (make) {
  if (typeof define === 'function' && define.amd) define(['exports', './base.cjs'], make);
  else make(exports, require('./base.cjs'));
})(function (out, base) { out.base = base.name; });
