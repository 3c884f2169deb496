import _ from 'lodash';

/** Counts how often each item is added. */
export class Tally {
  #counts = new Map();

  add(...items) {
    for (const item of items) this.#counts.set(item, (this.#counts.get(item) ?? 0) + 1);
    return this;
  }

  get total() {
    return _.sum([...this.#counts.values()]);
  }

  /** The most frequent items, as pairs of an item and its count. */
  top(limit = 3) {
    return _.orderBy([...this.#counts], [1, 0], ['desc', 'asc']).slice(0, limit);
  }
}
