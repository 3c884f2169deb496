var yield = 1, await = 2, static = 3, async = 4, let = 5, implements = 6;
function twice(a, a) { return a; }
<!-- an HTML comment
var factorial = function (n) { return n ? n * arguments.callee(n - 1) : 1; };
undefined = 'ignored';
module.exports = [yield, await, static, async, let, implements, twice(1, 2), factorial(3), delete factorial, 09.5].join();
