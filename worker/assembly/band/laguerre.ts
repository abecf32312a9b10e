// Φ(ℓ, m) and Φ(ℓ − 1, m) along a row, by a step in m whose determinant is 1:
//
//   √m·Φ(ℓ, m)     = √η·Φ(ℓ, m−1) − √ℓ·Φ(ℓ−1, m−1)
//   √m·Φ(ℓ−1, m) = √ℓ·Φ(ℓ, m−1) + (m − ℓ)/√η·Φ(ℓ−1, m−1)
//
// Φ grows with m in the band, so that is stable. The start of each row is reached by a few steps
// from the start of the last. Those are unstable where Φ falls, and then a new seed is taken.

import { add, div, first, put, putScalar, scalarAt, second, splat } from '../lanes';
import { table } from '../sum/arena';
import { ROW_BYTES } from './layout';
import { Row } from './row';
import { seed } from './seed';

/** A seed costs about as much as this many steps. */
const MAX_STEPS: f64 = 400;
const MAX_ROWS = 256;
/** Rounding grows as the square of the factor by which Φ has fallen. */
const MAX_FALL: f64 = 64;

/** Φ(ℓ, m) and Φ(ℓ − 1, m), from the m before the row's first level to its last. */
export const upper = table(ROW_BYTES);
export const lower = table(ROW_BYTES);
/** √m and 1/√m for each level of the row. */
export const roots = table(ROW_BYTES);
const inverseRoots = table(ROW_BYTES);

@unmanaged
class Walker {
  l!: f64;
  m!: f64;
  /** Φ(ℓ, m) and Φ(ℓ − 1, m). */
  x!: f64;
  y!: f64;
  /** The largest x since the seed, and the rows since then. */
  peak!: f64;
  rows!: i32;

  moveTo(eta: f64, l: f64, m: f64): void {
    if (this.rows < MAX_ROWS && abs(m - this.m) < MAX_STEPS) {
      if (l > this.l) this.stepInL(eta);
      if (this.stepInM(eta, m)) return;
    }
    const pair = seed(eta, l, m);
    this.l = l;
    this.m = m;
    this.peak = this.x = first(pair);
    this.y = second(pair);
    this.rows = 0;
  }

  private stepInL(eta: f64): void {
    const l = this.l;
    const next = ((eta - (this.m - l)) * this.x - sqrt(eta * l) * this.y) / sqrt(eta * (l + 1));
    this.y = this.x;
    this.x = next;
    this.l = l + 1;
    this.peak = max(this.peak, next);
    this.rows++;
  }

  /** Gives up where Φ has fallen too far. */
  private stepInM(eta: f64, to: f64): bool {
    const l = this.l;
    const rootL = sqrt(l);
    const rootEta = sqrt(eta);
    const lowest = this.peak / MAX_FALL;
    let x = this.x;
    let y = this.y;
    for (let m = this.m; m > to && x > lowest; m--) {
      const next = (((m - l) / rootEta) * x + rootL * y) * (1 / sqrt(m));
      y = (rootEta * y - rootL * x) * (1 / sqrt(m));
      x = next;
    }
    if (!(x > lowest)) return false;
    for (let m = this.m + 1; m <= to; m++) {
      const next = (rootEta * x - rootL * y) * (1 / sqrt(m));
      y = (rootL * x + ((m - l) / rootEta) * y) * (1 / sqrt(m));
      x = next;
    }
    this.m = to;
    this.x = x;
    this.y = y;
    this.peak = max(this.peak, x);
    return true;
  }
}

const walker = changetype<Walker>(table(<i32>offsetof<Walker>()));

/** The next row takes a seed. Rows must otherwise follow one another. */
export function forgetRows(): void {
  walker.rows = MAX_ROWS;
}

export function fillLaguerre(row: Row): void {
  const firstM = row.l + row.from;
  // No step leads to m = 0, since Φ(ℓ, −1) is zero.
  const start = firstM == 0 ? 1 : 0;
  walker.moveTo(row.eta, row.l, firstM + start - 1);
  putScalar(upper, 0, 0);
  putScalar(lower, 0, 0);
  putScalar(upper, start, walker.x);
  putScalar(lower, start, walker.y);

  let m = f64x2(firstM, firstM + 1);
  let i = 0;
  do {
    const root = f64x2.sqrt(m);
    put(roots, i, root);
    put(inverseRoots, i, div(splat(1), root));
    m = add(m, splat(2));
  } while (2 * ++i < row.count);
  climb(row, start);
}

function climb(row: Row, start: i32): void {
  const rootL = sqrt(row.l);
  const rootEta = sqrt(row.eta);
  const overRootEta = 1 / rootEta;
  const count = row.count;
  let x = scalarAt(upper, start);
  let y = scalarAt(lower, start);
  let n = row.from + start;
  let i = start;
  do {
    const inverse = scalarAt(inverseRoots, i);
    const coupling = rootL * inverse;
    const next = rootEta * inverse * x - coupling * y;
    y = coupling * x + n * overRootEta * inverse * y;
    x = next;
    putScalar(upper, i + 1, x);
    putScalar(lower, i + 1, y);
    n++;
  } while (++i < count);
}
