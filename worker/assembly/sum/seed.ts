// The start of the recurrence, φ(n, 0)² = e^(−η)·ηⁿ/n!. Its logarithm would cancel by many digits,
// so it is found at the peak n = η, where it does not, and carried to other n by exact ratios.

import { putScalar, scalarAt } from '../lanes';
import { ROW } from './layout';
import { Column } from './strip';

/** From here on five terms of Stirling's series give every digit. */
const STIRLING_FROM: f64 = 32;

const RESCALE_BITS: f64 = 256;
const RESCALE = reinterpret<f64>((<u64>(1023 + 256)) << 52);

export function plantSeed(column: Column): void {
  const eta = column.eta;
  const n = eta < STIRLING_FROM ? 0 : floor(eta);
  column.seedN = <i32>n;
  column.seed = n == 0 ? Math.exp(-eta / 2) : peak(eta, n);
}

function peak(eta: f64, n: f64): f64 {
  const t = 1 / (n * n);
  const stirling =
    (1.0 / 12 - t * (1.0 / 360 - t * (1.0 / 1260 - t * (1.0 / 1680 - t / 1188)))) / n;
  const logarithm = n * Math.log1p((eta - n) / n) - (eta - n) - stirling;
  return sqrt(Math.exp(logarithm) / sqrt(2 * Math.PI * n));
}

function walkTo(column: Column, n: i32): void {
  while (column.seedN != n) {
    if (column.seedN < n) column.seed *= column.alpha / sqrt(<f64>(column.seedN + 1));
    else column.seed *= sqrt(<f64>column.seedN) / column.alpha;
    column.seedN += column.seedN < n ? 1 : -1;
    if (column.seed < 1 / RESCALE) {
      column.seed *= RESCALE;
      column.seedExponent -= RESCALE_BITS;
    } else if (column.seed > RESCALE) {
      column.seed /= RESCALE;
      column.seedExponent += RESCALE_BITS;
    }
  }
}

/** Puts φ(n, 0) for n ≥ first − 1 into the column's row. φ(−1, 0) is zero. */
export function seedRow(column: Column, first: i32): void {
  const lowest = max(first - 1, 0);
  walkTo(column, lowest);
  let value = column.seed;
  putScalar(column.row, 0, 0);
  for (let n = lowest; n < first - 1 + ROW; n++) {
    putScalar(column.row, n - first + 1, value);
    value *= column.alpha / sqrt(<f64>(n + 1));
  }
  column.exponent = column.seedExponent;
}

/**
 * The same at a level ℓ, from `lowest` = φ(first − 1, ℓ). Past the turning point φ falls with n, so
 * its ratios follow downwards, from far enough above that their start is forgotten:
 *
 *   √(η(ℓ+n))·φ(n−1) = (n + η)·φ(n) − √(η(ℓ+n+1))·φ(n+1)
 */
export function seedRowFromBelow(column: Column, first: i32, l: f64, lowest: f64): void {
  const eta = column.eta;
  const last = first + ROW - 2;
  let n = last;
  for (let left: f64 = 1; left > 1e-17; n++) {
    const half = (n + eta) / 2;
    const root = sqrt(max(0, half * half - eta * (l + n)));
    left *= (half - root) / (half + root);
  }
  for (let ratio: f64 = 0; n >= first; n--) {
    ratio = sqrt(eta * (l + n)) / (n + eta - sqrt(eta * (l + n + 1)) * ratio);
    if (n <= last) putScalar(column.row, n - first + 1, ratio);
  }
  putScalar(column.row, 0, lowest);
  for (let i = 1; i < ROW; i++)
    putScalar(column.row, i, scalarAt(column.row, i) * scalarAt(column.row, i - 1));
  column.exponent = 0;
}
