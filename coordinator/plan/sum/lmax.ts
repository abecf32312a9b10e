/** Gives each Landau sum its ℓmax. */
import { groupBy } from '../../../shared/numerics/group-by.js';
import { LIMITS } from '../../../shared/physics/limits.js';
import { etaOf } from '../../../shared/physics/reach.js';
import { DEFAULT_LMAX, type PointGrid } from '../../../shared/work/points.js';
import { cancellation } from '../../merge/rounding.js';
import type { Sum } from '../../merge/sum.js';
import type { Patch } from '../routes/patch.js';

export interface SumPatch extends Patch {
  readonly lmax: number;
}

const LEAST_LMAX = 32;

/** The first omitted threshold T is at least this many times r, so that the tail can be fitted. */
const CLEARANCE = 8;

/**
 * Where N2 cancels by more than NOISY, so do its anchors. With T farther off the fit reaches less
 * far beyond them and amplifies their noise a hundred times less. Such sums have few n.
 */
const NOISY = 200;
const WIDE_CLEARANCE = 40;

/** Points whose own ℓmax is this many times smaller get a sum of their own. */
const BAND = 8;

/** Parts a patch by the ℓmax that its points get. */
export function cutByLmax(method: Sum['method'], patch: Patch): SumPatch[] {
  if (method === 'truncated') return [{ ...patch, lmax: patch.grid.lmax ?? DEFAULT_LMAX }];
  return bandsOf(patch.grid, patch.r).flatMap((r) => sumsOf({ ...patch, r }));
}

/** The least ℓmax with T ≥ clearance·r, or the user's if that is larger. */
export function lmaxFor(
  grid: Pick<PointGrid, 'mu' | 'lmax'>,
  r: number,
  clearance: number = CLEARANCE,
): number {
  return Math.max(LEAST_LMAX, grid.lmax ?? 0, Math.ceil((clearance * r - 1) / (2 * grid.mu)) - 1);
}

/** Each band begins with its largest r. */
function bandsOf(grid: PointGrid, indices: readonly number[]): number[][] {
  const bands: number[][] = [];
  let top = Infinity;
  for (const index of indices.toSorted((a, b) => grid.r[b] - grid.r[a])) {
    const lmax = lmaxFor(grid, grid.r[index]);
    if (lmax * BAND <= top) {
      bands.push([]);
      top = lmax;
    }
    bands[bands.length - 1].push(index);
  }
  return bands;
}

function sumsOf(band: Patch): SumPatch[] {
  const { grid } = band;
  const r = grid.r[band.r[0]];
  const usual = lmaxFor(grid, r);
  const wide = Math.max(usual, Math.min(LIMITS.lmax, lmaxFor(grid, r, WIDE_CLEARANCE)));
  const isNoisy = (q: number): boolean => cancellation(usual, etaOf(grid.mu, q)) > NOISY;
  const byLmax = groupBy(band.q, (index) => (isNoisy(grid.q[index]) ? wide : usual));
  return [...byLmax].map(([lmax, q]) => ({ ...band, q, lmax }));
}
