async function main() {
  const [a, b] = [await import('./plain.cjs'), await import('./plain.cjs')];
  console.log(a === b, a.named, a.default.named, a.default.default);
  const promised = await import('./promised.cjs');
  console.log(promised.default instanceof Promise, await promised.default);
}
main();
