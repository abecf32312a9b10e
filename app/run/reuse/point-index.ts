/** Finds the points of one list in another. A Map of five million keys would take gigabytes. */
import { mix } from '../../../shared/numerics/group-equal.js';
import type { PointList } from '../../../shared/work/points.js';

const NONE = -1;
type Columns = Readonly<Partial<Record<string, ArrayLike<number>>>>;

export class PointIndex {
  /** A hash table of the distinct points, with a chain for each slot. */
  private readonly slots: Int32Array;
  private readonly nextInSlot: Int32Array;
  /** Chains the further copies of a point. */
  private readonly nextCopy: Int32Array;

  constructor(private readonly list: PointList) {
    const count = list.mu.length;
    this.slots = new Int32Array(2 * count + 1).fill(NONE);
    this.nextInSlot = new Int32Array(count);
    this.nextCopy = new Int32Array(count).fill(NONE);
    const find = this.finder(list);
    for (let point = 0; point < count; point++) {
      const first = find(point);
      if (first === undefined) {
        const slot = this.slotOf(list, point);
        this.nextInSlot[point] = this.slots[slot];
        this.slots[slot] = point;
      } else {
        this.nextCopy[point] = this.nextCopy[first];
        this.nextCopy[first] = point;
      }
    }
  }

  /** Returns a function from a place in `other` to the first point that agrees in every column. */
  finder(other: PointList, ignored?: 'lmax'): (place: number) => number | undefined {
    const [ours, theirs]: Columns[] = [{ ...this.list }, { ...other }];
    const names = Object.keys({ ...ours, ...theirs }).filter((name) => name !== ignored);
    const pairs = names.map((name) => ({ our: ours[name], their: theirs[name] }));
    return (place) => {
      let point = this.slots[this.slotOf(other, place)];
      for (; point !== NONE; point = this.nextInSlot[point]) {
        if (pairs.every(({ our, their }) => our?.[point] === their?.[place])) return point;
      }
      return undefined;
    };
  }

  /** A point that `finder` gave, and its copies. */
  copiesOf(first: number): number[] {
    const copies: number[] = [];
    for (let point = first; point !== NONE; point = this.nextCopy[point]) copies.push(point);
    return copies;
  }

  private slotOf({ mu, r, q }: PointList, place: number): number {
    return (mix(mix(mix(0, mu[place]), r[place]), q[place]) >>> 0) % this.slots.length;
  }
}
