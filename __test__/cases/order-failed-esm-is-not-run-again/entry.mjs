async function main() {
  const first = await import('./page.mjs').catch((error) => error);
  const second = await import('./page.mjs').catch((error) => error);
  const direct = await import('./broken.mjs').catch((error) => error);
  console.log(first.message, first === second, first === direct);
  await import('./sibling.mjs');
}
main();
