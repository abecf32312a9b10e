/** Gives each point of a grid its route, and each Landau sum its ℓmax. */
import type { Route } from '../../shared/scan/row.js';
import type { Grid, Method } from '../../shared/scan/scan.js';
import { DEFAULT_LMAX } from '../../shared/scan/settings.js';
import { CLEARANCE } from '../merge/tail.js';
import type { Patch } from './patch.js';

export interface DirectPatch extends Patch {
  readonly route: Exclude<Route, 'sum'>;
}

export interface SumPatch extends Patch {
  readonly route: 'sum';
  readonly lmax: number;
}

const LEAST_LMAX = 32;

/** Points whose own ℓmax is this many times smaller get a sum of their own. */
const BAND = 8;

export function routeGrid(
  method: Method,
  grid: Grid,
  firstPoint: number,
): (DirectPatch | SumPatch)[] {
  const whole = { grid, firstPoint, r: [...grid.r.keys()], q: [...grid.q.keys()] };
  if (grid.mu === 0) return [{ ...whole, route: 'zero-field' }];
  if (method === 'truncated') return [{ ...whole, route: 'sum', lmax: grid.lmax ?? DEFAULT_LMAX }];
  if (method !== 'converged') return [{ ...whole, route: method }];

  const below = whole.r.filter((index) => grid.r[index] < 1);
  const above = whole.r.filter((index) => grid.r[index] >= 1);
  const along = whole.q.filter((index) => grid.q[index] === 0);
  const across = whole.q.filter((index) => grid.q[index] > 0);
  const patches: (DirectPatch | SumPatch)[] = [
    { ...whole, r: below, route: 'integral' },
    { ...whole, r: above, q: along, route: 'digamma' },
    ...bandsOf(grid, above).map((band) => ({
      ...whole,
      ...band,
      q: across,
      route: 'sum' as const,
    })),
  ];
  return patches.filter(({ r, q }) => r.length > 0 && q.length > 0);
}

/** The least ℓmax whose first omitted threshold is clear of r, or the user's if that is larger. */
function lmaxFor(grid: Grid, r: number): number {
  return Math.max(LEAST_LMAX, grid.lmax ?? 0, Math.ceil((CLEARANCE * r - 1) / (2 * grid.mu)) - 1);
}

function bandsOf(grid: Grid, indices: readonly number[]): { lmax: number; r: number[] }[] {
  const bands: { lmax: number; r: number[] }[] = [];
  for (const index of indices.toSorted((a, b) => grid.r[b] - grid.r[a])) {
    const lmax = lmaxFor(grid, grid.r[index]);
    const band = bands.at(-1);
    if (band && lmax * BAND > band.lmax) band.r.push(index);
    else bands.push({ lmax, r: [index] });
  }
  return bands;
}
