/** Grouping for millions of items, which takes three integers for each and no object. */

/** Items are the numbers from 0 up. Groups are in the order of their first items. */
export class Groups {
  constructor(
    /** Where each group begins in `items`, and then where the last one ends. */
    private readonly starts: Uint32Array,
    private readonly items: Uint32Array,
  ) {}

  get count(): number {
    return this.starts.length - 1;
  }

  size(group: number): number {
    return this.starts[group + 1] - this.starts[group];
  }

  item(group: number, position: number): number {
    return this.items[this.starts[group] + position];
  }

  /** Orders the items within each group. */
  sortBy(keyOf: (item: number) => number): void {
    const { starts, items } = this;
    if (this.count === items.length) return;
    const keys = new Float64Array(items.length);
    for (let item = 0; item < keys.length; item++) keys[item] = keyOf(item);
    const compare = (a: number, b: number): number => keys[a] - keys[b];
    for (let group = 0; group < this.count; group++) {
      if (this.size(group) > 1) items.subarray(starts[group], starts[group + 1]).sort(compare);
    }
  }
}

/** Equal items must have the same hash. */
export function groupEqual(
  count: number,
  hashOf: (item: number) => number,
  isEqual: (a: number, b: number) => boolean,
): Groups {
  const mask = (4 << (31 - Math.clz32(count | 1))) - 1;
  const slots = new Int32Array(mask + 1).fill(-1);
  const hashes = new Int32Array(count);
  const groupOf = new Uint32Array(count);
  let groups = 0;
  for (let item = 0; item < count; item++) {
    const hash = (hashes[item] = hashOf(item));
    let slot = hash & mask;
    while (slots[slot] >= 0 && !(hashes[slots[slot]] === hash && isEqual(slots[slot], item))) {
      slot = (slot + 1) & mask;
    }
    if (slots[slot] < 0) slots[slot] = item;
    groupOf[item] = slots[slot] === item ? groups++ : groupOf[slots[slot]];
  }
  return collect(groupOf, groups);
}

function collect(groupOf: Uint32Array, groups: number): Groups {
  const starts = new Uint32Array(groups + 1);
  for (let item = 0; item < groupOf.length; item++) starts[groupOf[item]]++;
  for (let group = 1; group <= groups; group++) starts[group] += starts[group - 1];
  const items = new Uint32Array(groupOf.length);
  for (let item = groupOf.length - 1; item >= 0; item--) items[--starts[groupOf[item]]] = item;
  return new Groups(starts, items);
}

const double = new Float64Array(1);
const words = new Int32Array(double.buffer);

/** Adds a number to a 32-bit hash. */
export function mix(hash: number, value: number): number {
  // −0 equals 0, and the sum gives it the same bits.
  double[0] = value + 0;
  return scramble(scramble(hash ^ words[0]) ^ words[1]);
}

function scramble(word: number): number {
  const product = Math.imul(word ^ (word >>> 16), 0x45d9f3b) + 1;
  return product ^ (product >>> 15);
}
