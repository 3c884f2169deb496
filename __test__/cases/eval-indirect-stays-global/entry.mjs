const secret = 'module';
function probe() {
  const secret = 'local';
  const alias = eval;
  return [(0, eval)('typeof secret'), alias('typeof secret'), eval?.('typeof secret'), (true ? eval : null)('typeof secret'),
    new Function('return typeof secret')(), (eval)('secret')];
}
console.log(probe().join(), secret);
