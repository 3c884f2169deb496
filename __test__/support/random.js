'use strict';

const { createHash } = require('node:crypto');

/** Choices that depend on `seed` alone. Hashing keeps neighbouring seeds unrelated. */
function createRandom(seed) {
  let block = Buffer.from(String(seed));
  let offset = Infinity;
  const next = () => {
    if (offset >= block.length) [block, offset] = [createHash('sha512').update(block).digest(), 0];
    offset += 4;
    return block.readUInt32LE(offset - 4) / 2 ** 32;
  };
  const between = (low, high) => low + Math.floor(next() * (high - low + 1));
  const shuffle = (list) => {
    const rest = [...list];
    return list.map(() => rest.splice(between(0, rest.length - 1), 1)[0]);
  };
  return {
    between,
    shuffle,
    chance: (probability) => next() < probability,
    pick: (list) => list[between(0, list.length - 1)],
    some: (list, low, high) => shuffle(list).slice(0, between(low, high)),
    times: (low, high, make) => Array.from({ length: between(low, high) }, (_, index) => make(index)),
  };
}

/** COUNT seeds in a row, starting at SEED. */
function seeds(defaultCount) {
  const first = Number(process.env.SEED ?? 1);
  const count = Number(process.env.COUNT ?? defaultCount);
  if (!Number.isInteger(first) || !Number.isInteger(count) || count < 1) {
    throw new Error('SEED must be an integer, and COUNT a positive integer');
  }
  return Array.from({ length: count }, (_, index) => first + index);
}

module.exports = { createRandom, seeds };
