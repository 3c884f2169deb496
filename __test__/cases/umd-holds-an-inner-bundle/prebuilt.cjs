(function (make) {
  if (typeof exports === 'object' && typeof module !== 'undefined') module.exports = make();
  else globalThis.caseLib = make();
})(function () {
  var define, module, exports;
  var table = {
    './main': function (require, module) { module.exports = [require('./private').word, typeof define].join(); },
    './private': function (require, module, exports) { exports.word = 'inner'; },
  };
  var hostRequire = typeof require == 'function' && require;
  return (function load(id) {
    if (!table[id]) return hostRequire(id);
    var record = { exports: {} };
    table[id](load, record, record.exports);
    return record.exports;
  })('./main');
});
