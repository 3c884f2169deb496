const note = (text) => (console.log(text), text);
export const { a, [note('b')]: renamed, c: { deep = note('fallback') }, unused = note('unused default'), ...rest } = { a: 1, b: 2, c: {}, d: 4 };
export let [, second = a, ...tail] = [0, undefined, 5, 6];
export { nested };
if (a) { for (var nested = 0; nested < 3; nested++); }
