/**
 * The effort of each tile. Planning a million of them would take minutes, so tiles that look alike
 * are put in one class, and only a sample of each class is planned.
 */
import { exponentOf } from '../../shared/numerics/elementary.js';
import { groupEqual, mix, type Groups } from '../../shared/numerics/group-equal.js';
import type { PointGrid } from '../../shared/work/points.js';
import { ROUTES, type Route } from '../../shared/work/routes.js';
import type { Effort } from '../merge/block.js';

export interface Prices {
  readonly seconds: Float64Array;
  readonly levels: Float64Array;
}

/** The route, and then the sizes of μ, ℓmax, r and q and the lengths of the axes. */
const TRAITS = 7;
/** Sizes differ by less than 2 to this power. */
const SIZE_BITS = 15;
/** The survey has this many tiles for each class. */
const SURVEYED = 16;

export class Pricer {
  private readonly traits: Int16Array;

  constructor(private readonly count: number) {
    this.traits = new Int16Array(count * TRAITS);
  }

  /** `route` is that of the tile's last point, whose r and q are its largest. */
  note(tile: number, { mu, lmax = 0, r, q }: PointGrid, route: Route): void {
    const { traits } = this;
    let at = tile * TRAITS;
    traits[at++] = ROUTES.indexOf(route);
    traits[at++] = sizeOf(mu);
    traits[at++] = sizeOf(lmax);
    traits[at++] = sizeOf(r[r.length - 1]);
    traits[at++] = sizeOf(q[q.length - 1]);
    traits[at++] = sizeOf(r.length);
    traits[at] = sizeOf(q.length);
  }

  /** Asks for about `samples` efforts, and for at most three times as many. */
  price(samples: number, effortOf: (tile: number) => Effort): Prices {
    const classes = this.classify(samples);
    const stride = Math.ceil(this.count / samples);
    const prices = { seconds: new Float64Array(this.count), levels: new Float64Array(this.count) };
    for (let group = 0; group < classes.count; group++) {
      for (let from = 0; from < classes.size(group); from += stride) {
        const to = Math.min(from + stride, classes.size(group));
        const { seconds, levels } = effortOf(classes.item(group, (from + to) >> 1));
        for (let position = from; position < to; position++) {
          prices.seconds[classes.item(group, position)] = seconds;
          prices.levels[classes.item(group, position)] = levels;
        }
      }
    }
    return prices;
  }

  /** About the finest classes of which there are at most `max`. A survey finds where to begin. */
  private classify(max: number): Groups {
    const stride = Math.ceil(this.count / (SURVEYED * max));
    let blur = 0;
    while (blur < SIZE_BITS && this.classesAt(blur, stride).count > max) blur++;
    let classes = this.classesAt(blur, 1);
    while (blur < SIZE_BITS && classes.count > 2 * max) classes = this.classesAt(++blur, 1);
    return classes;
  }

  /** Of one tile in each `stride`, with the last `blur` bits of each size ignored. */
  private classesAt(blur: number, stride: number): Groups {
    const { traits } = this;
    const traitOf = (tile: number, k: number): number =>
      traits[tile * stride * TRAITS + k] >> (k === 0 ? 0 : blur);
    const hashOf = (tile: number): number => {
      let sum = 0;
      for (let k = 0; k < TRAITS; k++) sum = (Math.imul(sum, 1021) + traitOf(tile, k)) | 0;
      return mix(0, sum);
    };
    return groupEqual(Math.ceil(this.count / stride), hashOf, (a, b) => {
      for (let k = 0; k < TRAITS; k++) if (traitOf(a, k) !== traitOf(b, k)) return false;
      return true;
    });
  }
}

/** Rises by one in each half of an octave, and is never negative. */
function sizeOf(value: number): number {
  const square = value * value;
  return square > 0 ? 1100 + exponentOf(square) : 0;
}
