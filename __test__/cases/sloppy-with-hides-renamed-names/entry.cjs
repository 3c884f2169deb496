function render(scope) {
  const title = 'fallback';
  var describe = function () { return 'local'; };
  with (scope) { var total = 1; return [title, describe(), total].join(); }
}
const scope = { title: 'given', total: 0, describe() { return this.title; } };
console.log(render({}), render(scope), scope.total);
