const colour = 'outer';
function outer(parameter) {
  let middle = 'middle';
  return () => { for (const item of ['item']) try { throw 'caught'; } catch (problem) { return eval('[parameter, middle, item, problem].join()'); } };
}
function hides() { eval('var colour = "declared by eval"'); return colour; }
console.log(outer('parameter')(), hides(), colour);
